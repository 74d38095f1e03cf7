"""Lay out four controllers as two pairs, as a grid, or one alone, for Compare and 4D.

A pair is two controllers that should agree, such as the Euler matrix and the Euler quaternion. One
is drawn large, and the other, its twin, small beside it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gimbal_lab.fields import Fields, Json
from gimbal_lab.graphics.scene.frame import Tile
from gimbal_lab.graphics.scene.ink import SIDE_INKS, Ink
from gimbal_lab.graphics.scene.rect import Rect
from gimbal_lab.graphics.scene.typeface import shorten, text_width
from gimbal_lab.keyboard.bindings import key_for
from gimbal_lab.keyboard.commands import EnlargePanel, SwapController
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import LOCKED
from gimbal_lab.ui.widgets import signs
from gimbal_lab.ui.widgets.basic import Choice, key_cap, segments
from gimbal_lab.ui.widgets.panel import HEADER, NARROW, PAD, VERDICT_WIDTH, Panel, Status, title_row
from gimbal_lab.ui.widgets.sheet import BODY, GAP, LABEL, TITLE, Sheet
from gimbal_lab.ui.widgets.ui_state import UiState
from gimbal_lab.ui.widgets.words import degrees

_FOOTER = 40.0
_TWIN_SHARE = 0.245  # of a pair's width
_MARGIN = 132.0  # beside the scene of a wide panel, for its title and its readings


class PanelContent(NamedTuple):
    """One controller, and how to draw it."""

    title: str  # how it applies turns
    storage: str  # what it keeps the rotation in; empty for a user's own
    numbers: Array | None  # the stored numbers, as a 2D array
    status: Status | None
    ways: Sequence[Ink | None]  # as `signs.ways_to_turn` takes them
    draw: Callable[[Panel], object]
    readings: Callable[[Sheet, Rect], object]  # fills a row, or a column if the place is tall
    picture: object = None  # a key: twins with equal keys share one drawing
    good: bool | None = None  # for a tick or a cross beside the title


class LargePanels(NamedTuple):
    """The indices of the panels that are drawn large. The pairs are (0, 1) and (2, 3)."""

    left: int = 0
    right: int = 2
    solo: int = 0  # the one enlarged last, which the solo layout shows

    def enlarged(self, index: int) -> "LargePanels":
        return LargePanels(*((index, self.right) if index < 2 else (self.left, index)), index)

    def save(self) -> Json:
        return {"large": self._asdict()}

    @classmethod
    def load(cls, fields: Fields) -> "LargePanels":
        if "large" not in fields:
            return cls()
        large = fields.child("large")
        return cls(
            large.integer("left", 0, 1), large.integer("right", 2, 3), large.integer("solo", 0, 3)
        )


def four_panels(
    area: Rect,
    ui: UiState,
    layout: str,
    large: LargePanels,
    contents: Sequence[PanelContent],
    gaps: Sequence[float],
) -> list[Tile]:
    """Return the tiles of four panels in `layout`: "pairs", "grid" or "solo".

    `gaps` holds the angle between the two poses of each pair, in radians.
    """
    if ui.bare:
        numbers = {"pairs": large[:2], "solo": [large.solo]}.get(layout, range(4))
        return [_bare(Panel(area, ui, i), contents[i]) for i in (range(4) if ui.alone else numbers)]
    if layout == "grid" or ui.alone:
        cells = [area] * 4 if ui.alone else area.grid(2, 2, GAP)
        return [_standalone(Panel(cells[i], ui, i), contents[i]) for i in range(4)]
    if layout == "solo":
        panel = Panel(area, ui, large.solo)
        choices = [Choice(str(i + 1), EnlargePanel(i), i == large.solo) for i in range(4)]
        segments(panel, Rect(panel.w - PAD - 120, panel.h - 42, 120, 28), choices)
        return [_standalone(panel, contents[large.solo])]
    sides = zip(area.grid(2, 1, GAP), large[:2], gaps, strict=True)
    return [tile for rect, index, gap in sides for tile in _pair(rect, ui, index, contents, gap)]


def _storage(sheet: Sheet, x: float, y: float, content: PanelContent, name: str) -> float:
    """Draw the stored numbers as squares, then `name`. Return the x at which they end."""
    if content.numbers is not None:
        x = signs.number_cells(sheet, x, y, content.numbers) + 7
    return sheet.text(x, y, name, Ink.MUTED, LABEL).right


def _bare(panel: Panel, content: PanelContent) -> Tile:
    content.draw(panel)
    return panel.tile()


def _standalone(panel: Panel, content: PanelContent) -> Tile:
    """Return a panel with its own title and readings, beside the scene if there is room."""
    if panel.ui.presenting and panel.h < 300:
        title = f"{content.title.split()[0]} {content.storage}".strip()
        panel.heading(title, content.status if panel.w >= NARROW else None)
    elif panel.w - panel.h < 1.4 * _MARGIN:
        stored = f" · {content.storage}" if content.storage else ""
        panel.heading(content.title + stored, content.status)
        row, panel.stage = panel.stage.cut_bottom(_FOOTER - 6)
        content.readings(panel, row.inset(PAD - 4, 0, PAD - 4))
    else:
        panel.stage = panel.stage.inset(
            left=_MARGIN, right=min(_MARGIN, panel.w - panel.h - _MARGIN)
        )
        x = PAD
        if panel.number is not None and not panel.ui.alone:
            swap = SwapController(panel.number)
            x = key_cap(panel, PAD - 4, 26, key_for(swap), swap).right + 8
        size = TITLE if panel.h > 400 else 20
        panel.text(x, 26, shorten(content.title, 0.4 * panel.w, size, True), size=size, bold=True)
        if content.storage:
            _storage(panel, PAD, 58, content, content.storage)
        if content.status is not None:
            text, ink = content.status
            panel.text(panel.w - PAD, 26, text, ink, LABEL, ink is not Ink.MUTED, "right")
            signs.ways_to_turn(panel, panel.w - PAD, 56, content.ways)
        content.readings(panel, Rect(PAD, panel.h - 116, _MARGIN - PAD, 104))
    content.draw(panel)
    return panel.tile()


def _pair(
    rect: Rect, ui: UiState, large: int, contents: Sequence[PanelContent], gap: float
) -> list[Tile]:
    """Return the tiles of one pair: header, large panel, twin and footer."""
    twin = large ^ 1  # the other of the pair
    top, below = rect.cut_top(HEADER + 30 * (rect.w < 590))
    foot, middle = below.cut_bottom(_FOOTER)
    right, left = middle.cut_right(round(_TWIN_SHARE * rect.w))
    panels = Panel(left, ui, large), Panel(right, ui, twin)
    for panel in panels:
        panel.rounded = ()
    spare = max(left.h - 1.12 * left.w, 0) / 2  # under the large scene, in a tall window
    panels[1].stage, _ = panels[1].stage.inset(bottom=spare).cut_bottom(min(right.w, right.h - 8))
    panels[1].hotspot(panels[1].stage, EnlargePanel(twin))
    contents[large].draw(panels[0])
    if contents[twin].picture is not None and contents[twin].picture == contents[large].picture:
        panels[1].show_small(panels[0])
    else:
        contents[twin].draw(panels[1])
    return [
        _pair_header(Sheet(top, Ink.PANEL, min_text_size=ui.min_text_size), contents[large]),
        *(panel.tile() for panel in panels),
        _pair_footer(
            Sheet(foot, Ink.PANEL, min_text_size=ui.min_text_size),
            left.w,
            contents[large],
            contents[twin],
            gap,
            twin,
        ),
    ]


def _ways_that_fit(sheet: Sheet, content: PanelContent) -> Sequence[Ink | None]:
    """Return the header's small arrows, or none if they would leave no room for the title.

    Room is always kept for the tick or cross, so that the arrows do not vanish when it appears.
    """
    if content.status is None:
        return ()
    words = text_width(content.title, sheet.sized(BODY), True)
    words += text_width(content.status[0], LABEL, True)
    needed = 2 * PAD + VERDICT_WIDTH + words + 16 + signs.ways_width(content.ways)
    return content.ways if needed <= sheet.w else ()


def _pair_header(sheet: Sheet, content: PanelContent) -> Tile:
    sheet.rounded = ((0, 0), (1, 0))
    ways = _ways_that_fit(sheet, content)
    side_ink = SIDE_INKS[bool(content.good)]
    title_row(sheet, content.title, content.status, content.good, side_ink, signs.ways_width(ways))
    right = sheet.w - PAD
    left = PAD + text_width(content.title, TITLE, True) + 16
    if content.status is not None:
        text, ink = content.status
        right -= text_width(text, LABEL, ink is not Ink.MUTED) + 8
        with sheet.still():
            right = signs.ways_to_turn(sheet, right, HEADER / 2 + 1, ways)
    if sheet.h > HEADER:
        content.readings(sheet, Rect(PAD, HEADER - 6, sheet.w - 2 * PAD, 34))
    elif right - left > 150:
        content.readings(sheet, Rect(left, 1, right - left - 4, HEADER))
    return sheet.tile()


def _pair_footer(
    sheet: Sheet, split: float, large: PanelContent, twin: PanelContent, gap: float, index: int
) -> Tile:
    """Return the row that shows what each panel stores, and "=" or the angle between them.

    The twin's panel starts at x = `split`, and its number is `index`. `gap` is in radians.
    """
    rect, y = sheet.rect, sheet.h / 2 - 3
    if rect.w < NARROW:  # no room for the numbers
        large, twin = (each._replace(numbers=None) for each in (large, twin))
    sheet.rounded = ((0, 1), (1, 1))
    name = twin.storage if twin.title == large.title else f"{twin.title.split()[0]} {twin.storage}"
    name = shorten(name, 0.36 * rect.w, LABEL)
    width = text_width(name, LABEL)
    width += 0 if twin.numbers is None else 7 + signs.cells_width(twin.numbers)
    right = min(split + (rect.w - split - width) / 2, rect.w - PAD - width)
    left = _storage(sheet, max(min(split / 2 - 44, right - 250), PAD), y, large, large.storage)
    _storage(sheet, right, y, twin, name)
    sheet.hotspot(Rect(right, 0, width, rect.h), EnlargePanel(index))
    x = (left + right) / 2
    if gap < LOCKED:
        sheet.strokes([(x - 7, y + i, x + 7, y + i) for i in (-3.5, 3.5)], Ink.TEXT, 3)
        for start, end in ((left + 12, x - 18), (x + 18, right - 12)):
            if end > start:
                sheet.box(Rect(start, y - 0.75, end - start, 1.5), Ink.LINE)
    else:
        sheet.text(x, y, f"{degrees(gap, int(gap < 0.17))} apart", Ink.TEXT, BODY, True, "centre")
    return sheet.tile()
