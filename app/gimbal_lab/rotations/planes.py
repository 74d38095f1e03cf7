"""Rotations in N dimensions, as turns in planes. A turn in plane (i, j) takes axis i towards j."""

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
    """In chain order: XY, XZ, YZ, XW, YW, ZW, and so on."""
    return tuple((i, j) for j in range(n) for i in range(j))


def plane_name(plane: Plane) -> str:
    return LETTERS[plane[0]] + LETTERS[plane[1]]


def can_lock(plane: Plane) -> bool:
    """The Jacobian's determinant has the cosine of this angle to the power j − i − 1."""
    return plane[1] - plane[0] > 1


def plane_turn(n: int, plane: Plane, angle: float) -> Array:
    (i, j), matrix = plane, np.eye(n)
    matrix[i, i] = matrix[j, j] = math.cos(angle)
    matrix[j, i], matrix[i, j] = math.sin(angle), -math.sin(angle)
    return matrix


@cache
def plane_axes(n: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first axis of every plane, and the second."""
    first, second = np.array(planes(n)).T
    return first, second


def exponential(x: Array, one: Array, product: Callable[[Array, Array], Array]) -> Array:
    """eˣ in any algebra: a series for a small part of x, squared back up."""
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
    """The place of the one angle that is not zero. Such a turn has a closed form."""
    places = [place for place, angle in enumerate(angles) if angle]
    return places[0] if len(places) == 1 else None


def planes_turn(n: int, angles: Sequence[float]) -> Array:
    """One turn in all the planes at once."""
    if (place := only_plane(angles)) is not None:
        return plane_turn(n, planes(n)[place], angles[place])
    (i, j), lower = plane_axes(n), np.zeros((n, n))
    lower[j, i] = angles
    return exponential(lower - lower.T, np.eye(n), np.matmul)


def turn_towards(wanted: Array, pose: Array) -> Array:
    """The angles in the world's planes whose `planes_turn` takes `pose` to `wanted`."""
    turn, (i, j) = wanted @ pose.T, plane_axes(len(pose))
    # The symmetric part of a rotation holds its cosines, and the rest its sines.
    cosines, axes = np.linalg.eigh((turn + turn.T) / 2)
    angles = np.arccos(np.clip(cosines, 1e-12 - 1, 1))
    logarithm: Array = (turn - turn.T) / 2 @ (axes / np.sinc(angles / np.pi)) @ axes.T
    return logarithm[j, i]


def pose_between(first: Array, last: Array, share: float) -> Array:
    """Return the rotation that share of the way along the shortest turn, in any dimension."""
    if largest_turn(first, last) > math.pi - 1e-4:  # a half turn has no one shortest way
        first = planes_turn(len(first), [1e-3] * len(planes(len(first)))) @ first
    return planes_turn(len(first), (share * turn_towards(last, first)).tolist()) @ first


def in_planes(vectors: Array) -> Array:
    """Turns about X, Y and Z, down the rows, as turns in XY, XZ and YZ. It is its own inverse."""
    return np.array([vectors[2], -vectors[1], vectors[0]])


def wedges(firsts: Array, seconds: Array) -> Array:
    """Columns: the planes that pairs of rows span, in terms of the coordinate planes."""
    i, j = plane_axes(firsts.shape[1])
    return (firsts[:, i] * seconds[:, j] - firsts[:, j] * seconds[:, i]).T


@dataclass(frozen=True)
class PlaneChain:
    """One angle a plane, multiplied out in chain order."""

    n: int
    angles: tuple[float, ...]

    @classmethod
    def from_matrix(cls, matrix: Array) -> "PlaneChain":
        """Takes the factors off from the right, each by clearing one entry (Givens' method)."""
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
        """The product so far, after each factor."""
        frame, frames = np.eye(self.n), []
        for plane, angle in zip(planes(self.n), self.angles, strict=True):
            frames.append(frame := frame @ plane_turn(self.n, plane, angle))
        return np.array(frames)

    @property
    def matrix(self) -> Array:
        return np.array(self._frames[-1])

    @cached_property
    def jacobian(self) -> Array:
        """Columns: the world plane in which each angle turns the body."""
        (i, j), each = plane_axes(self.n), np.arange(len(self.angles))
        return wedges(self._frames[each, :, i], self._frames[each, :, j])

    @cached_property
    def offsets(self) -> dict[int, float]:
        """For each angle that can lock, by its place: the signed turn to the nearest ±90°."""
        return {
            k: math.remainder(math.pi / 2 - self.angles[k], math.pi)
            for k, plane in enumerate(planes(self.n))
            if can_lock(plane)
        }

    @property
    def distance(self) -> float | None:
        """None in two dimensions, where there is no lock."""
        return min(map(abs, self.offsets.values()), default=None)

    @property
    def near(self) -> bool:
        return self.distance is not None and self.distance < NEAR_LOCK

    @cached_property
    def lost(self) -> Array:
        """Columns: the directions of turning that no angle gives. There are none unless locked."""
        snaps = {k: offset for k, offset in self.offsets.items() if abs(offset) < LOCKED}
        if not snaps:
            return np.empty((len(self.angles), 0))
        exact = self.turned([snaps.get(k, 0.0) for k in range(len(self.angles))])
        directions, strengths, _ = np.linalg.svd(exact.jacobian)
        return np.compress(strengths < 1e-12, directions, axis=1)

    def lost_planes(self) -> tuple[list[Plane], bool]:
        """The world planes that best cover what is lost, and whether they are exactly that."""
        left, chosen = self.lost.copy(), []
        for _ in range(left.shape[1]):
            chosen.append(k := int((left * left).sum(axis=1).round(9).argmax()))
            left -= np.outer(left @ left[k], left[k]) / (left[k] @ left[k])
        exact = bool(((self.lost[chosen] ** 2).sum(axis=1) > 0.9999).all())
        return [planes(self.n)[k] for k in sorted(chosen)], exact


def largest_turn(first: Array, second: Array) -> float:
    """In any dimension: the largest turn, in radians, between one rotation and the other."""
    difference = first - second
    if np.abs(difference).max() < 1e-12:
        return 0.0
    return 2 * math.asin(min(float(np.linalg.norm(difference, 2)) / 2, 1.0))
