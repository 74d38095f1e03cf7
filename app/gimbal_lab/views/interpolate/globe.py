"""A globe of the directions in which the inner axle can point. Its poles are the lock.

The outer angle is the longitude, and the middle angle the latitude.
"""

from collections.abc import Sequence

import numpy as np

from gimbal_lab.models.look import Look
from gimbal_lab.models.marks import trail
from gimbal_lab.models.rig import body
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import NEAR_LOCK
from gimbal_lab.rotations.matrix import axis_turn
from gimbal_lab.rotations.order import Order
from gimbal_lab.scene.camera import Lens
from gimbal_lab.scene.frame import Solid, Wires, packed, placed, unpacked
from gimbal_lab.scene.geometry import Geometry, Kind, Mesh, join, surface, z_onto
from gimbal_lab.scene.ink import Ink
from gimbal_lab.widgets.panel import Panel

RADIUS = 1.0
_LINE = 0.0045  # half a line's width
_SMALL = 0.17  # the bodies along a path


def _patch(from_pole: Array, around: Array, ink: Ink) -> Geometry:
    tilt, turn = np.meshgrid(from_pole, around, indexing="ij")
    points = np.stack([np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)], -1)
    return surface(RADIUS * points, points, ink)


def _globe(detail: int) -> Geometry:
    """Its poles are on Z. Each part is painted over those before it."""
    down, around = np.linspace(0, np.pi, 49), np.linspace(0, 2 * np.pi, 97)
    sides = np.array([-_LINE, _LINE])
    meridian = _patch(np.pi / 2 + sides, around, Ink.LINE).moved(z_onto(0))
    lines = [
        *(_patch(tilt + sides, around, Ink.LINE) for tilt in np.radians([30, 60, 90, 120, 150])),
        *(meridian.moved(axis_turn(2, turn)) for turn in np.radians(range(0, 180, 30))),
    ]
    pole = [
        _patch(np.linspace(0, NEAR_LOCK, 5), around, Ink.LOCK_MARK).of_kind(Kind.UNLIT, 0.28),
        _patch(np.linspace(0, 0.045, 2), around, Ink.LOCK_MARK).of_kind(Kind.UNLIT),
    ]
    return join(
        [
            _patch(down, around, Ink.GLOBE),
            join(lines).of_kind(Kind.UNLIT, 0.8),
            *pole,
            join(pole).moved(axis_turn(0, np.pi)),
        ]
    )


def globe(order: Order) -> Solid:
    return placed(Mesh(_globe), z_onto(order.ring_axes[0]))


def path_marks(
    look: Look, order: Order, path: Array, eye: Array, ink: Ink, stops: int
) -> list[Solid | Wires]:
    """The axle's trail, and a small body at each of `stops` even moments.

    What is on the far side from the direction `eye` is drawn faintly.
    """
    places = RADIUS * path[:, :, order.ring_axes[2]]
    line, near = trail(places, ink, 3.5), places[:-1] @ eye > 0
    segments = unpacked(line.segments, 9)
    marks: list[Solid | Wires] = []
    for i in np.linspace(0, len(path) - 1, stops).round().astype(int).tolist():
        is_end = i in (0, len(path) - 1)
        small = placed(body(look), _SMALL * (1.5 if is_end else 1) * path[i], at=places[i])
        marks.append(small._replace(faded=0.6 if places[i] @ eye < 0 else 0.25 * (not is_end)))
    return [
        *marks,
        line._replace(segments=packed(segments[~near]), width=2.0, opacity=0.45),
        line._replace(segments=packed(segments[near])),
    ]


def label(panel: Panel, lens: Lens, labels: Sequence[tuple[str, Array, Ink]]) -> None:
    """Each a little outside its place on the globe, where there is room."""
    for text, place, ink in labels:
        x, y, _ = lens.project(RADIUS * place).tolist()
        away = complex(x - lens.x, y - lens.y) or 1j
        at = complex(x, y) + away / abs(away) * (0.16 * lens.unit + 18)
        panel.label([(at.real, at.imag)], text, ink)
