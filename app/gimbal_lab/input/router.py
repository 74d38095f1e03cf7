"""Keys, mouse and time, applied to the state. The window passes its events here by name."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Protocol, cast

from gimbal_lab.commands.held_keys import HeldKeys
from gimbal_lab.commands.keys import commands_for
from gimbal_lab.commands.kinds import (
    Command,
    CopyPose,
    Escape,
    HoldTurn,
    InputCommand,
    OpenFile,
    PastePose,
    SaveScreenshot,
    SetNumber,
    StartTyping,
    ToggleFullScreen,
)
from gimbal_lab.commands.typed_number import Entry
from gimbal_lab.errors import LabError, plain
from gimbal_lab.input.menus import Menus
from gimbal_lab.input.mouse import Mouse
from gimbal_lab.input.picking import hotspot_at
from gimbal_lab.lab.clipboard import copied, paste
from gimbal_lab.layout.compose import compose
from gimbal_lab.scene.frame import Frame, Gesture
from gimbal_lab.state.open_file import BackgroundRead
from gimbal_lab.state.state import State
from gimbal_lab.widgets.live import Live

_MOUSE = "mouse"  # the name under which a clicked key cap is held
_ASK_AGAIN = "Press Esc again to quit."


class Clipboard(Protocol):
    def get_clipboard_text(self) -> str: ...

    def set_clipboard_text(self, text: str) -> None: ...


class Router:
    """Mouse positions are in pixels from the top left."""

    def __init__(
        self, state: State, save_screenshot: Callable[[State], Path], clipboard: Clipboard
    ) -> None:
        self.state, self.clipboard = state, clipboard
        self.wants_to_quit = self.wants_a_file = self.full_screen = False  # for the window to do
        self.notice_seconds = 0.0  # how much longer the message stays
        self._save_screenshot = save_screenshot
        self._held = HeldKeys()
        self._pressed: dict[str, Command] = {}  # the other keys that are down, to light their caps
        self._notice = ""
        self._menus = Menus(state)
        self.mouse = Mouse(self.obey)
        self._entry: Entry | None = None
        self._shown: Frame | None = None
        self._opening: BackgroundRead | None = None
        self.tell(state.view.notice)

    @property
    def moving(self) -> bool:
        return bool(self._held or self.state.moving or self.mouse.moving or self._opening)

    def frame(self) -> Frame:
        held = self.state.held.union(self._pressed.values(), self._held.commands)
        notice = self._notice
        if opening := self._opening:
            notice = f"Reading {plain(opening.path.name)}: {opening.share:.0%}. Esc stops it."
        live = Live(
            held,
            notice,
            entry=self._entry,
            playing=self.state.lab.playing,
            ghosts=self.state.ghosts,
        )
        live = self._menus.shown(self.mouse.shown(live))
        self.state.watch()
        self._shown = compose(self.state, live)
        return self._shown

    def advance(self, seconds: float) -> None:
        self._held.advance(seconds, self.state.lab.posed)
        self.mouse.advance(seconds)
        self.state.advance(seconds)
        if self._opening is not None:
            with self._telling_errors():
                self._finish_opening(self._opening)

    def age_notice(self, seconds: float) -> None:
        self.notice_seconds -= seconds
        if self.notice_seconds <= 0:
            self._notice, self.notice_seconds = "", 0.0

    def tell(self, notice: str | None) -> None:
        if notice:
            self._notice, self.notice_seconds = notice, 2.0 + len(notice) / 20

    def set_shift(self, down: bool) -> None:
        self._held.slow = down

    def key_down(self, key: str) -> None:
        if self._entry is not None:
            self._edit(key, self._entry)
            return
        meanings = filter(self.state.works, commands_for(key, self._held.slow))
        own = self.state.view.own_keys.get("shift+" * self._held.slow + key)
        if command := self._menus.command_for(key, self.frame) or own or next(meanings, None):
            self.mouse.first_row = None
            self._press(key, command)

    def type_text(self, text: str) -> None:
        if self._entry is not None:
            self._entry = self._entry.typed(text)

    def key_up(self, key: str) -> None:
        self._pressed.pop(key, None)
        self._held.release(key, self.state.lab.posed)

    def lose_focus(self) -> None:
        self._held.clear()
        self._pressed.clear()
        self.mouse.release()

    def _in_units(self, x: float, y: float) -> tuple[float, float]:
        return x / self.state.page.scale, y / self.state.page.scale

    def mouse_move(self, x: float, y: float) -> bool:
        """With no button down. Returns whether the picture changes."""
        return self.mouse.point(self._shown or self.frame(), self.state.lab, *self._in_units(x, y))

    def mouse_down(self, x: float, y: float, orbit: bool = False) -> None:
        x, y = self._in_units(x, y)
        spot = hotspot_at(self.frame(), x, y)  # a key since the last picture may have changed it
        self._finish_entry()
        if orbit:
            self.mouse.orbit(self.state.lab, x, y)
        elif (spot is None or spot.gesture is not Gesture.CLICK) and self._menus.popup:
            self._press(_MOUSE, Escape())
        elif spot is None:
            self.mouse.take(self.frame, self.state, x, y)
        elif spot.gesture in (Gesture.SLIDE, Gesture.SCROLL):
            self.mouse.drop()
            self.mouse.slide(spot, x, y)
        elif isinstance(spot.command, SetNumber):
            self.mouse.drop()
            self._entry = Entry(spot.command)
        else:
            self._press(_MOUSE, spot.command)

    def mouse_drag(self, x: float, y: float) -> None:
        self.mouse.drag(*self._in_units(x, y))

    def mouse_up(self) -> None:
        self.mouse.release()
        self.key_up(_MOUSE)

    def scroll(self, notches: float) -> None:
        self.mouse.scroll(self._shown or self.frame(), self.state.lab, notches)

    def open(self, path: Path) -> None:
        """Start to open a dropped file. Until it is read, or if it is bad, the state stays."""
        self._stop_opening()
        self._opening = BackgroundRead(path)

    def _stop_opening(self) -> None:
        if self._opening is not None:
            self._opening.give_up()
        self._opening = None

    def _finish_opening(self, opening: BackgroundRead) -> None:
        self._opening = None
        if (opened := opening.result()) is None:
            self._opening = opening
            return
        self.state = opened(self.state)
        self._menus.start_with(self.state)
        self._entry = self.mouse.first_row = None
        self.mouse.drop()
        self._held.clear()
        self.tell(self.state.view.notice or f"Opened {plain(opening.path.name)}")

    def _fields(self) -> list[SetNumber]:
        spots = (spot for tile in self.frame().tiles for spot in tile.hotspots)
        return [cast(SetNumber, spot.command) for spot in spots if spot.gesture is Gesture.TYPE]

    def _edit(self, key: str, entry: Entry) -> None:
        if key == "backspace":
            self._entry = entry.erased()
        elif key == "esc":
            self._entry = None
        elif key in ("enter", "tab"):
            self._finish_entry()
            if key == "tab" and entry.command in (fields := self._fields()):
                self._entry = Entry(fields[(fields.index(entry.command) + 1) % len(fields)])

    def _finish_entry(self) -> None:
        entry, self._entry = self._entry, None
        with self._telling_errors():
            if command := entry and entry.finished():
                self.obey(command)

    @contextlib.contextmanager
    def _telling_errors(self) -> Iterator[None]:
        try:
            yield
        except LabError as error:
            self.tell(str(error))

    def _press(self, key: str, command: Command) -> None:
        if not isinstance(command, SaveScreenshot):
            self.mouse.drop()
        if self._notice == _ASK_AGAIN and command != Escape():
            self.age_notice(self.notice_seconds)
        if isinstance(command, HoldTurn):
            self.state.take_over()
            self._held.press(key, command)
        else:
            self._pressed[key] = command
        with self._telling_errors():
            if not self._menus.obey(command, self.state):
                self.obey(command)

    def obey(self, command: Command) -> None:
        match command:
            case StartTyping():
                self._entry = next(map(Entry, self._fields()), None)
            case Escape():
                self._escape()
            case CopyPose():
                self.clipboard.set_clipboard_text(text := copied(self.state.lab))
                self.tell(f"Copied {text}")
            case PastePose():
                self.state.take_over()
                self.tell(paste(self.state.lab, self.clipboard.get_clipboard_text()))
            case OpenFile():
                self.wants_a_file = True
            case ToggleFullScreen():
                self.full_screen = not self.full_screen
            case SaveScreenshot():
                self.tell(f"Saved {plain(self._save_screenshot(self.state))}")
            case _ if not isinstance(command, InputCommand):
                self.tell(self.state.obey(command))

    def _escape(self) -> None:
        if self._opening is not None:
            self._stop_opening()
        elif self.state.view.on_escape is not None:
            self.obey(self.state.view.on_escape)
        elif self._notice == _ASK_AGAIN:
            self.wants_to_quit = True
        elif self._notice:
            self.age_notice(self.notice_seconds)
        elif self.state.guide is not None:
            self.state.leave_tour()
        elif self.full_screen:
            self.full_screen = False
        else:
            self.tell(_ASK_AGAIN)
