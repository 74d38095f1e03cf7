"""Convert between Euler angles, quaternions, matrices and axis-angle, and measure gimbal lock.

Angles are radians. Rotations are right-handed and active, and act on column vectors. In a shape,
`...` stands for any leading dimensions, so every function takes one value or an array of them. NaN,
infinity, a wrong shape, a zero quaternion or axis, and a singular or reflecting matrix raise
`ValueError`.

Only the names in `__all__` are public. The examples assume that they have been imported, and numpy
as `np`. They add 0.0 to turn −0.0 into 0.0.

Each of the 12 `ORDERS` can be intrinsic or extrinsic, which makes 24 conventions:

>>> len({Order(letters, extrinsic) for letters in ORDERS for extrinsic in (False, True)})
24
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
