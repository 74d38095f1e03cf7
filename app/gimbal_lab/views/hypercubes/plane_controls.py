"""The sidebar's controls for N dimensions, and a panel's readings there."""

from collections.abc import Sequence
from dataclasses import dataclass

from gimbal_lab.commands.kinds import NextDimensions, NextPlane, PickPlane, ViewCommand
from gimbal_lab.rotations.chain import LOCKED
from gimbal_lab.rotations.planes import DIMENSIONS, LETTERS, Plane, PlaneChain, planes
from gimbal_lab.scene.ink import EDGE_INKS, Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.widgets.basic import CAP, Choice, key_button, segments
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import PAD, Panel
from gimbal_lab.widgets.sheet import BODY, CAPTION, SMALL, Sheet
from gimbal_lab.widgets.sidebar import Sidebar, key_pair
from gimbal_lab.widgets.words import degrees

PICKED_PAIR = 6
_ROW = CAP + 4


@dataclass(frozen=True)
class SetDimensions(ViewCommand):
    n: int


def _name(sheet: Sheet, x: float, y: float, plane: Plane, size: float = BODY) -> None:
    for axis in plane:
        x = sheet.text(x, y, LETTERS[axis], EDGE_INKS[axis], size, bold=True).right + 0.1


def dimension_picker(side: Sidebar, n: int, live: Live) -> None:
    sheet = side.section(CAP)
    key_button(sheet, 0, CAP / 2, NextDimensions(1), "dimensions", live)
    choices = [Choice(f"{size}D", SetDimensions(size), size == n) for size in DIMENSIONS]
    segments(sheet, Rect(116, 0, sheet.w - 116, CAP), choices)


def plane_keys(side: Sidebar, fixed: dict[int, Plane], picked: Plane, live: Live) -> None:
    """The key pairs that have a plane of their own, three in a row, then the picked plane's."""
    rows = (len(fixed) + 2) // 3
    sheet = side.section((rows + 1) * _ROW - 4, readout="keys")
    for i, (pair, plane) in enumerate(fixed.items()):
        y = CAP / 2 + i // 3 * _ROW
        _name(sheet, key_pair(sheet, i % 3 * 96, y, pair, Ink.TEXT, live) - 1, y, plane)
    y = CAP / 2 + rows * _ROW
    _name(sheet, key_pair(sheet, 0, y, PICKED_PAIR, Ink.TEXT, live) - 1, y, picked)
    key_button(sheet, 96, y, NextPlane(), "or click: pick a plane", live)


def plane_chips(side: Sidebar, n: int, chain: PlaneChain | None, picked: int) -> None:
    """Every plane, in chain order, with its angle. A click picks one."""
    columns = 3 if n < 6 else 4
    rows = (len(planes(n)) + columns - 1) // columns
    sheet = side.section(22 + 25 * rows, "The chain's angles" if chain else "Planes", "angles")
    cells = Rect(0, 21, sheet.w, 25 * rows - 2).grid(columns, rows, 3)
    for k, (plane, cell) in enumerate(zip(planes(n), cells, strict=False)):
        with sheet.still():
            edge = Ink.TEXT if k == picked else Ink.PANEL
            sheet.outline(Rect(*map(round, cell)), edge, Ink.PANEL, 5)
            _name(sheet, cell.x + 5, cell.centre[1], plane, SMALL)
        if chain is not None:
            ink = Ink.LOCK if abs(chain.offsets.get(k, 1.0)) < LOCKED else Ink.TEXT
            angle = degrees(chain.angles[k], 1 if n < 6 else 0)
            sheet.text(cell.right - 5, cell.centre[1], angle, ink, SMALL, align="right")
        sheet.hotspot(cell, PickPlane(k))


def strength_bars(panel: Panel, values: Sequence[float], rank: int) -> None:
    """The singular values, largest first. One is the height of a plane's own full strength."""
    step, base, unit = min(12.0, 76 // len(values)), panel.h - 32, 24.0
    left = panel.w - PAD - step * len(values)
    for i, value in enumerate(values):
        height = max(unit * value, 2.0)
        bar = Rect(left + (i + 0.25) * step, base - height, 0.75 * step, height)
        panel.box(bar, Ink.LOCK if i >= rank else Ink.MUTED, 1)


def twin_reading(panel: Panel, names: str, apart: float) -> None:
    """How far apart the turns of two key pairs are."""
    same = apart < 2 * LOCKED
    panel.text(PAD, panel.h - 35, names, Ink.MUTED, CAPTION)
    text = "the same turn" if same else f"{degrees(apart, 0)} apart"
    panel.text(PAD, panel.h - 16, text, Ink.LOCK if same else Ink.TEXT, bold=same)
