"""Controllers, which hold one rotation and apply turns to it.

The two Euler controllers lock, and the two incremental ones do not. Each pair has one with matrices
and one with quaternions: lock comes from how turns are applied, not from what stores them.

Only the names in `__all__` are public. The examples assume that they have been imported, and numpy
as `np`. They add 0.0 to turn −0.0 into 0.0.
"""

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
