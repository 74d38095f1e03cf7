"""Three angles, in radians, to and from the other forms."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.rotations.arrays import Array, checked, in_blocks, shaped
from gimbal_lab.rotations.matrix import matrix_from_quat_xyzw, nine_entries, quats_of
from gimbal_lab.rotations.order import Order, as_order
from gimbal_lab.rotations.quaternion import multiply, unit_quat

_NOISE = 6e-16  # a pair of components this small, beside the other pair, is only rounding


def wrap(angles: ArrayLike) -> Array:
    """The same angles in [−π, π]. Those already there are not touched."""
    array = np.asarray(angles, dtype=np.float64)
    return np.where(np.abs(array) <= np.pi, array, (array + np.pi) % (2 * np.pi) - np.pi)


def quat_xyzw_from_euler(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Shape (..., 3) to (..., 4). The sign is the product's, so it is continuous in the angles."""
    order = as_order(order)
    half = checked(angles, (3,), "angles") / 2
    factors = np.zeros((3, *half.shape[:-1], 4))
    for ring, i in enumerate(order.nesting):
        factors[ring, ..., order.axes[i]] = np.sin(half[..., i])
        factors[ring, ..., 3] = np.cos(half[..., i])
    return multiply(multiply(factors[0], factors[1]), factors[2])


def matrix_from_euler(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Shape (..., 3) to (..., 3, 3)."""
    return matrix_from_quat_xyzw(quat_xyzw_from_euler(angles, order))


def euler_from_quat_xyzw(quat_xyzw: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Shape (..., 4) to (..., 3).

    The first and third angles are in [−π, π]. The middle one is in [−π/2, π/2], or in [0, π] where
    the first letter repeats. At lock, to within rounding (about 1e-15 rad), the third angle is 0
    and the first carries the whole turn. There is no wider band: the angles give back the rotation
    at every distance from lock.

    The half-sum and half-difference method is from Bernardes and Viollet, PLoS ONE 17(11)
    e0276302, 2022.
    """
    order = as_order(order)
    quats = shaped(quat_xyzw, (4,), "a quaternion")
    return in_blocks(lambda block: _angles_of(block, order), (3,), quats)


def _bearing(y: Array, x: Array) -> Array:
    """`np.arctan2(y, x)`, which without AVX-512 takes twice as long as `np.arctan`."""
    y, x = y + 0.0, x + 0.0  # turns −0 into 0, and so −π into π
    angle: Array = np.arctan(y / x) + np.copysign(np.pi, y) * (x < 0)
    return angle


@np.errstate(over="ignore", invalid="ignore", divide="ignore")
def _angles_of(quats: Array, order: Order) -> Array:
    """Rows of x, y, z and w, to a row for each angle."""
    i, j, k = order.ring_keys
    handed = 1.0 if (j - i) % 3 == 1 else -1.0
    w, qi, qj, qk = quats[3], quats[i], quats[j], handed * quats[k]
    # With outer angle p and inner angle r (times `inner_sign`), a + ib points along (p + r)/2 and
    # c + id along (p − r)/2. Their lengths give the middle angle, and one of them is zero at lock.
    if order.repeats:
        a, b, c, d, inner_sign = w, qi, qj, qk, 1.0
    else:
        a, b, c, d, inner_sign = w + qj, qi + qk, w - qj, qi - qk, handed
    of_sum, of_difference = np.sqrt(a * a + b * b), np.sqrt(c * c + d * d)
    size = of_sum + of_difference
    if not (size.min() > 1e-100 and size.max() < 1e100):
        return _angles_of(unit_quat(quats.T).T, order)  # rescales, or refuses zero and NaN
    angles = np.empty((3, len(size)))
    angles[1] = 2 * np.arctan(
        of_difference / of_sum if order.repeats else (of_sum - of_difference) / size
    )

    locked = np.minimum(of_sum, of_difference) <= _NOISE * size
    if locked.any():
        # Give the vanished pair the direction that makes the third angle zero.
        mirror = -1.0 if order.extrinsic else 1.0
        top, bottom = locked & (of_sum > of_difference), locked & (of_sum < of_difference)
        c[top], d[top] = a[top], mirror * b[top]
        a[bottom], b[bottom] = c[bottom], mirror * d[bottom]
    # Multiplying the complex numbers adds their angles, with no wrapping to do afterwards.
    ac, bd, bc, ad = a * c, b * d, b * c, a * d
    outer, _, inner = order.nesting
    angles[outer] = _bearing(bc + ad, ac - bd)
    angles[inner] = _bearing(inner_sign * (bc - ad), ac + bd)
    return angles


def euler_from_matrix(matrix: ArrayLike, order: Order | str = "XYZ") -> Array:
    """Shape (..., 3, 3) to (..., 3), by the rules of `euler_from_quat_xyzw`."""
    order, entries = as_order(order), nine_entries(matrix)
    return in_blocks(lambda block: _angles_of(quats_of(block), order), (3,), entries)


def angles_between(first: Sequence[float], last: Sequence[float], share: float) -> list[float]:
    """Return each angle that share of the way from its first value to its last, the short way."""
    return [
        b - (1 - share) * math.remainder(b - a, math.tau) for a, b in zip(first, last, strict=True)
    ]


def alternative_euler(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """The other triple that gives the same rotation, with every angle in [−π, π]."""
    given = wrap(checked(angles, (3,), "angles"))
    other = given - np.where(given > 0, np.pi, -np.pi)
    other[..., 1] = 0.0 - (given if as_order(order).repeats else other)[..., 1]
    return other


def continuous_euler(angles: Array, order: Order, before: ArrayLike | None = None) -> Array:
    """Shape (n, 3): the same rotations, each as the triple nearest to the one before, unwrapped."""
    given = angles if before is None else np.vstack([before, angles])
    other = alternative_euler(given, order)
    stay, switch = (np.abs(wrap(rows[1:] - given[:-1])).sum(axis=1) for rows in (given, other))
    switched = np.concatenate([[False], np.cumsum(switch < stay) % 2 == 1])
    chosen = np.where(switched[:, None], other, given)
    chosen[1:] -= 2 * np.pi * np.cumsum(np.round(np.diff(chosen, axis=0) / (2 * np.pi)), axis=0)
    return chosen if before is None else chosen[1:]


def lock_distance(angles: ArrayLike, order: Order | str = "XYZ") -> Array:
    """The middle angle's distance from ±π/2, or from 0 and π where the first letter repeats."""
    middle = np.abs(wrap(checked(angles, (3,), "angles")[..., 1]))
    if as_order(order).repeats:
        return np.minimum(middle, np.pi - middle)
    return np.abs(middle - np.pi / 2)
