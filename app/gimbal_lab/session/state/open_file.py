"""Opens a user's file: a screenshot, a lesson, a recording or a deck."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gimbal_lab.errors import LabError
from gimbal_lab.recordings.formats.bag_folder import is_bag_folder
from gimbal_lab.recordings.track import Progress
from gimbal_lab.session.state.deck import Deck, is_deck, read_deck
from gimbal_lab.session.state.screenshot_file import is_png, open_screenshot
from gimbal_lab.session.state.state import State
from gimbal_lab.ui.views.recording.background import Background
from gimbal_lab.ui.views.recording.open_recording import OpenRecording, Source
from gimbal_lab.ui.views.recording.view import Replay

if TYPE_CHECKING:
    from gimbal_lab.ui.views.recording.import_sheet.sheet import ImportSheet

# A file that has been read. Given the state on screen, it returns the state with the file open.
# Reading can thus run in another thread, and only this last step touches the state.
Opened = Callable[[State], State]


def is_screenshot(path: Path) -> bool:
    if is_bag_folder(path):
        return False
    return is_png(path) or path.suffix.lower() == ".png"


def show_recording(state: State, recording: OpenRecording, track: int | None = None) -> State:
    """Switch `state` to the recording, and return it. None picks the leading track."""
    state.leave_tour()
    state.lab.show(Replay.name)
    assert isinstance(state.view, Replay)
    state.view.insert(recording, recording.leading if track is None else track)
    return state


def show_import_sheet(state: State, sheet: "ImportSheet") -> State:
    """Switch `state` to the sheet that asks how to read a table, and return it.

    Cancelling the sheet goes back to the view, or to the lesson, that is on screen now.
    """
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
        # Imported here to keep start-up fast.
        from gimbal_lab.ui.views.recording.import_sheet.sheet import ImportSheet

        return ImportSheet.for_error(source, error, progress)


def is_lesson(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _read(path: Path, progress: Progress) -> Opened:
    if is_screenshot(path):
        return open_screenshot(path).replace
    if is_lesson(path):
        from gimbal_lab.session.tour.library import read_lesson  # here to keep start-up fast

        lesson = read_lesson(path)

        def start_lesson(state: State) -> State:
            state.start_lesson(lesson, 0)
            return state

        return start_lesson
    read = read_or_ask(Source(path), progress)
    if isinstance(read, OpenRecording):
        return partial(show_recording, recording=read.prepared())
    return partial(show_import_sheet, sheet=read)


def _read_any(paths: tuple[Path, ...], progress: Progress) -> Opened | Deck:
    return read_deck(paths, progress) if is_deck(paths) else _read(paths[0], progress)


class BackgroundRead(Background[Opened | Deck]):
    """Reads a file of any kind, or a deck, in a thread, so that the window stays responsive."""

    def __init__(self, *paths: Path) -> None:
        super().__init__(paths[0], partial(_read_any, paths))
