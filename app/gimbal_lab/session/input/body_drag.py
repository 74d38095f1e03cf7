"""Turns a body with the mouse, as a trackball is turned."""

import math

import numpy as np

from gimbal_lab.controllers.pursuit import Pull
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.session.input.picking import OnBody
from gimbal_lab.ui.views.base.posed import PosedView

_CATCH_UP_SECONDS = 1.2  # how long a body may go on moving after it is let go


class BodyDrag:
    """One drag of a body.

    The pointer turns a target pose about the screen's axes, by one radian for each body radius that
    it moves. Every controller then pursues that target with the turns that it has, so one that is
    near lock falls behind.
    """

    def __init__(self, view: PosedView, held: OnBody, x: float, y: float) -> None:
        self._pull, (self._lens, self._radius), self._last = Pull(view.bodies), held, (x, y)
        self._seconds_left = math.inf  # until it is let go

    @property
    def moving(self) -> bool:
        return not self._pull.resting and self._seconds_left > 0

    @property
    def ghosts(self) -> tuple[Array | None, ...]:
        """The target pose of each body that lags, as a 3×3 matrix, and None for the others."""
        return self._pull.ghosts if self.moving or self._seconds_left == math.inf else ()

    def move(self, x: float, y: float) -> None:
        right, down = np.subtract((x, y), self._last) / (self._radius * self._lens.unit)
        self._last = x, y
        sense = -1 if self._lens.world.mirrored else 1
        self._pull.turn(sense * (down * self._lens.axes[0] + right * self._lens.axes[1]))

    def let_go(self) -> None:
        self._seconds_left = _CATCH_UP_SECONDS

    def advance(self, seconds: float) -> None:
        if self.moving:
            self._pull.advance(seconds)
            self._seconds_left -= seconds
