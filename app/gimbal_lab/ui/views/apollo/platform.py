"""A platform that motor-driven gimbals try to hold still inside a turning craft.

An order runs from the platform out to the craft: craft = platform · chain(angles). The fourth,
spare gimbal sits between the third and the craft, and turns about the middle gimbal's letter.
"""

import math
from typing import NamedTuple

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import NEAR_LOCK
from gimbal_lab.rotations.euler import (
    continuous_euler,
    euler_from_quat_xyzw,
    lock_distance,
    quat_xyzw_from_euler,
)
from gimbal_lab.rotations.matrix import matrix_from_quat_xyzw
from gimbal_lab.rotations.order import Order
from gimbal_lab.rotations.quaternion import angle_between_xyzw, conjugate, multiply

TICK = 1 / 60  # seconds
APOLLO = Order("YZX")
WARNING = NEAR_LOCK  # GIMBAL LOCK lights when the middle angle passes 70°
GIVING_UP = math.radians(5.0)  # and NO ATT past 85°
_SPARE_SHARE = 0.4  # of the speed limit, since the other rings must make up for the spare one
_SPARE_GAIN = 6.0  # per second
_IDENTITY_XYZW = np.array([0.0, 0, 0, 1])


class Gimbals(NamedTuple):
    """The state of one rig. With a leading dimension, its state at every tick."""

    wanted: Array  # the three angles that would hold the platform
    angles: Array  # the three that the motors have reached, then the spare gimbal's; radians
    speeds: Array  # of the same four, in radians a second
    nearest: Array  # the least distance to lock so far

    def row(self, index: int) -> "Gimbals":
        return Gimbals(*(column[index] for column in self))


def _undo_spare(order: Order, angles: Array, craft: Array) -> Array:
    """Return the craft's quaternion with the spare gimbal's turn of `angles` taken out."""
    spare = np.zeros((*angles.shape, 4))
    spare[..., order.ring_axes[1]], spare[..., 3] = -np.sin(angles / 2), np.cos(angles / 2)
    return multiply(craft, spare)


def _first_axle(order: Order, craft: Array) -> tuple[Array, Array]:
    """Return the platform's axle in polar form, in the plane normal to the spare axle.

    The result is its length in that plane, and its bearing from the craft's long axis.
    """
    first, middle, third = order.ring_axes
    seen = matrix_from_quat_xyzw(craft)[..., first, :]
    along, across = seen[..., third], seen @ np.cross(np.eye(3)[third], np.eye(3)[middle])
    return np.hypot(along, across), np.arctan2(across, along)


def settled(order: Order, craft_xyzw: Array, has_spare: bool) -> Gimbals:
    """Return the gimbals at rest, holding the platform exactly."""
    spare = np.array(0.0)
    if has_spare and (seen := _first_axle(order, craft_xyzw))[0] > 1e-9:
        spare = np.array(math.remainder(seen[1] - math.pi / 2, math.pi))
    angles = euler_from_quat_xyzw(_undo_spare(order, spare, craft_xyzw), order)
    return Gimbals(angles, np.append(angles, spare), np.zeros(4), lock_distance(angles, order))


def _steer_spare(order: Order, spare: float, craft: Array, limit: float) -> Array:
    """Return the spare gimbal's angle at each pose of the craft, starting from `spare`.

    A rate-limited proportional controller turns the third axle perpendicular to the first, where
    lock is farthest. The gain falls as the spare axle nears the first, since any angle then does.
    """
    most, angles = _SPARE_SHARE * limit * TICK, []
    for size, bearing in np.column_stack(_first_axle(order, craft)).tolist():
        off = math.remainder(bearing - math.pi / 2 - spare, math.pi)
        spare += min(max(_SPARE_GAIN * TICK * size * off, -most), most)
        angles.append(spare)
    return np.array(angles)


def _chase(angle: float, wanted: list[float], most: float) -> list[float]:
    """Return a motor's angle at each tick, as it follows `wanted` by at most `most` a tick."""
    angles = []
    for goal in wanted:
        angle += min(max(math.remainder(goal - angle, math.tau), -most), most)
        angles.append(angle)
    return angles


def hold(
    order: Order, before: Gimbals, craft_xyzw: Array, limit: float, has_spare: bool
) -> Gimbals:
    """Simulate the gimbals for each further pose in `craft_xyzw` (ticks, 4).

    Steer the spare gimbal, if any. Then find the three angles that would hold the platform still,
    choosing the solution that does not jump. Each motor follows its angle at no more than `limit`
    radians per second. Near lock that is too slow, and the platform is dragged along.
    """
    spare = np.zeros(len(craft_xyzw))
    if has_spare:
        spare = _steer_spare(order, float(before.angles[3]), craft_xyzw, limit)
    needed = euler_from_quat_xyzw(_undo_spare(order, spare, craft_xyzw), order)
    wanted = continuous_euler(needed, order, before.wanted)
    chased = (
        _chase(float(before.angles[i]), wanted[:, i].tolist(), limit * TICK) for i in range(3)
    )
    angles = np.column_stack([*chased, spare])
    speeds = np.diff(np.vstack([before.angles, angles]), axis=0) / TICK
    distances = np.minimum(lock_distance(angles[:, :3], order), before.nearest)
    return Gimbals(wanted, angles, speeds, np.minimum.accumulate(distances))


def platform_xyzw(order: Order, angles: Array, craft_xyzw: Array) -> Array:
    """Return the platform's orientation in the world, given the four gimbal angles."""
    inner = conjugate(quat_xyzw_from_euler(angles[..., :3], order))
    return multiply(_undo_spare(order, angles[..., 3], craft_xyzw), inner)


def platform_error(order: Order, angles: Array, craft_xyzw: Array) -> Array:
    """Return the angle in radians by which the platform has been turned off its aim."""
    return angle_between_xyzw(platform_xyzw(order, angles, craft_xyzw), _IDENTITY_XYZW)
