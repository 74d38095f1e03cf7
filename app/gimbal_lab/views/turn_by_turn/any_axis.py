"""Any axis: a turn about a slanted axis, as five turns about Z and X, and as one quaternion."""

import math
from collections.abc import Sequence

import numpy as np

from gimbal_lab.commands.held_keys import Turn
from gimbal_lab.commands.kinds import GoToLock, HoldTurn, NextModel, NextUp, SetNumber, ViewCommand
from gimbal_lab.controllers.mobility import Mobility
from gimbal_lab.controllers.pursuit import Body
from gimbal_lab.fields import Fields, Json
from gimbal_lab.models import marks, rig
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import LOCKED
from gimbal_lab.rotations.matrix import axis_turn, matrix_from_quat_xyzw
from gimbal_lab.rotations.planes import in_planes
from gimbal_lab.rotations.quaternion import conjugate, multiply, quat_xyzw_from_axis_angle
from gimbal_lab.scene.frame import Solid, Tile, Wires, placed
from gimbal_lab.scene.ink import Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.base.posed import PosedView
from gimbal_lab.views.base.report import panel_report
from gimbal_lab.views.base.settings import Settings
from gimbal_lab.views.base.timed import TIMELINE_COMMANDS, TimedView
from gimbal_lab.views.turn_by_turn.leg_list import leg_list
from gimbal_lab.views.turn_by_turn.legs import (
    BOUNDS,
    axis_from,
    current_leg,
    five_turns,
    pose_along,
)
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import Panel
from gimbal_lab.widgets.sidebar import Setting, Sidebar
from gimbal_lab.widgets.timeline import TimelineLayout
from gimbal_lab.widgets.words import degrees, point

_START = (-40.0, 70.0, 120.0)
_LABELS = ("Swing  A/D", "Tilt  W/S", "Angle  Q/E")
_PURPOSES = (
    "swings it into the YZ plane",
    "tips it onto Z",
    "the turn itself",
    "tips it back",
    "swings it back",
)
_POINT = np.array([1.0, 0.0, 0.0, 0.0])  # as a quaternion
_ORBIT = 0.72


class SetSwing(SetNumber):
    name, span = "swing", (-180.0, 180.0)


class SetTilt(SetNumber):
    name, span = "tilt", (0.0, 180.0)


class SetTurn(SetNumber):
    name, span = "turn angle", (-180.0, 180.0)


_SETTERS = (SetSwing, SetTilt, SetTurn)


