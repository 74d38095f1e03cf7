"""Opening a user's file, whichever kind it is, at once or while the window runs on."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gimbal_lab.errors import LabError
from gimbal_lab.recordings.track import Progress
from gimbal_lab.session.state.deck import Deck, is_deck, read_deck
from gimbal_lab.session.state.screenshot_file import is_png, open_screenshot
from gimbal_lab.session.state.state import State
from gimbal_lab.ui.views.recording.background import Background
from gimbal_lab.ui.views.recording.open_recording import OpenRecording, Source
from gimbal_lab.ui.views.recording.view import Replay

if TYPE_CHECKING:
    from gimbal_lab.ui.views.recording.import_sheet.sheet import ImportSheet

Opened = Callable[[State], State]  # from the state on screen to the one with the file open


def is_screenshot(path: Path) -> bool:
    return is_png(path) or path.suffix.lower() == ".png"


def show_recording(state: State, recording: OpenRecording, track: int | None = None) -> State:
    state.leave_tour()
    state.lab.show(Replay.name)
    assert isinstance(state.view, Replay)
    state.view.insert(recording, recording.leading if track is None else track)
    return state


def show_import_sheet(state: State, sheet: "ImportSheet") -> State:
    """Cancelling the sheet goes back to the view, or to the lesson, that is on screen now."""
    guide = state.guide
    state.leave_tour()
    shown = state.view.name

    def go_back() -> None:
        state.lab.show(shown)
        state.guide = guide

    state.lab.show(Replay.name)
    assert isinstance(state.view, Replay)
    state.view.open_sheet(sheet, go_back if guide or shown != Replay.name else None)
    return state


def read_or_ask(source: Source, progress: Progress) -> "OpenRecording | ImportSheet":
    """Read a recording. For a table that cannot be read as it stands, return an import sheet."""
    try:
        return OpenRecording(source, progress)
    except LabError as error:
        # Late, to start quickly.
        from gimbal_lab.ui.views.recording.import_sheet.sheet import ImportSheet

        return ImportSheet.for_error(source, error, progress)


def is_lesson(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _read(path: Path, progress: Progress) -> Opened:
    if is_screenshot(path):
        return open_screenshot(path).replace
    if is_lesson(path):
        from gimbal_lab.session.tour.library import read_lesson  # late, to start quickly

        lesson = read_lesson(path)

        def teach(state: State) -> State:
            state.start_lesson(lesson, 0)
            return state

        return teach
    read = read_or_ask(Source(path), progress)
    if isinstance(read, OpenRecording):
        return partial(show_recording, recording=read.prepared())
    return partial(show_import_sheet, sheet=read)


def _read_any(paths: tuple[Path, ...], progress: Progress) -> Opened | Deck:
    return read_deck(paths, progress) if is_deck(paths) else _read(paths[0], progress)


class BackgroundRead(Background[Opened | Deck]):
    """Reads a file of any kind, or a deck, while the window runs on."""

    def __init__(self, *paths: Path) -> None:
        super().__init__(paths[0], partial(_read_any, paths))
