"""Optimize: one descent fits a pose, over three angles and over small turns."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gimbal_lab.commands.kinds import SetNumber, ViewCommand
from gimbal_lab.controllers.mobility import Mobility
from gimbal_lab.fields import Fields, Json
from gimbal_lab.models import marks, rig
from gimbal_lab.rotations.arrays import Triple
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.scene.frame import Tile
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.base.report import chain_report, panel_report
from gimbal_lab.views.base.two_poses import Example, TwoPoses
from gimbal_lab.views.optimize import landscape
from gimbal_lab.views.optimize.descent import (
    MOST_STEPS,
    STEP_SIZES,
    TOLERANCE,
    Descent,
    over_angles,
    over_turns,
)
from gimbal_lab.views.optimize.landscape import Landscape, landscape_tile
from gimbal_lab.widgets import chart
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import Panel, lock_status
from gimbal_lab.widgets.rig_panel import show_rig
from gimbal_lab.widgets.sheet import GAP
from gimbal_lab.widgets.sidebar import Setting, Sidebar
from gimbal_lab.widgets.timeline import BAR, timeline
from gimbal_lab.widgets.words import degrees

_STEP_SIZE = 0.25


class SetStepSize(SetNumber):
    name, span, digits = "step size", STEP_SIZES, 2


class _Race(NamedTuple):
    runs: tuple[Descent, Descent]
    angles: list[Triple]
    plot: chart.Plot
    maps: tuple[Landscape, Landscape]


@lru_cache(maxsize=2)
def _race(start: Chain, target: Chain, step_size: float) -> _Race:
    left, angles = over_angles(start, target.matrix, step_size)
    runs = left, over_turns(start.matrix, target.matrix, step_size)
    errors = []
    for run, label, ink in zip(runs, ("angles", "turns"), (chart.PROBLEM, chart.CURE), strict=True):
        x = np.arange(run.steps + 1) / MOST_STEPS
        errors.append(chart.Line(label, ink, x, np.degrees(run.errors)))
    plot = chart.Plot("Error, log scale", errors, (0.001, 0.1, 10, 180), "°", log=True)
    maps = landscape.over_angles(angles, target), landscape.over_turns(runs[1], target)
    return _Race(runs, angles, plot, maps)


def _outcome(run: Descent) -> str:
    if run.arrived:
        return f"arrives in {run.steps} step{'s' * (run.steps != 1)}"
    error = degrees(run.errors[-1], 3 if run.errors[-1] < 0.01 else 1)
    return f"is still {error} off after {run.steps} steps"


class Optimize(TwoPoses):
    name = "optimize"
    title = "Optimize"
    end_names = ("start", "target")
    examples = (
        Example("target near lock", (-60, 20, 70), (70, 78, -40), 0.3),
        Example("far from lock", (-50, -30, 40), (20, 5, -15), 0.3),
        Example("starting at lock", (0, 90, 0), (90, 70, -90), 0.3),
    )
    step_size = _STEP_SIZE

    @property
    def seconds(self) -> float:
        return 8.0

    @property
    def steps(self) -> int:
        return MOST_STEPS

    @property
    def race(self) -> _Race:
        return _race(self.ends[0], self.ends[1], self.step_size)

    def reset(self) -> None:
        super().reset()
        self.step_size = _STEP_SIZE

    def obey(self, command: ViewCommand) -> str | None:
        if isinstance(command, SetStepSize):
            self.step_size = command.checked()
        return super().obey(command)

    def save(self) -> Json:
        return super().save() | {"step_size": self.step_size}

    def load(self, fields: Fields) -> None:
        super().load(fields)
        self.step_size = fields.number("step_size", *STEP_SIZES)

    def report(self) -> list[Json]:
        runs, angles, *_ = self.race
        rows = [min(self.sample, run.steps) for run in runs]
        panels = (
            chain_report("three-angles", self.chain_of(angles[rows[0]])),
            panel_report("small-turns", runs[1].poses[rows[1]], Mobility(3), None),
        )
        return [
            panel
            | {
                "error_deg": math.degrees(run.errors[row]),
                "steps": run.steps if run.arrived else None,
            }
            for panel, run, row in zip(panels, runs, rows, strict=True)
        ]

    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        (runs, angles, plot, maps), look, size = self.race, self.look, self.step_size
        side = Sidebar(area, live, always=True)
        side.story(*self._story(*runs))
        self.set_up(side, live)
        side.settings([Setting("Step size", SetStepSize(), size, f"{size:.2f}")], live)
        side.note(
            "The violet cross and violet outline are the target. Each line joins equal errors. "
            f"Both solvers take the same step, and stop within {degrees(TOLERANCE, 3)}.",
            lines=4,
        )

        bar, stage = side.rest.cut_bottom(BAR, GAP)
        below, above = stage.cut_bottom(0.44 * stage.h, GAP)
        left, middle, right = below.grid(3, 1, GAP)
        rows = [min(self.sample, run.steps) for run in runs]
        chain = self.chain_of(angles[rows[0]])
        rigs = (
            rig.chain_rig(look, chain),
            rig.free_rig(look, runs[1].poses[rows[1]]),
        )
        panels = [Panel(cell, live) for cell in (left, right)]
        for panel, shown, run, row in zip(panels, rigs, runs, rows, strict=True):
            show_rig(
                panel, self.settings.camera, look, shown, [marks.ghost(look, self.ends[1].matrix)]
            )
            condition = f"{run.conditions[row]:,.1f}" if run.conditions[row] < 1e4 else "∞"
            error = degrees(run.errors[row], 3 if run.errors[row] < 0.01 else 1)
            panel.footer(f"{error} off", f"condition {condition}")
        panels[0].heading("Angles", lock_status(chain.locked, chain.near))
        panels[1].heading("Small turns")
        return [
            *(panel.tile() for panel in panels),
            *map(landscape_tile, above.grid(2, 1, GAP), maps, rows),
            chart.chart(middle, plot, self.at),
            timeline(bar, self.at, f"step {self.sample}", live),
            *side.tiles(),
        ]

    def _story(self, angles: Descent, turns: Descent) -> tuple[str, str]:
        outcomes = (
            f"Over angles the solver {_outcome(angles)}. Over small turns it {_outcome(turns)}."
        )
        if not turns.arrived:
            return "Neither has arrived", f"{outcomes} Try a larger step size."
        if angles.arrived and angles.steps <= 2 * turns.steps:
            return (
                "Both do well",
                f"{outcomes} Press L to put the {self.end_names[self.posed]} on the lock.",
            )
        return (
            "The angles crawl",
            f"{outcomes} Along the valley the angles change a lot, and the cube hardly at all.",
        )
