"""Turning a ring, an axle or a lever by hand."""

import math

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.session.input.picking import OnHandle
from gimbal_lab.ui.views.base.posed import PosedView

CATCH, LET_GO = math.radians(4.0), math.radians(12.0)  # from the lock
_FACE_ON = 0.7  # how much of the axle points at the viewer
_LEAST_ARM, _SPARE_ARM = 0.2, 0.45  # a place nearer to its axle than the one is given the other
_STEP = 6.0  # layout units of the hand's path at a time
_SEARCH = np.linspace(-1.2, 1.2, 241)  # radians round the held place


class HandleDrag:
    """The place that was taken hold of stays as close to the hand as its circle allows.

    Unless the axle points at the viewer, that circle is seen as a thin ellipse. Once the hand has
    gone past its end, the handle turns on as a wheel does under a hand drawn along its rim.
    """

    def __init__(self, view: PosedView, held: OnHandle, x: float, y: float) -> None:
        self._view, (self._lens, self._handle, point) = view, held
        axle, towards_viewer = self._handle.direction, self._lens.axes[2]
        self._facing = abs(float(axle @ towards_viewer))
        self._centre = axle * (point @ axle)
        self._arm = self._arm_to(point - self._centre, axle)
        self._sideways = np.cross(axle, self._arm)
        self._angle = 0.0  # through which the held place has gone
        self._hand = np.array([x, y], dtype=float)
        self._offset = self._seen(0.0) - self._hand
        self._wheel: Array | None = None  # radians for a layout unit to the right and down
        self._owed, self._caught = 0.0, False

    def _arm_to(self, arm: Array, axle: Array) -> Array:
        """On or near the axle nothing moves, so the side towards the viewer is held instead."""
        size = float(np.linalg.norm(arm))
        if size >= (0.1 if self._facing > _FACE_ON else _LEAST_ARM):
            return arm
        near = self._lens.axes[1 if self._facing > _FACE_ON else 2]
        near = near - axle * (near @ axle)
        lengthened: Array = _SPARE_ARM * near / np.linalg.norm(near)
        return lengthened

    def _places(self, angles: Array | float) -> Array:
        turn = np.asarray(angles)[..., None]
        places: Array = self._centre + np.cos(turn) * self._arm + np.sin(turn) * self._sideways
        return places

    def _seen(self, angles: Array | float) -> Array:
        return self._lens.project(self._places(angles))[..., :2]

    def _nearest(self, target: Array) -> float:
        """The turn, from where it is now, that takes the held place downhill to the target."""
        gaps = np.square(self._seen(self._angle + _SEARCH) - target).sum(axis=1).tolist()
        i = len(gaps) // 2
        way = 1 if gaps[i + 1] < gaps[i - 1] else -1
        while 1 < i < len(gaps) - 2 and gaps[i + way] < gaps[i]:
            i += way
        before, here, after = gaps[i - 1 : i + 2]  # the lowest point of a parabola through them
        shift = (before - after) / (2 * max(before - 2 * here + after, 1e-9))
        return float(_SEARCH[i] + min(max(shift, -1.0), 1.0) * (_SEARCH[1] - _SEARCH[0]))

    def _leaves_ellipse(self, target: Array) -> None:
        """Start to turn as a wheel, if the target is past either end."""
        axle, lens = self._handle.direction, self._lens
        along = lens.axes[:2] @ np.cross(axle, lens.axes[2]) * (1, -1)  # as the near side moves
        along /= np.linalg.norm(along)
        radius = float(np.linalg.norm(self._arm)) * lens.unit
        reached = float(along @ (target - lens.project(self._centre)[:2])) / radius
        if abs(reached) > 0.93 + 0.6 * self._facing:
            level = lens.axes[2] - axle * (axle @ lens.axes[2])
            began_behind = self._arm @ level < -0.25 * np.linalg.norm(self._arm)
            circled = abs(self._angle) > 2.5
            self._wheel = along / radius * (-1 if began_behind and not circled else 1)

    def _swept(self, hand: Array) -> float:
        before, steps = self._angle, math.ceil(min(math.dist(hand, self._hand) / _STEP, 60))
        for place in np.linspace(self._hand, hand, steps + 1)[1:]:
            if self._wheel is None and self._facing < _FACE_ON:
                self._leaves_ellipse(place + self._offset)
            if self._wheel is None:
                self._angle += self._nearest(place + self._offset)
            else:
                self._angle += float(self._wheel @ (place - self._hand))
            self._hand = place
        return self._angle - before

    def move(self, x: float, y: float) -> None:
        self._owed += self._swept(np.array([x, y], dtype=float))
        size = abs(self._owed)
        if not size or (self._caught and size < LET_GO):
            return
        to_lock = self._view.to_lock(self._handle.pair, math.copysign(1.0, self._owed))
        self._caught = to_lock - CATCH < size < to_lock + LET_GO
        angle = math.copysign(to_lock, self._owed) if self._caught else self._owed
        self._view.turn(tuple(angle * part for part in self._handle.turn))
        self._owed -= angle
