"""Puts the current view and what surrounds it together into one Frame."""

import numpy as np

from gimbal_lab.errors import LabError
from gimbal_lab.fields import Json
from gimbal_lab.lab import Lab
from gimbal_lab.scene.frame import Frame, Tile
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views import all_views, tabs
from gimbal_lab.views.parts import chrome, marks
from gimbal_lab.views.parts.lesson_card import CARD, Card, lesson_card, lesson_menu
from gimbal_lab.views.settings import Live

_UNATTENDED = Live()
_LEAST_PANEL = (440.0, 380.0)  # layout units, when it is pictured alone


def _with_ghost(lab: Lab, tiles: list[Tile]) -> list[Tile]:
    guide = lab.guide
    if guide is None or guide.ghost is None or guide.view != lab.view.name:
        return tiles
    ghost = marks.ghost(lab.view.look, guide.ghost)
    return [
        tile._replace(scene=scene._replace(items=(*scene.items, ghost)))
        if (scene := tile.scene)
        else tile
        for tile in tiles
    ]


def _middle(lab: Lab, area: Rect, live: Live) -> list[Tile]:
    if live.help_open:
        return [chrome.key_list(area, lab.works)]
    if live.menu is not None:
        return [lesson_menu(area, live.lessons, live.menu)]
    return _with_ghost(lab, lab.view.tiles(area, live))


def compose(lab: Lab, live: Live = _UNATTENDED) -> Frame:
    guide = lab.guide if live.menu is None else None
    live = live._replace(guided=guide is not None)
    top, area = lab.page.area.cut_top(chrome.TOP_BAR)
    bottom, area = area.cut_bottom(CARD if guide else chrome.BOTTOM_BAR)
    area = area.inset(left=chrome.MARGIN, right=chrome.MARGIN)
    titles = tuple(all_views()[name].title for name in tabs(lab.view))
    pressed = frozenset(command for command in live.held if command.action != "turn")
    above = chrome.top_bar(top, titles, titles.index(lab.view.title), lab.view.convention)
    if guide is not None:
        lesson, step = guide.lesson, guide.step
        place = (lesson.title, guide.index + 1, len(lesson.steps))
        card = Card(*place, step.text, step.task, guide.done, guide.can_show)
        below = lesson_card(bottom, card, pressed)
        above = chrome.notice_bar(top, live.notice) if live.notice else above
    elif live.notice:
        below = chrome.notice_bar(bottom, live.notice)
    else:
        below = chrome.hint_bar(bottom, lab.actions, pressed)
    return Frame(
        lab.page.size, lab.page.scale, lab.theme, (above, *_middle(lab, area, live), below)
    )


def compose_panel(lab: Lab, number: int) -> Frame:
    """One panel, counted from 1, filling the page."""
    count = len(lab.view.report())
    if not 1 <= number <= count:
        panels = "only panel 1" if count == 1 else f"panels 1 to {count}"
        raise LabError(f"There is no panel {number}: {lab.view.title} has {panels}.")

    def panel(width: float, height: float) -> Tile:
        tiles = _middle(lab, Rect(0, 0, width, height), Live(alone=True))
        return [tile for tile in tiles if tile.scene is not None][number - 1]

    # A view lays out all its panels, so find the area that gives this one the page's shape.
    scale = min(side / least for side, least in zip(lab.page.size, _LEAST_PANEL, strict=True))
    wanted, area = np.divide(lab.page.size, scale), np.array([1256.0, 628.0])
    for _ in range(4):
        size, larger = (np.array(panel(*(area + more).tolist()).rect[2:]) for more in (0, 1))
        area += (wanted - size) / (larger - size)
    tile = panel(*area.tolist())._replace(rect=Rect(0, 0, *wanted.tolist()))
    return Frame(lab.page.size, scale, lab.theme, (tile,))


def report(lab: Lab, frame: Frame, only: int | None = None) -> Json:
    """What `screenshot --json` prints."""
    rects = [tile.rect.pixels(frame.scale) for tile in frame.tiles if tile.scene is not None]
    panels = lab.view.report() if only is None else [lab.view.report()[only - 1]]
    pairs = zip(panels, rects, strict=True)
    described = {"view": lab.view.name, "panels": [panel | {"rect": list(r)} for panel, r in pairs]}
    if guide := lab.guide:
        done = guide.done if guide.step.task else None
        lesson = {"name": guide.lesson.name, "step": guide.index + 1, "text": guide.step.text}
        return described | {"lesson": lesson | {"done": done}}
    return described