class AnyAxis(TimedView, PosedView):
    name = "any-axis"
    title = "Any axis"
    tabbed = False
    about = "five turns, or one quaternion"
    commands = TIMELINE_COMMANDS | {HoldTurn, GoToLock, NextModel, NextUp}

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.reset()

    @property
    def seconds(self) -> float:
        return 10.0

    @property
    def convention(self) -> str:
        return "Fixed axes"

    def reset(self) -> None:
        self.set_angles(np.radians(_START).tolist())
        self.seek(0.5)

    def set_angles(self, angles: Sequence[float]) -> None:
        swing, tilt, angle = self.chain_of(angles).angles
        tilt = min(max(tilt, 0.0), math.pi)
        self.angles = (math.remainder(swing, math.tau), tilt, math.remainder(angle, math.tau))

    def turn(self, angles: Turn) -> None:
        self.set_angles(np.add(self.angles, (angles[1], angles[0], angles[2])).tolist())

    @property
    def own_angles(self) -> tuple[float, ...]:
        return self.angles

    def bodies(self) -> list[Body]:
        """A drag moves the axis."""

        def frame() -> Array:
            return axis_turn(2, -self.angles[0]) @ axis_turn(0, -self.angles[1])

        def planes() -> Array:
            return in_planes(-np.column_stack([frame()[:, 0], np.eye(3)[2]]))

        return [Body(frame, planes, lambda angles: self.turn((*angles, 0.0)))]

    def lock_turn(self) -> Turn:
        return math.pi * round(self.angles[1] / math.pi) - self.angles[1], 0.0, 0.0

    def obey(self, command: ViewCommand) -> str | None:
        if isinstance(command, _SETTERS):
            value, pairs = math.radians(command.checked()), zip(_SETTERS, self.angles, strict=True)
            self.set_angles([value if isinstance(command, kind) else old for kind, old in pairs])
        return super().obey(command)

    def save(self) -> Json:
        return super().save() | {"angles": list(self.angles)}

    def load(self, fields: Fields) -> None:
        super().load(fields)
        self.set_angles(fields.angles("angles"))

    @property
    def _axis(self) -> Array:
        return axis_from(*self.angles[:2])

    def _now(self) -> tuple[Array, Array]:
        """The pose of the five turns, and the quaternion of the one."""
        pose = pose_along(five_turns(*self.angles), self.at, moving_axes=False)
        return pose, quat_xyzw_from_axis_angle(self._axis, self.at * self.angles[2])

    def report(self) -> list[Json]:
        (pose, quat), off_z = self._now(), abs(self.lock_turn()[0])
        return [
            panel_report("five-turns", pose, Mobility(3), None)
            | {"lock_distance_deg": math.degrees(off_z), "point": pose[:, 0].tolist()},
            panel_report("one-turn", matrix_from_quat_xyzw(quat), Mobility(3), None)
            | {"point": _sandwich(quat).tolist()},
        ]

    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        side, (pose, quat), axis = Sidebar(area, live, always=True), self._now(), self._axis
        on_z, now = abs(self.lock_turn()[0]) < LOCKED, current_leg(5, self.at)
        text = "Five turns about Z and X make one about the long arrow. A quaternion needs one."
        if on_z:
            text = "Along Z the axis has no swing. Any first turn will do: the last one undoes it."
        side.story("The swing is undefined" if on_z else "A turn about any axis", text, on_z, 3)
        rows = zip(_LABELS, _SETTERS, self.angles, strict=True)
        side.settings(
            [Setting(label, kind(), math.degrees(a), degrees(a, 0)) for label, kind, a in rows],
            live,
        )
        leg_list(side, "What each turn does to the axis", five_turns(*self.angles), _PURPOSES, now)
        side.table("Now", [("Axis", point(axis)), ("q as w, x, y, z", point(np.roll(quat, 1)))])

        stage = TimelineLayout(side.rest, live, charted=False)
        self._show(stage.left, "Five turns about Z and X", pose, pose @ axis, pose[:, 0])
        arc = quat_xyzw_from_axis_angle(axis, np.linspace(0, self.at * self.angles[2], 25))
        turned = matrix_from_quat_xyzw(quat)
        self._show(stage.right, "One turn: q·p·q⁻¹", turned, axis, _sandwich(arc))
        return stage.tiles((), self.at, f"turn {now + 1} of 5", live) + side.tiles()

    def _show(self, panel: Panel, title: str, pose: Array, axis: Array, path: Array) -> None:
        """The last row of `path` is where the point is."""
        path = np.atleast_2d(path)
        items: list[Solid | Wires] = [
            placed(rig.body(self.look), 0.7 * pose),
            marks.pointer(axis, 0.95, Ink.TEXT, through=True),
            marks.pointer(path[-1], _ORBIT, Ink.STEEL),
            marks.fixed_axes(),
            marks.trail(_ORBIT * path, Ink.STEEL),
        ]
        panel.show(self.settings.camera, self.look, items, BOUNDS)
        panel.heading(title)
        panel.footer(f"p = {point(_POINT[:3])} is now {point(path[-1])}", "")


def _sandwich(quat_xyzw: Array) -> Array:
    """q·p·q⁻¹. The inverse of a unit quaternion is its conjugate."""
    return multiply(multiply(quat_xyzw, _POINT), conjugate(quat_xyzw))[..., :3]
