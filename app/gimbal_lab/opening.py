"""Opening a user's file, whichever kind it is, at once or while the window runs on."""

import threading
from collections.abc import Callable
from pathlib import Path

from gimbal_lab.errors import LabError, plain
from gimbal_lab.lab import Lab
from gimbal_lab.recordings.track import Progress
from gimbal_lab.stored import is_png, open_screenshot
from gimbal_lab.views.parts.tape import Source, Tape
from gimbal_lab.views.recording import Replay

Opened = Callable[[Lab], Lab]  # from the state on screen to the one with the file open


def is_screenshot(path: Path) -> bool:
    return is_png(path) or path.suffix.lower() == ".png"


def show_tape(lab: Lab, tape: Tape, track: int = 0) -> Lab:
    lab.leave_tour()
    lab.show(Replay.name)
    assert isinstance(lab.view, Replay)
    lab.view.insert(tape, track)
    return lab


def is_lesson(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _read(path: Path, progress: Progress) -> Opened:
    if is_screenshot(path):
        stored = open_screenshot(path)

        def restore(lab: Lab) -> Lab:
            stored.inherit(lab)
            stored.page = lab.page
            return stored

        return restore
    if is_lesson(path):
        from gimbal_lab.tour.guide import start_lesson
        from gimbal_lab.tour.library import read_lesson

        lesson = read_lesson(path)

        def teach(lab: Lab) -> Lab:
            start_lesson(lab, lesson, 0, moving=True)
            return lab

        return teach
    tape = Tape(Source(path), progress)
    tape.study(0)
    return lambda lab: show_tape(lab, tape)


class Opening:
    """Reads a file on a thread of its own, which touches nothing that is on screen."""

    def __init__(self, path: Path) -> None:
        self.path, self.share = path, 0.0
        self._given_up = False
        self._result: Opened | Exception | None = None
        threading.Thread(target=self._run, daemon=True).start()

    def _progress(self, share: float) -> None:
        if self._given_up:
            raise LabError("Stopped.")
        self.share = share

    def _run(self) -> None:
        try:
            self._result = _read(self.path, self._progress)
        except MemoryError:
            self._result = LabError(f"{plain(self.path)} does not fit in memory. Split it.")
        except Exception as error:  # raised again by `result`
            self._result = error

    def give_up(self) -> None:
        self._given_up = True

    def result(self) -> Opened | None:
        """None until it is done."""
        if isinstance(self._result, Exception):
            raise self._result
        return self._result
