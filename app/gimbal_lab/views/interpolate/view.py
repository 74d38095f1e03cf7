"""Interpolate: from one keyframe to another, by blending three angles and by slerp."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gimbal_lab.controllers.mobility import Mobility
from gimbal_lab.fields import Json
from gimbal_lab.models import marks, rig
from gimbal_lab.rotations.arrays import Array, triple
from gimbal_lab.rotations.chain import NEAR_LOCK, Chain
from gimbal_lab.rotations.euler import euler_from_quat_xyzw, lock_distance, matrix_from_euler
from gimbal_lab.rotations.matrix import matrix_from_quat_xyzw, turn_between
from gimbal_lab.rotations.order import AXIS_LETTERS
from gimbal_lab.scene.frame import Tile, placed
from gimbal_lab.scene.ink import AXIS_INKS, Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.base.report import chain_report, panel_report
from gimbal_lab.views.base.two_poses import Example, TwoPoses
from gimbal_lab.views.interpolate import globe
from gimbal_lab.views.interpolate.keyframes import Keyframes
from gimbal_lab.widgets import chart
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import Panel, lock_status
from gimbal_lab.widgets.rig_panel import show_rig
from gimbal_lab.widgets.sidebar import Sidebar
from gimbal_lab.widgets.timeline import TimelineLayout
from gimbal_lab.widgets.words import degrees

_SECONDS = 4.0
_BODY = 0.55
_BOUNDS = globe.RADIUS + 0.14
_FRACTIONS = np.linspace(0, 1, 401)
_TRAIL = _FRACTIONS[::8]


class _Study(NamedTuple):
    keyframes: Keyframes
    paths: tuple[Array, Array]  # the poses along the blend, and along the slerp
    plots: tuple[chart.Plot, chart.Plot]
    closest: float  # the slerp's least distance to lock


@lru_cache(maxsize=2)
def _study(start: Chain, end: Chain) -> _Study:
    frames, order, x = Keyframes(start, end), start.order, _FRACTIONS
    slerped = frames.slerped_xyzw(x)
    read_back = euler_from_quat_xyzw(slerped, order)
    distances = lock_distance(read_back, order)
    blend = np.degrees(frames.blend_speed(x)) / _SECONDS
    slerp = np.full(len(x), math.degrees(frames.slerp_length) / _SECONDS)
    speeds = [
        chart.Line("blend", chart.PROBLEM, x, blend),
        chart.Line("slerp", chart.CURE, x, slerp),
    ]
    plots = (
        chart.Plot("Angular speed", speeds, chart.linear_ticks(blend.max()), "°/s"),
        chart.Plot(
            "The angles of the slerp's poses",
            chart.angle_lines(order, x, read_back),
            (-180, 0, 180),
            "°",
            near_lock=chart.stretches(distances < NEAR_LOCK, x),
        ),
    )
    paths = (
        matrix_from_euler(frames.blended_angles(_TRAIL), order),
        matrix_from_quat_xyzw(slerped[::8]),
    )
    return _Study(frames, paths, plots, float(distances.min()))


class Interpolate(TwoPoses):
    name = "interpolate"
    title = "Interpolate"
    end_names = ("first keyframe", "last keyframe")
    examples = (
        Example("over the pole", (-85, 35, -80), (85, 55, 85), 0.5),
        Example("far from lock", (-35, -15, -10), (35, 15, 15), 0.5),
        Example("across ±180°", (160, 10, 0), (-160, 30, 0), 0.5),
        Example("half a turn", (-90, 0, -90), (90, 0, 90), 0.3),
    )

    @property
    def seconds(self) -> float:
        return _SECONDS

    def _now(self) -> tuple[Chain, Array]:
        frames = _study(*self.ends).keyframes
        blend = Chain(self.settings.order, triple(frames.blended_angles(self.at)))
        return blend, matrix_from_quat_xyzw(frames.slerped_xyzw(self.at))

    def report(self) -> list[Json]:
        (blend, slerp), frames = self._now(), _study(*self.ends).keyframes
        return [
            chain_report("blend", blend) | {"path_deg": math.degrees(frames.blend_length)},
            panel_report("slerp", slerp, Mobility(3), None)
            | {"path_deg": math.degrees(frames.slerp_length)},
        ]

    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        study, (blend, slerp) = _study(*self.ends), self._now()
        frames = study.keyframes
        side = Sidebar(area, live, always=True)
        side.story(*self._story(study))
        self.set_up(side, live)
        side.table("Now", [("Angle between the two", degrees(turn_between(blend.matrix, slerp)))])
        side.note(
            f"The globe shows where the body's {AXIS_LETTERS[blend.order.ring_axes[2]]} axis "
            "points. The outer angle is its longitude, the middle one its latitude, and the "
            "amber pole is the lock.",
            lines=4,
        )

        stage = TimelineLayout(side.rest, live)
        self._show(stage.left, 0, blend.matrix, live)
        self._show(stage.right, 1, slerp, live)
        for panel, length, speed in (
            (stage.left, frames.blend_length, float(frames.blend_speed(self.at))),
            (stage.right, frames.slerp_length, frames.slerp_length),
        ):
            panel.footer(f"path {degrees(length, 0)}", f"{degrees(speed / _SECONDS, 0)}/s")
        stage.left.heading("Three angles, blended", lock_status(blend.locked, blend.near))
        stage.right.heading("Slerp: the shortest turn")
        clock = f"{self.at * _SECONDS:.2f} s"
        return stage.tiles(study.plots, self.at, clock, live) + side.tiles()

    def _show(self, panel: Panel, which: int, pose: Array, live: Live) -> None:
        path, ink = _study(*self.ends).paths[which], (chart.PROBLEM, chart.CURE)[which]
        camera, look, order = self.settings.camera, self.look, self.order
        outer, _, inner = order.ring_axes
        if look.rings == "gimbal":
            ghosts = [marks.ghost(look, wanted) for wanted in live.wanted(0)]
            shown = rig.chain_rig(look, self._now()[0])
            shown = rig.free_rig(look, pose) if which else shown
            show_rig(
                panel, camera, look, shown, [marks.trail(1.16 * path[:, :, inner], ink, 4), *ghosts]
            )
            return
        eye = camera.eye(look.world)
        items = [
            placed(rig.body(look), _BODY * pose),
            marks.pointer(pose[:, inner], globe.RADIUS, AXIS_INKS[inner]),
            *globe.path_marks(look, order, path, eye, ink, (7, 4)[which]),
            *(marks.ghost(look, _BODY * wanted) for wanted in live.wanted(0)),
        ]
        lens = panel.show(camera, look, items, _BOUNDS, None, (globe.globe(order),))
        pole = np.copysign(np.eye(3)[outer], eye[outer])
        ends = ("first", path[0, :, inner], Ink.TEXT), ("last", path[-1, :, inner], Ink.TEXT)
        globe.label(panel, lens, [("lock", pole, Ink.LOCK), *ends])

    def _story(self, study: _Study) -> tuple[str, str]:
        blend, slerp = study.keyframes.blend_length, study.keyframes.slerp_length
        passing = f"Slerp stays {degrees(study.closest, 0)} or more from lock."
        if study.closest < NEAR_LOCK:
            passing = f"Slerp passes {degrees(study.closest)} from lock, where its angles can jump."
        return (
            "The blend takes a detour" if blend > 1.1 * slerp + 1e-6 else "Both take a short way",
            (
                f"Blending the angles turns the body through {degrees(blend, 0)}. Slerp needs "
                f"{degrees(slerp, 0)}. {passing} Press Space to play."
            ),
        )
