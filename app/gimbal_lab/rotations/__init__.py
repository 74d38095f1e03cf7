"""Rotation maths on single values and on arrays. Radians throughout; loads no graphics.

Rotations are right-handed and active, and act on column vectors. Only the names below are public.
"""

from gimbal_lab.rotations.euler import (
    alternative_euler,
    euler_from_matrix,
    euler_from_quat_xyzw,
    lock_distance,
    matrix_from_euler,
    quat_xyzw_from_euler,
)
from gimbal_lab.rotations.matrix import (
    matrix_from_quat_xyzw,
    nearest_rotation,
    quat_xyzw_from_matrix,
)
from gimbal_lab.rotations.order import ORDERS, Order
from gimbal_lab.rotations.quaternion import (
    angle_between_xyzw,
    axis_angle_from_quat_xyzw,
    quat_xyzw_from_axis_angle,
    slerp_xyzw,
)

__all__ = [
    "ORDERS",
    "Order",
    "alternative_euler",
    "angle_between_xyzw",
    "axis_angle_from_quat_xyzw",
    "euler_from_matrix",
    "euler_from_quat_xyzw",
    "lock_distance",
    "matrix_from_euler",
    "matrix_from_quat_xyzw",
    "nearest_rotation",
    "quat_xyzw_from_axis_angle",
    "quat_xyzw_from_euler",
    "quat_xyzw_from_matrix",
    "slerp_xyzw",
]
