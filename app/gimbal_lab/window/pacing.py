"""Decisions about time that need no clock of their own."""

FRAME = 1 / 60
SETTLE = 0.06  # seconds without a change before a picture is anti-aliased

_STALL = 0.1
_SLOWEST_FRAME = 0.5
_AFFORDABLE = 0.6 * FRAME
_PATIENCE = 5


class StallGuard:
    """Tells a slow machine, whose time all counts, from a stall, which would make a leap."""

    def __init__(self) -> None:
        self._usual = 0.0

    def counted(self, seconds: float) -> float:
        return min(seconds, max(_STALL, min(1.5 * self._usual, _SLOWEST_FRAME)))

    def note_frame(self, gap: float) -> None:
        """Follows slowly, so that one stall does not excuse the next."""
        self._usual += 0.5 * (min(gap, 2 * max(self._usual, _STALL)) - self._usual)


class Smoothing:
    """Whether moving frames are anti-aliased: on a GPU, for as long as it keeps up."""

    def __init__(self, is_software: bool) -> None:
        self._allowed = not is_software
        self._slow_frames = 0

    @property
    def wanted(self) -> bool:
        return self._allowed and self._slow_frames < _PATIENCE

    def note_cost(self, seconds: float) -> None:
        if self.wanted:
            self._slow_frames = self._slow_frames + 1 if seconds > _AFFORDABLE else 0

    def reconsider(self) -> None:
        self._slow_frames = 0
