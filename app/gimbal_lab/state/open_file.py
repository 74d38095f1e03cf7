"""Opening a user's file, whichever kind it is, at once or while the window runs on."""

import threading
from collections.abc import Callable
from pathlib import Path

from gimbal_lab.errors import LabError, plain
from gimbal_lab.recordings.analysis.question import QuestionError
from gimbal_lab.recordings.track import Progress
from gimbal_lab.state.deck import Deck, is_deck, read_deck
from gimbal_lab.state.screenshot_file import is_png, open_screenshot
from gimbal_lab.state.state import State
from gimbal_lab.views.recording.open_recording import OpenRecording, Source
from gimbal_lab.views.recording.view import Replay

Opened = Callable[[State], State]  # from the state on screen to the one with the file open


def is_screenshot(path: Path) -> bool:
    return is_png(path) or path.suffix.lower() == ".png"


def show_recording(state: State, recording: OpenRecording, track: int | None = None) -> State:
    state.leave_tour()
    state.lab.show(Replay.name)
    assert isinstance(state.view, Replay)
    state.view.insert(recording, recording.leading if track is None else track)
    return state


def is_lesson(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _read(path: Path, progress: Progress) -> Opened:
    if is_screenshot(path):
        return open_screenshot(path).replace
    if is_lesson(path):
        from gimbal_lab.tour.library import read_lesson  # late, to start quickly

        lesson = read_lesson(path)

        def teach(state: State) -> State:
            state.start_lesson(lesson, 0)
            return state

        return teach
    recording = OpenRecording(Source(path), progress)
    recording.study(recording.leading)
    return lambda state: show_recording(state, recording)


class BackgroundRead:
    """Reads a file on a thread of its own, which touches nothing that is on screen."""

    def __init__(self, *paths: Path) -> None:
        self.path, self._paths, self.share = paths[0], paths, 0.0
        self._given_up = False
        self._result: Opened | Deck | Exception | None = None
        threading.Thread(target=self._run, daemon=True).start()

    def _progress(self, share: float) -> None:
        if self._given_up:
            raise LabError("Stopped.")
        self.share = share

    def _run(self) -> None:
        try:
            if is_deck(self._paths):
                self._result = read_deck(self._paths, self._progress)
            else:
                self._result = _read(self.path, self._progress)
        except QuestionError as error:
            first = str(error).partition("\n")[0]
            self._result = LabError(f"{first} 'gimbal-lab analyze' lists the ways to read it.")
        except MemoryError:
            self._result = LabError(f"{plain(self.path)} does not fit in memory. Split it.")
        except Exception as error:  # raised again by `result`
            self._result = error

    def give_up(self) -> None:
        self._given_up = True

    def result(self) -> Opened | Deck | None:
        """None until it is done."""
        if isinstance(self._result, Exception):
            raise self._result
        return self._result
