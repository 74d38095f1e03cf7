"""Decisions about time that need no clock of their own."""

import math

from gimbal_lab.graphics.render.space import Finish
from gimbal_lab.graphics.scene.page import DEFAULT_SIZE

FRAME = 1 / 60  # seconds, unless the screen is faster
FINISHES = (Finish(2, True), Finish(2, False), Finish(1.5, False), Finish(1, False))
"""How moving frames may be drawn, from the best down. A picture at rest always gets the first."""

SETTLE = 0.2  # seconds at rest before a picture is drawn again at its best
FADE = 0.3  # seconds in which the better picture then takes over

_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")
_FASTEST_SCREEN = 360.0
_STALL = 0.1
_SLOWEST_FRAME = 0.5
_AFFORDABLE = 0.95 * FRAME
_EASY = 0.4 * FRAME  # so quick that the next better finish should be affordable
_PATIENCE = 8  # slow frames in a row
_FIRST_TRUST = 30  # easy frames in a row


def frame_seconds(screen_rate: float | None) -> float:
    """The time from one moving frame to the next, on a screen that reports this rate in hertz."""
    return 1 / screen_rate if screen_rate and 61 < screen_rate <= _FASTEST_SCREEN else FRAME


def is_software(renderer_name: str) -> bool:
    return any(name in renderer_name.lower() for name in _SOFTWARE)


class StallGuard:
    """Tells a slow machine, whose time all counts, from a stall, which would make a leap."""

    def __init__(self) -> None:
        self._usual = 0.0

    def counted(self, seconds: float) -> float:
        return min(seconds, max(_STALL, min(1.5 * self._usual, _SLOWEST_FRAME)))

    def note_frame(self, gap: float) -> None:
        """Follows slowly, so that one stall does not excuse the next."""
        self._usual += 0.5 * (min(gap, 2 * max(self._usual, _STALL)) - self._usual)


class Quality:
    """Chooses the finish of moving frames from what they cost to draw.

    Cast shadows are given up first, and a software renderer never tries them. Only a window above
    the default size gives up smooth edges. Both come back when frames are quick again.
    """

    def __init__(self, size: tuple[int, int], software: bool) -> None:
        is_large = math.prod(size) > math.prod(DEFAULT_SIZE)
        self._best, self._worst = int(software), len(FINISHES) - 1 if is_large else 1
        self._level = self._best
        self._slow_frames = self._easy_frames = 0
        self._trust = _FIRST_TRUST

    @property
    def finish(self) -> Finish:
        return FINISHES[self._level]

    def note_cost(self, seconds: float) -> None:
        """`seconds` must leave out the wait for the screen's refresh."""
        self._slow_frames = self._slow_frames + 1 if seconds > _AFFORDABLE else 0
        self._easy_frames = self._easy_frames + 1 if seconds < _EASY else 0
        if self._slow_frames >= _PATIENCE and self._level < self._worst:
            self._level, self._slow_frames = self._level + 1, 0
        elif self._easy_frames >= self._trust and self._level > self._best:
            # Each try waits twice as long, so that the picture does not keep changing its look.
            self._level, self._easy_frames, self._trust = self._level - 1, 0, 2 * self._trust
