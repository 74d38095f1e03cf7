"""Puts the current view and what surrounds it together into one Frame."""

from gimbal_lab.fields import Json
from gimbal_lab.lab import Lab
from gimbal_lab.scene.frame import Frame
from gimbal_lab.views import all_views
from gimbal_lab.views.parts import chrome
from gimbal_lab.views.settings import Live

_UNATTENDED = Live()


def compose(lab: Lab, live: Live = _UNATTENDED) -> Frame:
    top, area = lab.page.area.cut_top(chrome.TOP_BAR)
    bottom, area = area.cut_bottom(chrome.BOTTOM_BAR)
    area = area.inset(left=chrome.MARGIN, right=chrome.MARGIN)
    titles = tuple(view.title for view in all_views().values())
    pressed = frozenset(command for command in live.held if command.action != "turn")
    tiles = (
        chrome.top_bar(top, titles, titles.index(lab.view.title), lab.view.convention),
        *([chrome.key_list(area, lab.works)] if live.help_open else lab.view.tiles(area, live)),
        chrome.notice_bar(bottom, live.notice)
        if live.notice
        else chrome.hint_bar(bottom, lab.actions, pressed),
    )
    return Frame(lab.page.size, lab.page.scale, "dark", tiles)


def report(lab: Lab, frame: Frame) -> Json:
    """What `screenshot --json` prints."""
    rects = [tile.rect.pixels(frame.scale) for tile in frame.tiles if tile.scene is not None]
    panels = zip(lab.view.report(), rects, strict=True)
    return {"view": lab.view.name, "panels": [panel | {"rect": list(r)} for panel, r in panels]}
