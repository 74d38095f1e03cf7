"""Turning a body by hand, as a trackball is turned."""

import math

import numpy as np

from gimbal_lab.controllers.pursuit import Pull
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.session.input.picking import OnBody
from gimbal_lab.ui.views.base.posed import PosedView

_AFTERWARDS = 1.2  # seconds for which a body that was let go may still catch up


class BodyDrag:
    def __init__(self, view: PosedView, held: OnBody, x: float, y: float) -> None:
        self._pull, (self._lens, self._radius), self._last = Pull(view.bodies), held, (x, y)
        self._left = math.inf  # seconds

    @property
    def moving(self) -> bool:
        return not self._pull.resting and self._left > 0

    @property
    def ghosts(self) -> tuple[Array | None, ...]:
        return self._pull.ghosts if self.moving or self._left == math.inf else ()

    def move(self, x: float, y: float) -> None:
        right, down = np.subtract((x, y), self._last) / (self._radius * self._lens.unit)
        self._last = x, y
        sense = -1 if self._lens.world.mirrored else 1
        self._pull.turn(sense * (down * self._lens.axes[0] + right * self._lens.axes[1]))

    def let_go(self) -> None:
        self._left = _AFTERWARDS

    def advance(self, seconds: float) -> None:
        if self.moving:
            self._pull.advance(seconds)
            self._left -= seconds
