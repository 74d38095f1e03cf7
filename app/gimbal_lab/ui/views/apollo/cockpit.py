"""Flying a craft by the keys: turns and passing time become the ticks of a flight."""

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.ui.views.apollo.flight import Flight
from gimbal_lab.ui.views.apollo.platform import TICK

MOST_TICKS = 720
"""A longer flight starts afresh from its last moment, as an oscilloscope's trace does."""


class Cockpit:
    """Buffers the user's turns, and feeds them to the simulation in fixed ticks."""

    def __init__(self) -> None:
        self.owed: Array = np.zeros(3)
        """The rotation vector that the keys have asked for and no tick has flown yet."""
        self._seconds = 0.0

    def fly(self, flight: Flight, seconds: float, finish: bool = False) -> Flight:
        """Return the flight extended by `seconds`. With `finish`, fly all that is owed."""
        self._seconds += seconds
        ticks = max(int(self._seconds / TICK + 1e-6), finish and bool(self.owed.any()))
        if not ticks:
            return flight
        # Keep back the share for the time left over, so that any frame rate gives one speed.
        step = self.owed * (1 / ticks if finish else min(TICK / self._seconds, 1 / ticks))
        self.owed, self._seconds = self.owed - ticks * step, max(self._seconds - ticks * TICK, 0.0)
        if np.abs(self.owed).max() < 1e-6:
            step, self.owed = step + self.owed / ticks, np.zeros(3)
        while ticks:
            if len(flight.turns) >= MOST_TICKS:
                flight = Flight(flight.order, flight.limit, flight.moment(-1), flight.turns[:0])
            count = min(ticks, MOST_TICKS - len(flight.turns))
            flight.extend(np.tile(step, (count, 1)))
            ticks -= count
        return flight
