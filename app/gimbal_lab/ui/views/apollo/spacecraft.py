"""Apollo's command and service modules, along +Z. The middle is cut away to show the gimbals."""

import numpy as np

from gimbal_lab.graphics.scene.geometry import Geometry, both_ends, join, lathe, rod
from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.rotations.matrix import matrix_about_axis

NOSE = 2.0
BAY = 1.12  # half the length of the part that is cut away
_RADIUS = 0.56
_CONE = [(0, BAY), (0.46, BAY + 0.02), (_RADIUS, BAY + 0.09), (0.14, 1.84), (0.14, 1.92), (0, 1.92)]
_SERVICE = [(0, -1.66), (_RADIUS, -1.66), (_RADIUS, -BAY), (0, -BAY)]
_BELL = [(0, -1.9), (0.3, -2.04), (0.23, -1.84), (0.09, -1.66)]


def _window(turn: float) -> Geometry:
    """A dark pane that lies on the cone."""
    pane = lathe([(0.437, 1.41), (0.343, 1.55)], 2, Ink.LABEL, 0.4)
    return pane.moved(matrix_about_axis(2, turn))


def spacecraft(detail: int) -> Geometry:
    steps, sides = 6 + 8 * detail, 2 + 2 * detail
    thruster = rod(_RADIUS, _RADIUS + 0.08, 0.055, sides, Ink.DARK_METAL)
    return join(
        [
            lathe(_CONE, steps, Ink.METAL),
            rod(1.92, NOSE, 0.03, sides, Ink.STAND),
            *(_window(turn + side) for turn in (0, np.pi) for side in (0.3, 1.0)),
            lathe(_SERVICE, steps, Ink.STAND),
            lathe([(_RADIUS + 0.004, -1.6), (_RADIUS + 0.004, -1.46)], steps, Ink.METAL),
            lathe(_BELL, steps, Ink.DARK_METAL),
            *(both_ends(thruster, axis).moved(to=(0, 0, -1.3)) for axis in (0, 1)),
        ]
    )
