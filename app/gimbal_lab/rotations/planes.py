"""Rotations in N dimensions, as turns in coordinate planes. All angles are radians.

A turn in plane (i, j) takes axis i towards axis j. There are m = n(n − 1)/2 such planes, and every
list of angles follows the order of `planes(n)`.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import LOCKED, NEAR_LOCK

LETTERS = "XYZWVU"
DIMENSIONS = range(2, len(LETTERS) + 1)
Plane = tuple[int, int]


@cache
def planes(n: int) -> tuple[Plane, ...]:
    """Return the coordinate planes in chain order: XY, XZ, YZ, XW, YW, ZW, and so on."""
    return tuple((i, j) for j in range(n) for i in range(j))


def plane_name(plane: Plane) -> str:
    return LETTERS[plane[0]] + LETTERS[plane[1]]


def can_lock(plane: Plane) -> bool:
    """Return whether the chain locks when this plane's angle is ±π/2.

    The Jacobian's determinant has the factor cos(angle) to the power j − i − 1, so only planes of
    neighbouring axes never lock.
    """
    return plane[1] - plane[0] > 1


def plane_turn(n: int, plane: Plane, angle: float) -> Array:
    (i, j), matrix = plane, np.eye(n)
    matrix[i, i] = matrix[j, j] = math.cos(angle)
    matrix[j, i], matrix[i, j] = math.sin(angle), -math.sin(angle)
    return matrix


@cache
def plane_axes(n: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the first axis of every plane and the second, as two index arrays of length m."""
    first, second = np.array(planes(n)).T
    return first, second


def exponential(x: Array, one: Array, product: Callable[[Array, Array], Array]) -> Array:
    """Return eˣ in the algebra that has this identity and product: matrices or multivectors.

    The Taylor series converges quickly only for small x. So halve x until its norm is below 1/2,
    sum the series, and square the sum once for each halving. This is scaling and squaring (Moler
    and Van Loan, SIAM Review 20, 801–836, 1978).
    """
    size = float(np.abs(x).sum())
    halvings = max(math.frexp(size)[1] + 1, 0)
    total, term, part, bound = one, one, x / 2**halvings, 1.0
    for k in range(1, 20):
        term, bound = product(term, part) / k, bound * size / 2**halvings / k
        total = total + term
        if bound < 1e-17:
            break
    for _ in range(halvings):
        total = product(total, total)
    return total


def only_plane(angles: Sequence[float]) -> int | None:
    """Return the index of the only non-zero angle, or None unless there is exactly one."""
    indices = [index for index, angle in enumerate(angles) if angle]
    return indices[0] if len(indices) == 1 else None


def planes_turn(n: int, angles: Sequence[float]) -> Array:
    """Return the n×n rotation that turns in all m planes at once: a matrix exponential."""
    if (index := only_plane(angles)) is not None:
        return plane_turn(n, planes(n)[index], angles[index])
    (i, j), lower = plane_axes(n), np.zeros((n, n))
    lower[j, i] = angles
    return exponential(lower - lower.T, np.eye(n), np.matmul)


def turn_towards(wanted: Array, pose: Array) -> Array:
    """Return the m angles, in world planes, whose `planes_turn` takes `pose` to `wanted`.

    This is the matrix logarithm of R = wanted·poseᵀ. R turns by an angle θ in each of several
    perpendicular planes. Its symmetric part has the eigenvalue cos θ there, and its antisymmetric
    part is the logarithm times sin θ / θ, so that factor is divided out. At an exact half turn
    sin θ is 0, and the turn in that plane is not recovered.
    """
    turn, (i, j) = wanted @ pose.T, plane_axes(len(pose))
    # The symmetric part of a rotation holds its cosines, and the rest its sines.
    cosines, axes = np.linalg.eigh((turn + turn.T) / 2)
    angles = np.arccos(np.clip(cosines, 1e-12 - 1, 1))
    logarithm: Array = (turn - turn.T) / 2 @ (axes / np.sinc(angles / np.pi)) @ axes.T
    return logarithm[j, i]


def interpolate_pose(first: Array, last: Array, share: float) -> Array:
    """Interpolate n×n rotations along the shortest turn, from `first` (`share` 0) to `last` (1)."""
    if largest_turn(first, last) > math.pi - 1e-4:  # a half turn is ambiguous: nudge it
        nudge = [1e-3 * math.sqrt(k + 2) for k in range(len(planes(len(first))))]
        first = planes_turn(len(first), nudge) @ first
    return planes_turn(len(first), (share * turn_towards(last, first)).tolist()) @ first


