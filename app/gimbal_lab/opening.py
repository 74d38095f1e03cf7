"""Opening a user's file, whichever kind it is, at once or while the window runs on."""

import threading
from pathlib import Path

from gimbal_lab.errors import LabError, plain
from gimbal_lab.lab import Lab
from gimbal_lab.stored import is_png, open_screenshot
from gimbal_lab.views.parts.tape import Source, Tape
from gimbal_lab.views.recording import Replay


def is_screenshot(path: Path) -> bool:
    return is_png(path) or path.suffix.lower() == ".png"


def show_tape(lab: Lab, tape: Tape, track: int = 0) -> None:
    lab.leave_tour()
    lab.show(Replay.name)
    assert isinstance(lab.view, Replay)
    lab.view.insert(tape, track)


class Opening:
    """Reads a file on a thread of its own, which touches nothing that is on screen."""

    def __init__(self, path: Path) -> None:
        self.path, self.share = path, 0.0
        self._given_up = False
        self._result: Lab | Tape | Exception | None = None
        self._thread = threading.Thread(target=self._read, daemon=True)
        self._thread.start()

    def _progress(self, share: float) -> None:
        if self._given_up:
            raise LabError("Stopped.")
        self.share = share

    def _read(self) -> None:
        try:
            if is_screenshot(self.path):
                self._result = open_screenshot(self.path)
            else:
                tape = Tape(Source(self.path), self._progress)
                tape.study(0)
                self._result = tape
        except MemoryError:
            self._result = LabError(f"{plain(self.path)} does not fit in memory. Split it.")
        except Exception as error:  # raised again by `result`
            self._result = error

    def give_up(self) -> None:
        self._given_up = True

    def result(self) -> Lab | Tape | None:
        """None until it is done."""
        if isinstance(self._result, Exception):
            raise self._result
        return self._result
