"""A numbered list of turns, with the one that is being played picked out."""

from collections.abc import Sequence

from gimbal_lab.motion.relay import Leg
from gimbal_lab.rotations.order import AXIS_LETTERS
from gimbal_lab.scene.ink import AXIS_INKS, Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.parts.sheet import SMALL
from gimbal_lab.views.parts.sidebar import Sidebar
from gimbal_lab.views.parts.widgets import caption
from gimbal_lab.views.parts.words import degrees

_ROW = 22.0


def leg_name(leg: Leg) -> str:
    return f"R{AXIS_LETTERS[leg.axis].lower()}({degrees(leg.angle, 0)})"


def leg_list(
    side: Sidebar, title: str, legs: Sequence[Leg], notes: Sequence[str], current: int
) -> None:
    sheet = side.section(20 + _ROW * len(legs))
    caption(sheet, 0, 9, title)
    for i, (leg, note) in enumerate(zip(legs, notes, strict=True)):
        row = Rect(0, 20 + i * _ROW, sheet.w, _ROW)
        if i == current:
            sheet.box(row, Ink.RAISED, 4)
        sheet.text(6, row.centre[1], str(i + 1), Ink.MUTED, SMALL)
        sheet.text(22, row.centre[1], leg_name(leg), AXIS_INKS[leg.axis], bold=True)
        sheet.text(100, row.centre[1], note, size=SMALL)