def in_planes(vectors: Array) -> Array:
    """Convert turns about X, Y and Z to turns in XY, XZ and YZ, or back. Shape (3, ...)."""
    return np.array([vectors[2], -vectors[1], vectors[0]])


def wedges(firsts: Array, seconds: Array) -> Array:
    """Return the wedge product of each pair of rows, as columns: two (k, n) arrays to (m, k).

    A wedge product is the plane that two vectors span, with one component per coordinate plane.
    """
    i, j = plane_axes(firsts.shape[1])
    return (firsts[:, i] * seconds[:, j] - firsts[:, j] * seconds[:, i]).T


@dataclass(frozen=True)
class PlaneChain:
    """Euler angles in n dimensions: one angle for each plane, multiplied out in chain order."""

    n: int
    angles: tuple[float, ...]

    @classmethod
    def from_matrix(cls, matrix: Array) -> "PlaneChain":
        """Factor an n×n rotation into plane turns (Givens rotations).

        Each factor, from the right, is the turn whose removal clears one entry below the diagonal.
        At lock that entry and its diagonal entry are both zero, and the angle is set to 0.
        """
        n, angles = len(matrix), []
        for i, j in reversed(planes(n)):
            sine, cosine = matrix[j, i], matrix[j, j]
            angles.append(math.atan2(sine, cosine) if math.hypot(sine, cosine) > 1e-15 else 0.0)
            matrix = matrix @ plane_turn(n, (i, j), -angles[-1])
        return cls(n, tuple(reversed(angles)))

    def turned(self, turn: Sequence[float]) -> "PlaneChain":
        sums = (math.remainder(a + b, math.tau) for a, b in zip(self.angles, turn, strict=True))
        return PlaneChain(self.n, tuple(sums))

    @cached_property
    def _frames(self) -> Array:
        """The partial products after each factor, with shape (m, n, n)."""
        frame, frames = np.eye(self.n), []
        for plane, angle in zip(planes(self.n), self.angles, strict=True):
            frames.append(frame := frame @ plane_turn(self.n, plane, angle))
        return np.array(frames)

    @property
    def matrix(self) -> Array:
        return np.array(self._frames[-1])

    @cached_property
    def jacobian(self) -> Array:
        """The world plane in which each angle turns the body, as the columns of an m×m array."""
        (i, j), each = plane_axes(self.n), np.arange(len(self.angles))
        return wedges(self._frames[each, :, i], self._frames[each, :, j])

    @cached_property
    def offsets(self) -> dict[int, float]:
        """The signed turn to the nearest ±π/2 for each angle that can lock, by its index."""
        return {
            k: math.remainder(math.pi / 2 - self.angles[k], math.pi)
            for k, plane in enumerate(planes(self.n))
            if can_lock(plane)
        }

    @property
    def distance(self) -> float | None:
        """The distance to the nearest lock, or None in two dimensions, where there is none."""
        return min(map(abs, self.offsets.values()), default=None)

    @property
    def near(self) -> bool:
        return self.distance is not None and self.distance < NEAR_LOCK

    @cached_property
    def lost(self) -> Array:
        """The directions of turning that no angle gives, as orthonormal columns: shape (m, k).

        k is 0 unless the chain is locked. Angles within `LOCKED` of a pole are snapped onto it
        first, so that the Jacobian is exactly singular.
        """
        snaps = {k: offset for k, offset in self.offsets.items() if abs(offset) < LOCKED}
        if not snaps:
            return np.empty((len(self.angles), 0))
        exact = self.turned([snaps.get(k, 0.0) for k in range(len(self.angles))])
        directions, singular_values, _ = np.linalg.svd(exact.jacobian)
        return np.compress(singular_values < 1e-12, directions, axis=1)

    def lost_planes(self) -> tuple[list[Plane], bool]:
        """Return the coordinate planes closest to `lost`, and whether they span exactly that.

        The choice is greedy: take the plane with the largest component in the lost directions,
        project that component out, and repeat.
        """
        remaining, chosen = self.lost.copy(), []
        for _ in range(remaining.shape[1]):
            chosen.append(k := int((remaining * remaining).sum(axis=1).round(9).argmax()))
            row = remaining[k]
            remaining -= np.outer(remaining @ row, row) / (row @ row)
        exact = bool(((self.lost[chosen] ** 2).sum(axis=1) > 0.9999).all())
        return [planes(self.n)[k] for k in sorted(chosen)], exact


def largest_turn(first: Array, second: Array) -> float:
    """Return the largest angle of the rotation between two n×n rotations, in [0, π]."""
    difference = first - second
    if np.abs(difference).max() < 1e-12:
        return 0.0
    return 2 * math.asin(min(float(np.linalg.norm(difference, 2)) / 2, 1.0))
