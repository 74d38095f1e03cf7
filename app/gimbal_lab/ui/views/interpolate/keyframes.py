"""Two ways from one keyframe to another: blending their angles, and slerp."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.euler import quat_xyzw_from_euler
from gimbal_lab.rotations.quaternion import angle_between_xyzw, slerp_xyzw


@dataclass(frozen=True)
class Keyframes:
    """Two poses, and the two paths between them.

    Time is a fraction from 0 to 1. Lengths are in radians, and speeds in radians per unit of that
    time.
    """

    start: Chain
    end: Chain

    @cached_property
    def _quats(self) -> Array:
        return quat_xyzw_from_euler([self.start.angles, self.end.angles], self.start.order)

    def blended_angles(self, fractions: ArrayLike) -> Array:
        share = np.asarray(fractions, dtype=np.float64)[..., None]
        return (1 - share) * self.start.angles + share * self.end.angles

    def blend_speed(self, fractions: ArrayLike) -> Array:
        """Return the body's angular speed while the angles are blended linearly.

        The angular velocity is the sum of each axle times its angle's rate. The middle axle is
        perpendicular to the other two, so the squared length has only one cross term: that of the
        outer and inner rates, times the cosine between their axles.
        """
        order, rates = self.start.order, np.subtract(self.end.angles, self.start.angles)
        from_pole = self.blended_angles(fractions)[..., 1] - (0.0 if order.repeats else np.pi / 2)
        aligned = np.cos(from_pole) * Chain(order, (0.0, 1.0, 0.0)).lock_sign
        speed: Array = np.sqrt(np.maximum(rates @ rates + 2 * rates[0] * rates[2] * aligned, 0.0))
        return speed

    @cached_property
    def blend_length(self) -> float:
        """The total angle turned by the blend: its speed, integrated by the midpoint rule."""
        return float(self.blend_speed((np.arange(1000) + 0.5) / 1000).mean())

    def slerped_xyzw(self, fractions: ArrayLike) -> Array:
        return slerp_xyzw(self._quats[0], self._quats[1], fractions)

    @cached_property
    def slerp_length(self) -> float:
        """The angle between the keyframes, which is also slerp's constant speed."""
        return float(angle_between_xyzw(self._quats[0], self._quats[1]))
