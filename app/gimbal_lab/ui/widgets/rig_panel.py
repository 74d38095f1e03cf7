"""Draw a rig in a panel, with the labels, handles and hints that depend on the camera.

A rig is a body with its rings or axles. The lever is the violet handle that asks for the lost turn.
"""

import cmath
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from gimbal_lab.graphics.models import marks
from gimbal_lab.graphics.models.axles import CURL_RADIUS, Axle, axle_arrow
from gimbal_lab.graphics.models.lever import Lever, lever_parts
from gimbal_lab.graphics.models.look import Look
from gimbal_lab.graphics.models.rig import BODY_RADIUS, REACH, Rig
from gimbal_lab.graphics.scene.camera import Camera, Lens
from gimbal_lab.graphics.scene.frame import DIMMED, Handle, Solid, Wires
from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.graphics.scene.rect import Rect
from gimbal_lab.graphics.scene.typeface import text_width
from gimbal_lab.keyboard.held_keys import EXTRA_PAIR
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.matrix import matrix_from_rotvec
from gimbal_lab.ui.widgets import signs
from gimbal_lab.ui.widgets.panel import Panel
from gimbal_lab.ui.widgets.sheet import LABEL
from gimbal_lab.ui.widgets.ui_state import UiState
from gimbal_lab.ui.widgets.words import degrees

_MIN_LABELLED_SCALE = 62.0  # layout units per world unit; a smaller rig has no curls or labels
_HINT_ANGLE = 0.6  # radians of a drag that its arrow shows


class Ghost(NamedTuple):
    """A violet outline of the body at a pose that it should reach, and the outline's label."""

    pose: Array
    name: str = "should be here"


def show_rig(
    panel: Panel,
    camera: Camera,
    look: Look,
    rig: Rig,
    extras: Iterable[Solid | Wires] = (),
    ghost: Ghost | None = None,
    lever: Lever | None = None,
    reach: float = REACH,
) -> Lens:
    """Draw the rig with any `extras`, ghost and lever, make it draggable, and return the lens.

    `reach` is the radius that must fit in the panel, in world units.
    """
    ui, eye = panel.ui, camera.eye(look.world)
    unit = min(panel.stage.w, panel.stage.h) / (2 * reach)
    large = unit > _MIN_LABELLED_SCALE
    if lever is not None and not rig.rings:
        rig = rig._replace(axles=[_brought_forward(axle, lever) for axle in rig.axles])
    parts = [*rig.rings, *(axle_arrow(axle, eye, large) for axle in rig.axles)]
    items = [_emphasised(solid, handle, ui) for solid, handle in parts]
    items += [*filter(None, [rig.body]), *rig.rest]
    if rig.size != 1:
        items = [item._replace(size=rig.size) for item in items]
    handles = [handle for _, handle in parts]
    marked: list[Solid | Wires] = [*extras]
    if lever is not None and large:
        lever_items, handle = lever_parts(lever)
        marked, handles = marked + lever_items, [handle, *handles]
    if ghost is None and ui.target is not None:
        ghost = Ghost(ui.target, "ghost")
    if ghost is not None:
        marked.append(marks.ghost(look, ghost.pose))
    lens = panel.show(
        camera,
        look,
        [*items, *marked],
        reach,
        rig.shadow,
        extent=None if marked else rig.extent,
    )
    panel.handles = tuple(handles)
    if not large:
        return lens
    if lever is not None:
        _knob(panel, lens, lever)
    for axle in rig.axles:
        _label_axle(panel, lens, axle)
    if lever is not None:
        half = CURL_RADIUS * lens.unit
        for x, y, _ in lens.project(np.array([axle.curl * axle.direction for axle in rig.axles])):
            panel.reserve(Rect(x - half, y - half, 2 * half, 2 * half))
        _label_lever(panel, lens, lever)
    if ghost is not None:
        name_ghost(panel, ghost.name)
    draggable = [
        *handles[: lever is not None],
        *(ring.handle for ring in rig.rings if ring.handle.turn),
    ]
    if ui.hint and (held := next((h for h in draggable if h.pair == ui.hint.pair), None)):
        _drag_hint(panel, lens, held, ui.hint.direction)
    return lens


def _brought_forward(axle: Axle, lever: Lever) -> Axle:
    """Flip an axle that lies along the lost axis so that its curl faces the viewer.

    It then stands just where the locked gimbal beside it shows a missing axle.
    """
    if lever.side * (axle.direction @ lever.frame[:, 2]) > -0.93:
        return axle
    return axle._replace(start=-axle.start, curl=-axle.curl)


def _emphasised(solid: Solid, handle: Handle, ui: UiState) -> Solid:
    """Brighten the part under the mouse, and fade those that a lesson does not highlight."""
    if handle.pair == ui.pointed:
        return solid._replace(brightened=0.25)
    return solid._replace(faded=DIMMED) if ui.lit and handle.pair not in ui.lit else solid


