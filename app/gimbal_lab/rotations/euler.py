"""Euler angles, in radians, to and from quaternions and matrices."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.rotations.arrays import Array, checked, in_blocks, shaped
from gimbal_lab.rotations.matrix import flattened, matrix_from_quat_xyzw, quat_from_matrix_block
from gimbal_lab.rotations.order import Order, as_order
from gimbal_lab.rotations.quaternion import multiply, unit_quat

_ROUNDING = 6e-16  # a length this small, relative to the quaternion's, counts as zero


def wrap(angles: ArrayLike) -> Array:
    """Wrap angles into [−π, π]. Those already in range are returned exactly."""
    array = np.asarray(angles, dtype=np.float64)
    return np.where(np.abs(array) <= np.pi, array, (array + np.pi) % (2 * np.pi) - np.pi)


def quat_xyzw_from_euler(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Return the unit quaternions (x, y, z, w) of Euler angles, with shape (..., 4).

    The quaternion is continuous in the angles, so w may be negative. Lock needs no special case in
    this direction: many sets of angles then give the same rotation.

    Args:
        angles: Radians, shape (..., 3), following the letters of `order`.
        order: An `Order`, or its letters for an intrinsic one.

    >>> quat_xyzw_from_euler(np.radians([90, 90, 0])).round(6).tolist()
    [0.5, 0.5, 0.5, 0.5]
    """
    order = as_order(order)
    half = checked(angles, (3,), "angles") / 2
    factors = np.zeros((3, *half.shape[:-1], 4))
    for ring, i in enumerate(order.nesting):
        factors[ring, ..., order.axes[i]] = np.sin(half[..., i])
        factors[ring, ..., 3] = np.cos(half[..., i])
    return multiply(multiply(factors[0], factors[1]), factors[2])


