"""The controller protocol and its four implementations. Only the names below are public."""

from gimbal_lab.controllers.euler import EulerMatrix, EulerQuaternion
from gimbal_lab.controllers.incremental import IncrementalMatrix, IncrementalQuaternion
from gimbal_lab.controllers.protocol import Controller

__all__ = [
    "Controller",
    "EulerMatrix",
    "EulerQuaternion",
    "IncrementalMatrix",
    "IncrementalQuaternion",
]