def _places_around(
    centre: complex, way: complex, *distances: float
) -> Iterator[tuple[float, float]]:
    """Yield candidate (x, y) places for a label, with 2D vectors given as complex numbers.

    At each distance from `centre`, try the direction `way` first, then further round each side.
    """
    for distance in distances:
        for turn in (0, 0.8, -0.8, 1.57, -1.57, 2.4, -2.4):
            place = centre + way * cmath.rect(distance, turn)
            yield place.real, place.imag


def _outwards(lens: Lens, x: float, y: float) -> complex:
    """Return the unit direction on screen from the scene's centre to (x, y)."""
    away = complex(x - lens.x, y - lens.y)
    return away / abs(away) if abs(away) > 1 else 1


def _label_axle(panel: Panel, lens: Lens, axle: Axle) -> None:
    """Draw an axle's letter beyond its tip. Under the mouse, add the ring's angle."""
    (x, y, near), (tip_x, tip_y, _) = lens.project(
        np.array([axle.curl * axle.direction, axle.tip])
    ).tolist()
    if near < 0 and math.hypot(x - lens.x, y - lens.y) < BODY_RADIUS * lens.unit:
        return  # the body hides it
    way, curl = _outwards(lens, x, y), CURL_RADIUS * lens.unit
    slant = abs(near / axle.curl)  # 1 if the curl is seen as a full circle
    distance = max(math.hypot(tip_x - x, tip_y - y), 1.1 * slant * curl) + 14
    beyond = complex(x, y) + way * distance
    if axle.merged or not panel.stage.inset(8, 8, 8, 8).contains(beyond.real, beyond.imag):
        way, distance = way * (-1j if way.real >= 0 else 1j), curl + 17
    text, pointed = axle.letter, axle.pair == panel.ui.pointed
    if pointed:
        text += " axis" if axle.angle is None else f" ring  {degrees(axle.angle)}"
    distance += abs(way.real) * text_width(text[1:], LABEL, True) / 2
    places = _places_around(complex(x, y), way, distance, 2 * distance)
    panel.label(places, text, axle.ink, filled=pointed)


def _knob_radius(lens: Lens) -> float:
    return min(max(0.115 * lens.unit, 11.0), 26.0)


def _knob(panel: Panel, lens: Lens, lever: Lever) -> None:
    """Draw the lever's knob as a sign: no entry at lock, a warning near it, otherwise a tick."""
    (x, y, _), radius = lens.project(lever.knob).tolist(), _knob_radius(lens)
    radius += 2 * (panel.ui.pointed == EXTRA_PAIR)
    sign = signs.no_entry if lever.refused else signs.warning if lever.whirls else signs.allowed
    if panel.stage.contains(x, y):
        sign(panel, x, y, radius)
        if lever.refused and abs(lever.asked) > 0.2:
            signs.strain(panel, x, y, radius, _outwards(lens, x, y))
        panel.reserve(Rect(x - radius, y - radius, 2 * radius, 2 * radius))


def _label_lever(panel: Panel, lens: Lens, lever: Lever) -> None:
    x, y, _ = lens.project(lever.knob).tolist()
    text = "lost turn" if lever.refused else "hard turn" if lever.whirls else "easy turn"
    way = _outwards(lens, x, y)
    distance = _knob_radius(lens) + 26 + abs(way.real) * text_width(text, LABEL, True) / 2
    panel.label(_places_around(complex(x, y), way, distance, 1.6 * distance), text, Ink.GHOST)


def name_ghost(panel: Panel, name: str) -> None:
    """Draw the ghost's legend in a corner: a small violet square and `name`."""
    if panel.ui.bare:
        return
    half, room = text_width(name, LABEL, True) / 2, panel.stage
    y = room.bottom - 12 if room.w > 380 else room.y + 14  # if narrow, keep off the stand
    corners = [(x, y) for x in (room.x + 36 + half, room.right - half - 12)]
    if place := panel.label(corners, name, Ink.GHOST):
        square = Rect(place.x - 17, place.centre[1] - 7.5, 15, 15)
        panel.outline(square, Ink.GHOST, Ink.PANEL, 2, 2)
        panel.box(square, Ink.GHOST, 2, 0.22)


def _drag_hint(panel: Panel, lens: Lens, handle: Handle, direction: float) -> None:
    """Draw an arrow that shows how to drag a handle.

    It starts at the point that would move furthest on screen, favouring those near the viewer.
    """
    points, axle = handle.points, direction * handle.direction
    before, after = (
        lens.project(points @ matrix_from_rotvec(axle * turn).T) for turn in (0, _HINT_ANGLE)
    )
    travel = np.linalg.norm((after - before)[:, :2], axis=1) / lens.unit
    start = points[(travel + 0.25 * before[:, 2]).round(6).argmax()]
    path = [matrix_from_rotvec(axle * angle) @ start for angle in np.linspace(0, _HINT_ANGLE, 9)]
    signs.drag_arrow(panel, lens.project(np.array(path))[:, :2])