def matrix_from_euler(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Return the rotation matrices of Euler angles, with shape (..., 3, 3).

    Args:
        angles: Radians, shape (..., 3), following the letters of `order`.
        order: An `Order`, or its letters for an intrinsic one.

    At lock only the sum or the difference of the first and third angles matters:

    >>> first, second = matrix_from_euler(np.radians([[10, 90, 20], [30, 90, 0]]))
    >>> np.allclose(first, second)
    True
    """
    return matrix_from_quat_xyzw(quat_xyzw_from_euler(angles, order))


def euler_from_quat_xyzw(quat_xyzw: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Return the Euler angles of quaternions, in radians, with shape (..., 3).

    The first and third angles are in [−π, π]. The middle one is in [−π/2, π/2], or in [0, π] where
    the first letter repeats. At lock, to within rounding (about 1e-15 rad), the third angle is 0
    and the first carries the whole turn. There is no wider band: the angles give back the rotation
    at every distance from lock.

    Args:
        quat_xyzw: Shape (..., 4), of any non-zero length.
        order: An `Order`, or its letters for an intrinsic one.

    >>> quats = quat_xyzw_from_euler(np.radians([[10, 89, 20], [10, 90, 20]]))
    >>> (np.degrees(euler_from_quat_xyzw(quats)).round(6) + 0.0).tolist()
    [[10.0, 89.0, 20.0], [30.0, 90.0, 0.0]]
    """
    order = as_order(order)
    quats = shaped(quat_xyzw, (4,), "a quaternion")
    return in_blocks(lambda block: _euler_from_quat_block(block, order), (3,), quats)


def _arctan2(y: Array, x: Array) -> Array:
    """Return `np.arctan2(y, x)` by way of `np.arctan`, which is twice as fast without AVX-512."""
    y, x = y + 0.0, x + 0.0  # turns −0 into 0, and so −π into π
    angle: Array = np.arctan(y / x) + np.copysign(np.pi, y) * (x < 0)
    return angle


@np.errstate(over="ignore", invalid="ignore", divide="ignore")
def _euler_from_quat_block(quats: Array, order: Order) -> Array:
    """Convert quaternions of shape (4, n) to Euler angles of shape (3, n).

    Multiply out the three factors' quaternions, with outer angle p and inner angle r (times
    `inner_sign`). The four components regroup into two complex numbers: a + ib has the argument
    (p + r)/2, and c + id has (p − r)/2. So p is the sum of the arguments and r their difference.
    The ratio of the two lengths gives the middle angle. At lock one length is zero and its argument
    is undefined, so only p + r or p − r is known.

    The method is from Bernardes and Viollet, PLoS ONE 17(11) e0276302, 2022.
    """
    i, j, k = order.ring_keys
    parity = 1.0 if (j - i) % 3 == 1 else -1.0
    w, qi, qj, qk = quats[3], quats[i], quats[j], parity * quats[k]
    if order.repeats:
        a, b, c, d, inner_sign = w, qi, qj, qk, 1.0
    else:
        a, b, c, d, inner_sign = w + qj, qi + qk, w - qj, qi - qk, parity
    sum_length, diff_length = np.sqrt(a * a + b * b), np.sqrt(c * c + d * d)
    size = sum_length + diff_length
    if not (size.min() > 1e-100 and size.max() < 1e100):
        # The squares may have overflowed or underflowed. Normalising also refuses zero and NaN.
        return _euler_from_quat_block(unit_quat(quats.T).T, order)
    angles = np.empty((3, len(size)))
    angles[1] = 2 * np.arctan(
        diff_length / sum_length if order.repeats else (sum_length - diff_length) / size
    )

    locked = np.minimum(sum_length, diff_length) <= _ROUNDING * size
    if locked.any():
        # Replace the complex number that is zero by one that makes the third angle zero.
        mirror = -1.0 if order.extrinsic else 1.0
        sum_only = locked & (sum_length > diff_length)
        diff_only = locked & (sum_length < diff_length)
        c[sum_only], d[sum_only] = a[sum_only], mirror * b[sum_only]
        a[diff_only], b[diff_only] = c[diff_only], mirror * d[diff_only]
    # Multiplying the complex numbers adds their arguments, and the result needs no wrapping.
    ac, bd, bc, ad = a * c, b * d, b * c, a * d
    outer, _, inner = order.nesting
    angles[outer] = _arctan2(bc + ad, ac - bd)
    angles[inner] = _arctan2(inner_sign * (bc - ad), ac + bd)
    return angles


def euler_from_matrix(matrix: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Return the Euler angles of rotation matrices, in radians, with shape (..., 3).

    The ranges are those of `euler_from_quat_xyzw`. At lock the third angle is 0.

    Args:
        matrix: Shape (..., 3, 3). One that is not orthonormal is taken as its `nearest_rotation`.
        order: An `Order`, or its letters for an intrinsic one.

    >>> quarter_turn_about_z = [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    >>> (np.degrees(euler_from_matrix(quarter_turn_about_z, "ZYX")).round(6) + 0.0).tolist()
    [90.0, 0.0, 0.0]
    """
    order, entries = as_order(order), flattened(matrix)
    return in_blocks(
        lambda block: _euler_from_quat_block(quat_from_matrix_block(block), order), (3,), entries
    )


def interpolate_angles(first: Sequence[float], last: Sequence[float], share: float) -> list[float]:
    """Interpolate each angle the short way round, from `first` (`share` 0) to `last` (1)."""
    return [
        b - (1 - share) * math.remainder(b - a, math.tau) for a, b in zip(first, last, strict=True)
    ]


def alternative_euler(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Return the other Euler angles of the same rotation, in [−π, π], with shape (..., 3).

    Away from lock a rotation has two sets of angles: (α, β, γ) and (α + π, π − β, γ + π), with −β
    in the middle where the first letter repeats. At lock it has infinitely many, and this is one.

    Args:
        angles: Radians, shape (..., 3), following the letters of `order`.
        order: An `Order`, or its letters for an intrinsic one.

    >>> np.degrees(alternative_euler(np.radians([10, 20, 30]))).round(6).tolist()
    [-170.0, 160.0, -150.0]
    """
    given = wrap(checked(angles, (3,), "angles"))
    other = given - np.where(given > 0, np.pi, -np.pi)
    other[..., 1] = 0.0 - (given if as_order(order).repeats else other)[..., 1]
    return other


def continuous_euler(angles: Array, order: Order, before: ArrayLike | None = None) -> Array:
    """Remove the needless jumps from a series of Euler angles of shape (n, 3).

    Each row becomes whichever of its rotation's two sets of angles is nearer to the previous row,
    unwrapped by multiples of 2π. `before`, if given, is the row that precedes the first.
    """
    given = angles if before is None else np.vstack([before, angles])
    other = alternative_euler(given, order)
    stay, switch = (np.abs(wrap(rows[1:] - given[:-1])).sum(axis=1) for rows in (given, other))
    switched = np.concatenate([[False], np.cumsum(switch < stay) % 2 == 1])
    chosen = np.where(switched[:, None], other, given)
    chosen[1:] -= 2 * np.pi * np.cumsum(np.round(np.diff(chosen, axis=0) / (2 * np.pi)), axis=0)
    return chosen if before is None else chosen[1:]


def lock_distance(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Return the distance to gimbal lock in radians, in [0, π/2], with shape (...).

    This is the middle angle's distance from ±π/2, or from 0 and π where the first letter repeats.
    It equals the angle between the outer and inner axles, and is 0 at lock.

    Args:
        angles: Radians, shape (..., 3), following the letters of `order`.
        order: An `Order`, or its letters for an intrinsic one.

    >>> np.degrees(lock_distance(np.radians([[10, 20, 30], [10, -90, 30]]))).round(6).tolist()
    [70.0, 0.0]
    """
    middle = np.abs(wrap(checked(angles, (3,), "angles")[..., 1]))
    if as_order(order).repeats:
        return np.minimum(middle, np.pi - middle)
    return np.abs(middle - np.pi / 2)
