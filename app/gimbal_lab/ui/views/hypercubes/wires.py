"""The N-cube as wires, with one cell tinted so that the eye can follow it."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from gimbal_lab.graphics.models.cube import cube_edges
from gimbal_lab.graphics.scene.frame import Solid, Wires, packed, placed, unpacked
from gimbal_lab.graphics.scene.geometry import Geometry, Mesh, panes
from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.planes import plane_axes

REACH = 1.3
_PERSPECTIVE = 0.55  # one over the eye's distance along each axis past Z; a corner is at one
_UNTURNED = np.eye(4)
_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], dtype=float)


def _to_4d(points: Array) -> Array:
    """Return points (..., N) as (..., 4): padded with zeros, or projected an axis at a time."""
    if points.shape[-1] < 4:
        return np.concatenate([points, np.zeros((*points.shape[:-1], 4 - points.shape[-1]))], -1)
    while points.shape[-1] > 4:
        points = (
            points[..., :-1]
            * math.sqrt(1 - _PERSPECTIVE**2)
            / (1 - _PERSPECTIVE * points[..., -1:])
        )
    return points


def in_space(points: Array) -> Array:
    """Project points (..., N) to 3D, as the vertex shader does."""
    four = _to_4d(points)
    return four[..., :3] / (1 - _PERSPECTIVE * four[..., 3:])


def _segments(ends: Array, inks: Array | Ink) -> bytes:
    rows = np.empty((len(ends), 9))
    rows[:, :8], rows[:, 8] = _to_4d(ends).reshape(-1, 8), inks
    return packed(rows.round(9) + 0.0)


def _in_cell(points: Array) -> NDArray[np.bool_]:
    """Return whether each corner is in the tinted cell, where every axis past Z is negative.

    In 3D the +Z face is tinted instead, and in 2D the whole square.
    """
    n = points.shape[-1]
    return np.asarray((points[..., 3:] < 0).all(axis=-1) if n != 3 else points[..., 2] > 0)


@cache
def _edges(n: int) -> tuple[Array, Array, bytes]:
    ends = cube_edges(n)[0] / math.sqrt(n)
    inks = np.where(_in_cell(ends).all(axis=1), float(Ink.CELL), float(Ink.STAND))
    return ends, inks, _segments(ends, inks)


@cache
def _cell_faces(n: int) -> Array:
    """The four corners of each face of the tinted cell."""
    faces = [np.insert(_SQUARE, axis, side, axis=1) for axis in range(3) for side in (-1, 1)]
    corners = np.pad(faces, ((0, 0), (0, 0), (0, 3)), constant_values=-1)[..., :n]
    return np.asarray((corners if n > 3 else corners[-1:]) / math.sqrt(n))


def _cell(detail: int, corners: bytes) -> Geometry:
    return panes(unpacked(corners, 3).reshape(-1, 4, 3).astype(float), Ink.CELL)


def hypercube(pose: Array, width: float) -> list[Solid | Wires]:
    """Return the tinted cell and the edges of an N-cube at `pose` (N, N).

    Up to 4D the vertex shader turns the edges. Its matrices are 4×4, so beyond that numpy does.
    """
    n, turned = len(pose), _UNTURNED.copy()
    ends, inks, segments = _edges(n)
    if n <= 4:
        turned[:n, :n] = pose
    else:
        segments = _segments(ends @ pose.T, inks)
    corners = packed(in_space(_cell_faces(n) @ pose.T).round(6) + 0.0)
    cell = placed(Mesh(_cell, (corners,)), np.eye(3), 0.17)._replace(on_top=True)
    width *= (1.0, 1.0, 0.9, 0.55, 0.35)[n - 2]
    return [cell, Wires(segments, packed(turned.round(9) + 0.0), width, 1.0, _PERSPECTIVE, True)]


def ghost(pose: Array) -> Wires:
    segments = _segments(_edges(len(pose))[0] @ pose.T, Ink.GHOST)
    return Wires(segments, packed(_UNTURNED), 1.3, w_perspective=_PERSPECTIVE)


def corner(pose: Array, x: float = 1.0) -> Array:
    """Return the world position of the corner (x, 1, 1, …) / √N, where `x` is ±1."""
    return np.asarray((pose[:, 1:].sum(axis=1) + x * pose[:, 0]) / math.sqrt(len(pose)))


def path_of(point: Array, plane: Array, angles: Array) -> Array:
    """Return `point` (N,) turned by each of `angles` in `plane`, a column of a Jacobian.

    This is Rodrigues' formula, p + sin θ·Kp + (1 − cos θ)·K²p, with the plane's skew matrix as K.
    """
    (i, j), turn = plane_axes(len(point)), np.zeros((len(point), len(point)))
    turn[j, i], turn[i, j] = plane, -plane
    along, by = turn @ point, angles[:, None]
    path: Array = point + np.sin(by) * along + (1 - np.cos(by)) * (turn @ along)
    return path
