"""A craft's path in fixed ticks, and how a three- and a four-gimbal platform follow it."""

import math
from typing import NamedTuple

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import chain_at_latitude
from gimbal_lab.rotations.matrix import matrix_about_axis, matrix_from_rotvec, quat_xyzw_from_matrix
from gimbal_lab.rotations.order import Order
from gimbal_lab.rotations.quaternion import quat_xyzw_from_rotvec, running_product
from gimbal_lab.ui.views.apollo.platform import TICK, Gimbals, hold, platform_error, settled

CRAFT_SPEED = math.radians(45.0)  # per second, on the preset paths


class Moment(NamedTuple):
    """The state of the craft and of both platforms at one tick."""

    craft_xyzw: Array
    rigs: tuple[Gimbals, Gimbals]  # three gimbals, then four

    @classmethod
    def at_rest(cls, order: Order, craft_xyzw: Array) -> "Moment":
        three, four = (settled(order, craft_xyzw, has_spare) for has_spare in (False, True))
        return cls(craft_xyzw, (three, four))


def past_the_pole(order: Order, miss: float, arc: float, lead: float) -> tuple[Array, Array]:
    """Return the starting quaternion and the turns (ticks, 3) of a path that skirts the lock.

    The craft's long axis, which is its outermost axle, sweeps `arc` of a great circle at constant
    speed. After `lead` it passes the lock at a distance of `miss`. All are in radians.
    """
    _, middle, third = order.ring_axes
    closest = chain_at_latitude(order, 0.0, math.pi / 2 - miss, 0.0).matrix
    axis = np.eye(3)[3 - middle - third]
    start = matrix_about_axis(order.ring_axes[0], -0.6) @ closest @ matrix_from_rotvec(-lead * axis)
    ticks = round(arc / (CRAFT_SPEED * TICK))
    return quat_xyzw_from_matrix(start), np.tile(axis * CRAFT_SPEED * TICK, (ticks, 1))


class Flight:
    """A simulated flight. `craft_xyzw`, `rigs` and `errors` have a row per tick, from `start`.

    `turns` (ticks, 3) holds each tick's rotation vector about the craft's own axes. `limit` is the
    motors' top speed in radians per second.
    """

    def __init__(self, order: Order, limit: float, start: Moment, turns: Array) -> None:
        self.order, self.limit, self.start = order, limit, start
        self.turns: Array = np.empty((0, 3))
        self.craft_xyzw = start.craft_xyzw[None]
        self.rigs = [Gimbals(*(np.asarray(value)[None] for value in rig)) for rig in start.rigs]
        self.errors = [platform_error(order, rig.angles, self.craft_xyzw) for rig in self.rigs]
        self.extend(turns)

    def is_same_as(self, other: "Flight") -> bool:
        """Whether the craft takes the same path."""
        path, other_path = self.craft_xyzw, other.craft_xyzw
        return path.shape == other_path.shape and np.allclose(path, other_path)

    def moment(self, tick: int) -> Moment:
        return Moment(self.craft_xyzw[tick], (self.rigs[0].row(tick), self.rigs[1].row(tick)))

    def extend(self, turns: Array) -> None:
        """Simulate one more tick for each row of `turns`."""
        if not len(turns):
            return
        craft = running_product(self.craft_xyzw[-1], quat_xyzw_from_rotvec(turns))
        for i, rig in enumerate(self.rigs):
            further = hold(self.order, rig.row(-1), craft, self.limit, has_spare=i == 1)
            errors = platform_error(self.order, further.angles, craft)
            self.rigs[i] = Gimbals(*map(np.concatenate, zip(rig, further, strict=True)))
            self.errors[i] = np.concatenate([self.errors[i], errors])
        self.turns = np.vstack([self.turns, turns])
        self.craft_xyzw = np.vstack([self.craft_xyzw, craft])

    @property
    def at_rest(self) -> bool:
        return all(np.abs(rig.speeds[-1]).max() < math.radians(0.5) for rig in self.rigs)
