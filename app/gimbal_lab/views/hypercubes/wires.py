"""The N-cube as wires."""

import math
from functools import cache

import numpy as np

from gimbal_lab.models.cube import cube_edges
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.planes import plane_axes
from gimbal_lab.scene.frame import Wires, packed
from gimbal_lab.scene.ink import EDGE_INKS, Ink

BOUNDS = 1.28
_PERSPECTIVE = 0.55  # one over the eye's distance along each axis past Z; a corner is at one
_UNTURNED = np.eye(4)
_ROUND = np.linspace(0, math.tau, 49)[:, None]


def _in_four(points: Array) -> Array:
    """Padded with zeros, or projected down an axis at a time. The shader does the last step."""
    if points.shape[-1] < 4:
        return np.concatenate([points, np.zeros((*points.shape[:-1], 4 - points.shape[-1]))], -1)
    while points.shape[-1] > 4:
        points = (
            points[..., :-1]
            * math.sqrt(1 - _PERSPECTIVE**2)
            / (1 - _PERSPECTIVE * points[..., -1:])
        )
    return points


def _segments(ends: Array, inks: Array | Ink) -> bytes:
    rows = np.empty((len(ends), 9))
    rows[:, :8], rows[:, 8] = _in_four(ends).reshape(-1, 8), inks
    return packed(rows.round(9) + 0.0)


@cache
def _edges(n: int) -> tuple[Array, Array, bytes]:
    ends, axes = cube_edges(n)
    ends, inks = ends / math.sqrt(n), np.array(EDGE_INKS, dtype=float)[axes.astype(int)]
    return ends, inks, _segments(ends, inks)


def hypercube(pose: Array) -> Wires:
    """Up to four dimensions the vertex shader turns it; beyond that, no shader matrix fits."""
    n, turned = len(pose), _UNTURNED.copy()
    ends, inks, segments = _edges(n)
    if n <= 4:
        turned[:n, :n] = pose
    else:
        segments = _segments(ends @ pose.T, inks)
    width = (2.5, 2.5, 2.0, 1.4, 1.0)[n - 2]
    return Wires(segments, packed(turned.round(9) + 0.0), width, 0.8, _PERSPECTIVE)


def ghost(pose: Array) -> Wires:
    segments = _segments(_edges(len(pose))[0] @ pose.T, Ink.GHOST)
    return Wires(segments, packed(_UNTURNED), 1.3, w_perspective=_PERSPECTIVE)


def in_space(points: Array) -> Array:
    """Where they are drawn, in three dimensions."""
    four = _in_four(points)
    return four[..., :3] / (1 - _PERSPECTIVE * four[..., 3:])


def corner(pose: Array) -> Array:
    """The one whose paths are drawn."""
    return np.asarray(pose.sum(axis=1) / math.sqrt(len(pose)))


def circle_of(point: Array, plane: Array) -> Array:
    """Its path through a whole turn in a plane, which is a column of a Jacobian."""
    (i, j), turn = plane_axes(len(point)), np.zeros((len(point), len(point)))
    turn[j, i], turn[i, j] = plane, -plane
    along = turn @ point
    path: Array = point + np.sin(_ROUND) * along + (1 - np.cos(_ROUND)) * (turn @ along)
    return path
