"""The letters of the axes as triangles, so that they are sharp at any size and slant."""

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.graphics.scene.geometry import Geometry, Kind, circle, join, polygon
from gimbal_lab.graphics.scene.ink import Ink

BADGE_RADIUS = 0.082
_STEM = 0.095  # half the width of a stroke, for a letter of height one


def _stroke(
    foot: float, head: float, low: float = -0.5, high: float = 0.5
) -> list[tuple[float, float]]:
    """Return the corners of a slanted stroke from (foot, low) to (head, high), with level ends."""
    return [(foot - _STEM, low), (foot + _STEM, low), (head + _STEM, high), (head - _STEM, high)]


def _bar(half_width: float, y: float, half_height: float = 0.08) -> list[tuple[float, float]]:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return [(across * half_width, y + up * half_height) for across, up in corners]


_GLYPHS = {
    "X": [_stroke(-0.33, 0.31), _stroke(0.33, -0.31)],
    "Y": [_stroke(0, -0.31, -0.1), _stroke(0, 0.31, -0.1), _stroke(0, 0, high=-0.1)],
    "Z": [_bar(0.36, 0.42), _bar(0.36, -0.42), _stroke(-0.265, 0.265, -0.34, 0.34)],
    "+": [_bar(0.27, 0, 0.07), _bar(0.07, 0, 0.27)],
    "−": [_bar(0.27, 0, 0.07)],
}


def glyph(character: str, height: float, ink: Ink, x: float = 0.0) -> Geometry:
    """Build a character just above the XY plane, so that it does not z-fight with a face."""
    parts = _GLYPHS[character]
    return join(polygon(height * np.array(part) + (x, 0), ink, 0.003) for part in parts)


def badge(detail: int, letter: str, ink: Ink, at: ArrayLike) -> Geometry:
    """Build a lettered disc that faces the camera, with a rim to set it off from what is behind."""
    steps = 4 + 6 * detail
    return join(
        [
            polygon(circle(1.16 * BADGE_RADIUS, steps), Ink.PANEL, -0.003),
            polygon(circle(BADGE_RADIUS, steps), ink),
            glyph(letter, 1.1 * BADGE_RADIUS, Ink.PANEL),
        ]
    ).pinned(Kind.BADGE, at)
