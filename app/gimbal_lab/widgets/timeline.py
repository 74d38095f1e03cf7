"""The layout that the moving views share: two panels, charts under them, and the timeline."""

from collections.abc import Sequence

from gimbal_lab.commands.keys import key_for
from gimbal_lab.commands.kinds import Play, Seek, StepTime
from gimbal_lab.scene.frame import Tile
from gimbal_lab.scene.ink import Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.widgets.basic import CAP, key_button, key_cap, slider
from gimbal_lab.widgets.chart import Plot, chart
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import Panel
from gimbal_lab.widgets.sheet import GAP, Sheet

BAR, _CLOCK = CAP + 2, 72.0


class TimelineLayout:
    def __init__(self, area: Rect, live: Live, charted: bool = True) -> None:
        self._bar, area = area.cut_bottom(BAR, GAP)
        self._charts, above = area.cut_bottom(min(max(0.28 * area.h, 120), 220), GAP)
        self._charted = charted and live.focus.keeps("charts")
        cells = (above if self._charted else area).grid(2, 1, GAP)
        self.left, self.right = (Panel(cell, live) for cell in cells)

    def tiles(self, plots: Sequence[Plot], at: float, clock: str, live: Live) -> list[Tile]:
        cells = self._charts.grid(len(plots), 1, GAP) if self._charted else []
        charts = [chart(cell, plot, at) for cell, plot in zip(cells, plots, strict=False)]
        return [self.left.tile(), self.right.tile(), *charts, timeline(self._bar, at, clock, live)]


def timeline(rect: Rect, at: float, clock: str, live: Live) -> Tile:
    sheet = Sheet(rect)
    y = sheet.h / 2
    with sheet.still():
        x = key_button(sheet, 0, y, Play(), "pause" if live.playing else "play", live).x + 48
        for command in (StepTime(-1), StepTime(1)):
            lit = Ink.TEXT if command in live.held else None
            x = key_cap(sheet, x, y, key_for(command), command, lit).right + 4
        x = sheet.text(x + 4, y, "step").right + 10
    track = Rect(x + 14, 0, sheet.w - x - 14 - _CLOCK - 12, sheet.h)
    slider(sheet, track, Seek(), at, Ink.TEXT)
    sheet.text(sheet.w - 2, y, clock, align="right")
    return sheet.tile()
