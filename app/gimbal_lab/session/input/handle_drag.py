"""Turns a ring, an axle or a lever with the mouse."""

import math

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.session.input.picking import OnHandle
from gimbal_lab.ui.views.base.posed import PosedView

_SNAP, _BREAK_AWAY = math.radians(4.0), math.radians(12.0)  # before and past the lock
_FACE_ON = 0.7  # |cos| of the angle from axle to line of sight, above which a ring faces us
_SHORTEST_ARM, _SUBSTITUTE_ARM = 0.2, 0.45  # distances from the axle, in world units
_STEP = 6.0  # layout units of the pointer's path that are followed at a time
_SEARCH = np.linspace(-1.2, 1.2, 241)  # the turns that are tried, in radians


class HandleDrag:
    """One drag of a handle. Pointer positions are in layout units.

    The grabbed point can only move on a circle about the handle's axle, which the camera sees as an
    ellipse. The pointer's path is cut into short steps. At each, the point slides along the ellipse
    to the nearest local minimum of its distance from the pointer. Taking the local minimum, not the
    global one, stops it from jumping to the far side of a thin ellipse.

    Seen from the side, that would leave the point stuck at the ellipse's end. So once the pointer
    passes the end, the handle turns like a wheel under a hand drawn along its rim: by the distance
    moved over the radius, for the rest of the drag.

    Exact lock would be hard to hit by hand. The handle snaps to it from `_SNAP` away, and stays
    there until the pointer has gone `_BREAK_AWAY` further.
    """

    def __init__(self, view: PosedView, held: OnHandle, x: float, y: float) -> None:
        self._view, (self._lens, self._handle, point) = view, held
        axle, towards_viewer = self._handle.direction, self._lens.axes[2]
        self._facing = abs(float(axle @ towards_viewer))
        self._centre = axle * (point @ axle)
        self._arm = self._usable_arm(point - self._centre, axle)
        self._sideways = np.cross(axle, self._arm)
        self._angle = 0.0  # radians that the grabbed point has turned
        self._pointer = np.array([x, y], dtype=float)
        self._offset = self._on_screen(0.0) - self._pointer
        self._wheel: Array | None = None  # radians for a layout unit to the right and down
        self._pending = 0.0  # radians dragged but not yet applied, because of the snap
        self._snapped = False

    def _usable_arm(self, arm: Array, axle: Array) -> Array:
        """Return the vector from the axle to the grabbed point, or a substitute if it is short.

        A point near the axle hardly moves, so one on the viewer's side is used instead, or one
        above the axle if that points at the viewer.
        """
        size = float(np.linalg.norm(arm))
        if size >= (0.1 if self._facing > _FACE_ON else _SHORTEST_ARM):
            return arm
        near = self._lens.axes[1 if self._facing > _FACE_ON else 2]
        near = near - axle * (near @ axle)
        lengthened: Array = _SUBSTITUTE_ARM * near / np.linalg.norm(near)
        return lengthened

    def _in_world(self, angles: Array | float) -> Array:
        """Return the grabbed point after turns by these angles, shape (..., 3)."""
        turn = np.asarray(angles)[..., None]
        places: Array = self._centre + np.cos(turn) * self._arm + np.sin(turn) * self._sideways
        return places

    def _on_screen(self, angles: Array | float) -> Array:
        return self._lens.project(self._in_world(angles))[..., :2]

    def _turn_towards(self, target: Array) -> float:
        """Return the turn, in radians, to the nearest local minimum of distance from `target`."""
        gaps = np.square(self._on_screen(self._angle + _SEARCH) - target).sum(axis=1).tolist()
        i = len(gaps) // 2
        way = 1 if gaps[i + 1] < gaps[i - 1] else -1
        while 1 < i < len(gaps) - 2 and gaps[i + way] < gaps[i]:
            i += way
        before, here, after = gaps[i - 1 : i + 2]  # refine with a parabola through these three
        shift = (before - after) / (2 * max(before - 2 * here + after, 1e-9))
        return float(_SEARCH[i] + min(max(shift, -1.0), 1.0) * (_SEARCH[1] - _SEARCH[0]))

    def _switch_to_wheel_if_past_end(self, target: Array) -> None:
        """Start to turn as a wheel if `target` is past either end of the ellipse."""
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

    def _follow(self, pointer: Array) -> float:
        """Follow the pointer to its new position, and return the turn that takes, in radians."""
        before, steps = self._angle, math.ceil(min(math.dist(pointer, self._pointer) / _STEP, 60))
        for place in np.linspace(self._pointer, pointer, steps + 1)[1:]:
            if self._wheel is None and self._facing < _FACE_ON:
                self._switch_to_wheel_if_past_end(place + self._offset)
            if self._wheel is None:
                self._angle += self._turn_towards(place + self._offset)
            else:
                self._angle += float(self._wheel @ (place - self._pointer))
            self._pointer = place
        return self._angle - before

    def move(self, x: float, y: float) -> None:
        """Turn the handle after the pointer, snapping to a lock on the way."""
        self._pending += self._follow(np.array([x, y], dtype=float))
        size = abs(self._pending)
        if not size or (self._snapped and size < _BREAK_AWAY):
            return
        to_lock = self._view.to_lock(self._handle.pair, math.copysign(1.0, self._pending))
        self._snapped = to_lock - _SNAP < size < to_lock + _BREAK_AWAY
        angle = math.copysign(to_lock, self._pending) if self._snapped else self._pending
        self._view.turn(tuple(angle * part for part in self._handle.turn))
        self._pending -= angle
