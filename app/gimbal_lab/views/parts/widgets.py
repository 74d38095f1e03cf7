"""Small controls and readouts, drawn on a sheet."""

from gimbal_lab.input.command import Command
from gimbal_lab.scene.frame import Gesture
from gimbal_lab.scene.ink import Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.scene.typeface import text_width
from gimbal_lab.views.parts.sheet import CAPTION, SMALL, Sheet

CAP = 26.0


def caption(sheet: Sheet, x: float, y: float, text: str) -> None:
    sheet.text(x, y, text.upper(), Ink.MUTED, CAPTION, bold=True)


def cap_width(label: str) -> float:
    return CAP if len(label) == 1 else text_width(label, SMALL, True) + 16


def key_cap(
    sheet: Sheet, x: float, y: float, label: str, command: Command, lit: Ink | None = None
) -> Rect:
    """A clickable key, with `y` at its middle."""
    rect = Rect(x, y - CAP / 2, cap_width(label), CAP)
    sheet.box(rect, Ink.RAISED if lit is None else lit, 5)
    sheet.text(*rect.centre, label, Ink.TEXT if lit is None else Ink.PAGE, SMALL, True, "centre")
    sheet.hotspot(rect, command, Gesture.HOLD if command.action == "turn" else Gesture.CLICK)
    return rect


def pill(sheet: Sheet, right: float, y: float, label: str, ink: Ink, solid: bool = True) -> Rect:
    width = text_width(label, CAPTION, True) + 20
    rect = Rect(right - width, y - 10.5, width, 21)
    sheet.box(rect, ink, 10.5, 1.0 if solid else 0.16)
    sheet.text(*rect.centre, label, Ink.PAGE if solid else ink, CAPTION, True, "centre")
    return rect


def bar(sheet: Sheet, rect: Rect, fraction: float, ink: Ink) -> None:
    sheet.box(rect, Ink.RAISED, rect.h / 2)
    if (width := rect.w * min(fraction, 1.0)) >= 0.5:
        sheet.box(rect._replace(w=width), ink, rect.h / 2)
