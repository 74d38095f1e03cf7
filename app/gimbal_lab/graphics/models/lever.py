"""The violet lever, which the user drags to ask for the rotation that is lost at lock.

Away from lock the body follows it. At lock the body cannot, so the lever bends and a dashed axle
shows the axis that is missing.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from gimbal_lab.graphics.models.axles import CURL_RADIUS
from gimbal_lab.graphics.scene.camera import Camera, World
from gimbal_lab.graphics.scene.frame import Handle, Solid, packed, placed
from gimbal_lab.graphics.scene.geometry import (
    Geometry,
    Mesh,
    arrowhead,
    circle,
    join,
    loft,
    rod,
    torus,
)
from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.keyboard.held_keys import EXTRA_PAIR, single_turn
from gimbal_lab.rotations.arrays import Array, length
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.matrix import matrix_about_axis

_RADIUS = 1.36
_CLEARANCE = 0.1  # towards the viewer, so that it passes in front of the flat rings
_SWING = 24  # degrees of arrow each way, before the lever has moved
_KNOB = 11  # degrees of the arc that the knob and an arrowhead take up
_ALONG = np.linspace(0, 1, 11)
_DIAGONALS = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) / 2**0.5  # a quarter turn apart
_TURN = single_turn(EXTRA_PAIR, 1.0, EXTRA_PAIR + 1)


class Lever(NamedTuple):
    frame: Array  # columns: the lever's direction at rest, the way that it moves, and the axis
    side: float  # +1 if the viewer is on the side that the axis points to, else −1
    asked: float  # radians that it has been moved
    refused: bool  # the body stays behind, so the lever bends
    whirls: bool = False  # the body follows, but only by a large turn of two rings

    @property
    def knob(self) -> Array:
        x, y = _RADIUS * math.cos(self.asked), _RADIUS * math.sin(self.asked)
        return self.frame @ (x, y, self.side * _CLEARANCE)


@lru_cache(maxsize=2)
def lever_frame(chain: Chain, camera: Camera, world: World) -> tuple[Array, float]:
    """Return a `Lever`'s `frame` and `side`.

    The lever rests on one of the four diagonals between the outer and middle axles. The one chosen
    is least foreshortened, and nearest the top right of the screen.
    """
    (outer, middle, _), axis, view_axes = chain.axles, chain.lost_axis, camera.axes(world)
    diagonals = _DIAGONALS @ np.array([outer, middle])
    right, up = view_axes[:2] @ diagonals.T
    best = int((np.hypot(right, up) + up + 0.6 * right).round(6).argmax())
    side = 1.0 if axis @ view_axes[2] > 0 else -1.0
    return np.array([diagonals[best], diagonals[(best + 1) % 4], axis]).T, side


def _arrow(detail: int, side: float, moved: int, dashed: bool) -> Geometry:
    """Build the curved arrow about Z.

    At rest it points both ways from +X. Once the lever has `moved`, in degrees, it points from +X
    to the knob.
    """
    ends = [-_SWING, _SWING]
    if abs(moved) > _KNOB + 2:
        ends = [moved - _KNOB * (1 if moved > 0 else -1)]
    low, high = np.radians([min(*ends, -_KNOB * (moved > 0)), max(*ends, _KNOB * (moved < 0))])
    pieces = max(round((high - low) / 0.09), 1)
    step = (high - low) / pieces
    piece = torus(_RADIUS, 0.014, 2, 2 + detail, Ink.GHOST, step * (0.55 if dashed else 1))
    arc = (
        piece.moved(matrix_about_axis(2, low + (i + 0.22 * dashed) * step)) for i in range(pieces)
    )
    heads = (
        arrowhead((_RADIUS, 0, 0), (0, end, 0), 0.16, Ink.GHOST).moved(matrix_about_axis(2, end))
        for end in np.radians(ends).tolist()
    )
    return join([*arc, *heads]).moved(to=(0, 0, side * _CLEARANCE)).unlit()


def _missing_axle(detail: int, side: float) -> Geometry:
    """Build a dashed axle with a dashed curl, along +Z or −Z as `side` says."""
    sides = 2 + 2 * detail
    dashes = (
        rod(side * z - 0.05, side * z + 0.05, 0.017, sides, Ink.GHOST)
        for z in np.linspace(0.4, 1.6, 8)
    )
    piece = torus(CURL_RADIUS, 0.013, 2, sides, Ink.GHOST, 0.48)
    curl = join(piece.moved(matrix_about_axis(2, turn)) for turn in np.radians(range(0, 360, 45)))
    return join([*dashes, curl.moved(to=(0, 0, side * 1.5))]).unlit()


def _arm(detail: int, side: float, bend: int) -> Geometry:
    """Build the arm along +X, bent by `bend` degrees about Z."""
    angles, radii = math.radians(bend) * _ALONG**2, 0.1 + (_RADIUS - 0.1) * _ALONG
    heights = np.full(len(radii), side * _CLEARANCE)
    spine = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
    across = np.cross((0, 0, 1), np.gradient(spine, axis=0))
    section = circle(1.0, 2 + 3 * detail)
    rims = section[:, :1] * (across / length(across))[:, None] + section[:, 1:] * (0, 0, 1)
    return loft(spine[:, None] + (0.034 - 0.014 * _ALONG)[:, None, None] * rims, Ink.PAINT_GHOST)


@cache
def _grip(side: float) -> bytes:
    """Return the points where the mouse can take hold: the knob, the arrow and the outer arm."""
    knob = circle(0.06, 8) + np.array([_RADIUS, 0])
    turns = np.radians(np.linspace(-_SWING, _SWING, 41))
    arc = _RADIUS * np.column_stack([np.cos(turns), np.sin(turns)])
    arm = np.outer(np.linspace(1.1, _RADIUS, 8), (1, 0))
    places = np.vstack([knob, arc, arm])
    return packed(np.pad(places, ((0, 0), (0, 1)), constant_values=side * _CLEARANCE))


def lever_parts(lever: Lever) -> tuple[list[Solid], Handle]:
    """Return the lever's solids and its mouse handle. The panel draws the knob itself, in 2D."""
    side, moved = lever.side, 2 * round(math.degrees(lever.asked) / 2)  # few meshes, each reused
    arm = placed(Mesh(_arm, (side, 0)), lever.frame @ matrix_about_axis(2, lever.asked))
    handle = Handle(EXTRA_PAIR, arm.world_from_mesh, _grip(side), 2, _TURN)
    if lever.refused:
        arm = placed(Mesh(_arm, (side, moved)), lever.frame)
    marks = [
        *[Mesh(_missing_axle, (side,))] * lever.refused,
        Mesh(_arrow, (side, moved, lever.refused)),
    ]
    return [arm, *(placed(mark, lever.frame) for mark in marks)], handle
