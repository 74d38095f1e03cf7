"""The charts of a flight, and its marks on the sky."""

import math
from functools import lru_cache

import numpy as np

from gimbal_lab.models import marks
from gimbal_lab.rotations.euler import lock_distance
from gimbal_lab.rotations.matrix import matrix_from_quat_xyzw
from gimbal_lab.scene.frame import Solid, Wires
from gimbal_lab.scene.ink import Ink
from gimbal_lab.views.apollo.flight import Flight
from gimbal_lab.views.apollo.platform import WARNING
from gimbal_lab.views.apollo.rig import danger_zones
from gimbal_lab.views.apollo.spacecraft import NOSE
from gimbal_lab.widgets import chart


@lru_cache(maxsize=2)
def flight_charts(flight: Flight, ticks: int, span: int) -> list[chart.Plot]:
    """The first `ticks` of a flight, which only grows, on charts that are `span` ticks wide."""
    x, limit = np.arange(ticks + 1) / span, math.degrees(flight.limit)
    near = chart.stretches(
        lock_distance(flight.rigs[0].angles[: ticks + 1, :3], flight.order) < WARNING, x
    )
    speeds = [chart.Line("limit", Ink.MUTED, np.array([0.0, 1.0]), np.full(2, limit), 1.0)]
    errors = []
    for i, (label, ink) in enumerate((("three", chart.PROBLEM), ("four", chart.CURE))):
        fastest = np.abs(flight.rigs[i].speeds[: ticks + 1]).max(axis=1)
        fastest[0] = fastest[min(ticks, 1)]  # the first moment has no speed of its own
        speeds.append(chart.Line(label, ink, x, np.degrees(fastest)))
        errors.append(chart.Line(label, ink, x, np.degrees(flight.errors[i][: ticks + 1])))
    worst = chart.linear_ticks(max(10.0, *(line.y.max() for line in errors)))
    return [
        chart.Plot(
            "Speed of the fastest ring", speeds, chart.linear_ticks(limit), "°/s", near_lock=near
        ),
        chart.Plot("Platform error", errors, worst, "°", near_lock=near),
    ]


@lru_cache(maxsize=2)
def sky_marks(flight: Flight, ticks: int) -> list[Solid | Wires]:
    noses = matrix_from_quat_xyzw(flight.craft_xyzw[np.r_[0:ticks:10, ticks]])
    path = marks.trail(NOSE * noses[:, :, flight.order.ring_axes[2]], Ink.MUTED, 1.5)
    return [path, danger_zones(flight.order)]
