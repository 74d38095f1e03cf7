"""Two ways: one pose by intrinsic and by extrinsic turns, or read as active and as passive."""

from collections.abc import Sequence

import numpy as np

from gimbal_lab.commands.held_keys import Turn
from gimbal_lab.commands.kinds import NextExample, NextRings, PickExample, SetAngle, ViewCommand
from gimbal_lab.controllers.mobility import Mobility
from gimbal_lab.fields import Fields, Json
from gimbal_lab.models import marks, rig, shapes
from gimbal_lab.rotations.arrays import Array, triple
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.matrix import turn_between
from gimbal_lab.rotations.order import AXIS_LETTERS
from gimbal_lab.scene.frame import Tile, placed
from gimbal_lab.scene.geometry import Mesh
from gimbal_lab.scene.ink import AXIS_INKS, Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.base.posed import RIG_COMMANDS, ChainView
from gimbal_lab.views.base.report import panel_report
from gimbal_lab.views.base.settings import Settings
from gimbal_lab.views.base.timed import TIMELINE_COMMANDS, TimedView
from gimbal_lab.views.turn_by_turn.leg_list import leg_list, leg_name
from gimbal_lab.views.turn_by_turn.legs import BOUNDS, Leg, current_leg, pose_along
from gimbal_lab.widgets.angle_controls import adjusted, angle_controls
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import Panel
from gimbal_lab.widgets.sidebar import Sidebar
from gimbal_lab.widgets.timeline import TimelineLayout
from gimbal_lab.widgets.words import degrees, point

_START = (-35.0, -40.0, 60.0)
_SIZE = 0.8  # of the body
_POINT = np.array([1.0, 0.0, 0.0])
_AXES = Mesh(shapes.triad, (0.0, BOUNDS, 0.011))


class TwoWays(TimedView, ChainView):
    name = "two-ways"
    title = "Two ways"
    tabbed = False
    about = "intrinsic and extrinsic turns"
    commands = RIG_COMMANDS - {NextRings} | TIMELINE_COMMANDS | {NextExample}

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.passive = False
        self.reset()

    @property
    def seconds(self) -> float:
        return 7.5

    def reset(self) -> None:
        self.set_angles(np.radians(_START).tolist())
        self.seek(0.5)

    def set_angles(self, angles: Sequence[float]) -> None:
        self.chain = self.chain_of(angles).turned((0.0, 0.0, 0.0))

    def turn(self, angles: Turn) -> None:
        self.chain = self.chain.turned(triple(angles))

    def reorder(self) -> None:
        self.chain = self.chain.in_order(self.order)

    def chains(self) -> list[Chain]:
        return [self.chain]

    def obey(self, command: ViewCommand) -> str | None:
        match command:
            case SetAngle():
                self.set_angles(adjusted(self.chain, command).angles)
            case NextExample():
                self.passive = not self.passive
            case PickExample(index):
                self.passive = index % 2 == 1
        return super().obey(command)

    def save(self) -> Json:
        return super().save() | {"angles": list(self.chain.angles), "passive": self.passive}

    def load(self, fields: Fields) -> None:
        super().load(fields)
        self.set_angles(fields.angles("angles"))
        self.passive = fields.flag("passive")

    @property
    def _legs(self) -> list[Leg]:
        """The product's factors, from left to right."""
        return [Leg(self.order.axes[i], self.chain.angles[i]) for i in self.order.nesting]

    def _poses(self) -> dict[str, Array]:
        intrinsic = pose_along(self._legs, self.at, moving_axes=True)
        if self.passive:
            return {"active": intrinsic, "passive": intrinsic.T}
        extrinsic = pose_along(self._legs[::-1], self.at, moving_axes=False)
        return {"intrinsic": intrinsic, "extrinsic": extrinsic}

    def report(self) -> list[Json]:
        return [panel_report(name, pose, Mobility(3), None) for name, pose in self._poses().items()]

    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        side, legs, now = Sidebar(area, live, always=True), self._legs, current_leg(3, self.at)
        stage, (left, right) = (
            TimelineLayout(side.rest, live, charted=False),
            self._poses().values(),
        )
        if self.passive:
            side.story(
                "Active and passive",
                "R turns the point and leaves the axes. Turn the axes by R instead, and the "
                "point's new coordinates come from R's transpose.",
                lines=4,
            )
            self._point(stage.left, "Active: the point turns", np.eye(3), left @ _POINT)
            self._point(stage.right, "Passive: the axes turn", left, _POINT)
        else:
            side.story(
                "Two ways to one pose",
                "Turns about the body's moving axes end where the same turns, in reverse order, "
                "do about the fixed axes. Press Space.",
                lines=4,
            )
            self._body(stage.left, "Intrinsic", legs, left, moving_axes=True)
            self._body(stage.right, "Extrinsic", legs[::-1], right, moving_axes=False)
        angle_controls(side, "Angles", self.chain, self.look, live)
        if not self.passive:
            notes = [f"on the right: {leg_name(leg)}" for leg in reversed(legs)]
            leg_list(side, "Turns, on the left", legs, notes, now)
            side.table("Now", [("Angle between the two", degrees(turn_between(left, right)))])
        other = "intrinsic and extrinsic" if self.passive else "active and passive"
        side.buttons([(NextExample(), other)], live)
        return stage.tiles((), self.at, f"turn {now + 1} of 3", live) + side.tiles()

    def _body(
        self, panel: Panel, way: str, legs: list[Leg], pose: Array, moving_axes: bool
    ) -> None:
        axis, angle = legs[current_leg(3, self.at)]
        direction = (pose if moving_axes else np.eye(3))[:, axis]
        items = [
            placed(rig.body(self.look), _SIZE * pose),
            marks.pointer(direction, 0.8, AXIS_INKS[axis], through=True),
            marks.fixed_axes(),
            marks.ghost(self.look, _SIZE * self.chain.matrix),
        ]
        panel.show(self.settings.camera, self.look, items, BOUNDS)
        letters, whose = (AXIS_LETTERS[leg.axis] for leg in legs), ("fixed", "moving")[moving_axes]
        panel.heading(f"{way} {''.join(letters)}: {whose} axes")
        about = "the body's own" if moving_axes else "the world's"
        panel.footer(f"{degrees(angle, 0)} about {about} {AXIS_LETTERS[axis]}", "", AXIS_INKS[axis])

    def _point(self, panel: Panel, title: str, axes: Array, place: Array) -> None:
        items = [placed(_AXES, axes), marks.pointer(place, 0.75, Ink.TEXT)]
        drops = np.cumsum(np.vstack([np.zeros(3), (axes * (axes.T @ place)).T]), axis=0)
        steps = [marks.trail(0.75 * drops[i : i + 2], AXIS_INKS[i], 4.0) for i in range(3)]
        panel.show(self.settings.camera, self.look, [*items, *steps], BOUNDS)
        panel.heading(title)
        panel.footer(f"the point reads {point(axes.T @ place)}", "", Ink.TEXT)
