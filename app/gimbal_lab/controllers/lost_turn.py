"""Asking a controller for the one turn that a locked gimbal cannot make."""

import math
from typing import NamedTuple

import numpy as np

from gimbal_lab.controllers.euler import AngleController
from gimbal_lab.controllers.protocol import Controller
from gimbal_lab.controllers.pursuit import controller_body, pursue
from gimbal_lab.fields import Fields, Json
from gimbal_lab.rotations.arrays import Array, Triple, triple
from gimbal_lab.rotations.chain import ON_LOCK, Chain
from gimbal_lab.rotations.euler import alternative_euler, wrap
from gimbal_lab.rotations.matrix import vector_turn

FULL_REQUEST = math.radians(25.0)  # a held key or a drag rests here, as it does on a lock
REQUEST_SPEED = math.radians(30.0)  # a second: slow enough to watch the rings whirl
_STEP = 0.1  # radians at a time, for a controller that is steered


class LostTurn(NamedTuple):
    """A request to turn about the axis that a chain had lost, or nearly lost, when it began."""

    start: Chain
    asked: float = 0.0  # radians so far

    @property
    def axis(self) -> Array:
        """In the world. It stays as it was at the start, however the rings move."""
        return self.start.lost_axis

    def wanted(self, pose: Array) -> Array:
        """Where a body that has refused all of the request should be."""
        return vector_turn(self.asked * self.axis) @ pose

    def whirl(self, chain: Chain) -> float:
        """The larger of the turns that the outer and inner rings have made since the start."""
        return float(np.abs(wrap(np.subtract(chain.angles, self.start.angles)))[::2].max())

    def to_full(self, direction: float) -> float:
        """How much more can be asked that way before the request rests; infinite if past it."""
        room = FULL_REQUEST - math.copysign(1.0, direction) * self.asked
        return room if room > ON_LOCK else math.inf

    def save(self) -> Json:
        return {"start": list(self.start.angles), "asked": self.asked}

    @classmethod
    def load(cls, fields: Fields, chain: Chain) -> "LostTurn":
        """`chain` gives the order."""
        return cls(Chain(chain.order, fields.angles("start")), fields.number("asked"))


def refuses(chain: Chain, axis: Array) -> bool:
    return chain.locked and abs(float(chain.lost_axis @ axis)) > 0.999


def chain_turned_about(chain: Chain, axis: Array, angle: float) -> Chain:
    """The ring angles after the body has turned about a world axis; unchanged if it cannot.

    A pose has two sets of angles. The rings reach the one on their own side of the lock.
    """
    if refuses(chain, axis) or not angle:
        return chain
    found = Chain.from_matrix(chain.order, vector_turn(angle * axis) @ chain.matrix)
    side = math.sin if chain.order.repeats else math.cos
    if side(found.angles[1]) * side(chain.angles[1]) >= 0:
        return found
    other: Triple = triple(alternative_euler(found.angles, chain.order))
    return Chain(chain.order, other)


def turn_about(controller: Controller, axis: Array, angle: float) -> None:
    """Turn any controller's body about a world axis, as far as its own keys can."""
    if isinstance(controller, AngleController):
        controller.chain = chain_turned_about(controller.chain, axis, angle)
        return
    body, start, angle = (
        controller_body(controller),
        controller.matrix(),
        math.remainder(angle, math.tau),
    )
    steps = math.ceil(abs(angle) / _STEP)
    for step in range(1, steps + 1):
        wanted = vector_turn(axis * angle * step / steps) @ start
        any(pursue(body, wanted, 1.0) for _ in range(8))
