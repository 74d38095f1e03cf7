"""What the mouse is on, and what it is dragging. Places are in layout units."""

from collections.abc import Callable
from dataclasses import replace

from gimbal_lab.graphics.scene.frame import Frame, Gesture, Hotspot
from gimbal_lab.keyboard.commands import Command, Nothing, SetNumber, ZoomCharts
from gimbal_lab.session.input.body_drag import BodyDrag
from gimbal_lab.session.input.handle_drag import HandleDrag
from gimbal_lab.session.input.picking import OnBody, OnHandle, hotspot_at, part_at, same_handle
from gimbal_lab.session.lab.lab import Lab
from gimbal_lab.session.state.state import State
from gimbal_lab.ui.views.base.settings import Settings
from gimbal_lab.ui.widgets.ui_state import UiState

_ORBIT = 0.4  # degrees a layout unit
_ZOOM = 1.1  # a notch of the wheel


class Mouse:
    def __init__(self, execute: Callable[[Command], None]) -> None:
        self._execute = execute
        self._at = (0.0, 0.0)
        self._dragged: Hotspot | HandleDrag | BodyDrag | Settings | None = (
            None  # Settings: orbiting
        )
        self._pulled: BodyDrag | None = None  # which goes on for a moment after the button is up
        self._pointed: int | None = None
        self._notches = 0.0  # of the wheel over a chart, that have not made a whole step yet
        self.first_row: float | None = None
        self.can_act = False
        """Whether a press here would take hold of something."""

    @property
    def moving(self) -> bool:
        return self._pulled is not None and self._pulled.moving

    @property
    def dragging(self) -> bool:
        return self._dragged is not None

    def shown(self, ui: UiState) -> UiState:
        first_row = None if self.first_row is None else round(self.first_row)
        ghosts = self._pulled.ghosts if self._pulled else ()
        return ui._replace(pointed=self._pointed, ghosts=ghosts or ui.ghosts, first_row=first_row)

    def advance(self, seconds: float) -> None:
        if self._pulled is not None:
            self._pulled.advance(seconds)

    def point(self, frame: Frame, lab: Lab, x: float, y: float) -> bool:
        """Returns whether the picture changes."""
        if self._dragged is not None:
            return False
        spot, before, self._at = hotspot_at(frame, x, y), self._pointed, (x, y)
        part = part_at(frame, x, y) if spot is None and lab.posed else None
        self._pointed = part.handle.pair if isinstance(part, OnHandle) else None
        self.can_act = part is not None or (spot is not None and spot.command != Nothing())
        return self._pointed != before

    def slide(self, spot: Hotspot, x: float, y: float) -> None:
        self._dragged = spot
        self.drag(x, y)

    def orbit(self, lab: Lab, x: float, y: float) -> None:
        self._dragged, self._at, self._pointed = lab.settings, (x, y), None

    def take(self, picture: Callable[[], Frame], state: State, x: float, y: float) -> None:
        """Take hold of a ring or of the body, else of the ground."""
        view, frame = state.lab.posed, picture()
        if view is None or (part := part_at(frame, x, y)) is None:
            if any(tile.role == "panel" and tile.rect.contains(x, y) for tile in frame.tiles):
                self.orbit(state.lab, x, y)
            return
        state.take_over()
        self.drop()
        view.take_hold()
        if isinstance(part, OnBody):
            self._dragged = self._pulled = BodyDrag(view, part, x, y)
        else:
            self._dragged = HandleDrag(view, same_handle(picture(), part), x, y)
            self._pointed = part.handle.pair

    def drag(self, x: float, y: float) -> None:
        (last_x, last_y), self._at = self._at, (x, y)
        match self._dragged:
            case Hotspot(rect, SetNumber() as command, _, low, high):
                share = min(max((x - rect.x) / rect.w, 0.0), 1.0)
                self._execute(replace(command, value=low + share * (high - low), slid=True))
            case Hotspot(rect, high=high):
                self.first_row = high * min(max(1.2 * (y - rect.y) / rect.h - 0.1, 0.0), 1.0)
            case Settings(camera=camera) as settings:
                settings.camera = camera.orbited((last_x - x) * _ORBIT, (y - last_y) * _ORBIT)
            case HandleDrag() | BodyDrag() as held:
                held.move(x, y)

    def release(self) -> None:
        if isinstance(self._dragged, BodyDrag):
            self._dragged.let_go()
        self._dragged = None

    def drop(self) -> None:
        """Something else changes the state, so what was held may be gone. An orbit goes on."""
        self._pulled = self._pointed = None
        if not isinstance(self._dragged, Settings):
            self._dragged = None

    def scroll(self, frame: Frame, lab: Lab, notches: float) -> None:
        if spot := hotspot_at(frame, *self._at, Gesture.SCROLL):
            first = spot.low if self.first_row is None else self.first_row
            self.first_row = min(max(first - 2 * notches, 0.0), spot.high)
        elif hotspot_at(frame, *self._at, Gesture.ZOOM):
            self._notches += max(-8.0, min(notches, 8.0))  # a trackpad sends small fractions
            if steps := int(self._notches):
                self._notches -= steps
                self._execute(ZoomCharts(steps))
        else:
            zoom = _ZOOM ** max(-50.0, min(notches, 50.0))
            lab.settings.camera = lab.settings.camera.zoomed(zoom)
