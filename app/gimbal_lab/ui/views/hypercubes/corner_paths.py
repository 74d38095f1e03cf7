"""The arrows along which two angles send one corner of an N-cube. At lock they are one path."""

from collections.abc import Sequence

import numpy as np

from gimbal_lab.graphics.scene.camera import Lens
from gimbal_lab.graphics.scene.frame import Solid, packed, placed, unpacked
from gimbal_lab.graphics.scene.geometry import Geometry, Mesh, panes
from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.ui.views.hypercubes import wires
from gimbal_lab.ui.widgets import signs
from gimbal_lab.ui.widgets.panel import Panel

SWING = 1.2  # radians of each arrow
_ALONG = np.linspace(0, SWING, 13)
_SAME = 0.999  # the cosine between two planes that count as one
_APART = 5.0  # layout units that each of two arrows on one path is moved aside


def paths(corner: Array, planes: Array) -> Array:
    """Return the corner's path for a turn in each row of `planes`, projected to 3D."""
    return wires.in_space(np.array([wires.path_of(corner, plane, _ALONG) for plane in planes]))


def _fan(detail: int, path: bytes, ink: Ink) -> Geometry:
    rim = unpacked(path, 3).astype(float)
    return panes(np.stack([0 * rim[1:], rim[:-1], rim[1:], 0 * rim[1:]], axis=1), ink)


def fan(path: Array, ink: Ink) -> Solid:
    """Return the sector that the corner sweeps round the centre, to show the plane of its turn."""
    mesh = Mesh(_fan, (packed(path[::3].round(6) + 0.0), ink))
    return placed(mesh, np.eye(3), 0.42)._replace(on_top=True)


def draw_paths(
    panel: Panel, lens: Lens, arcs: Array, planes: Array, names: Sequence[tuple[str, Ink]]
) -> None:
    """Draw each of `arcs` as a labelled arrow. Two in the same plane are drawn side by side."""
    seen = lens.project(arcs)[..., :2]
    if len(seen) == 2 and planes[0] @ planes[1] > _SAME:
        along = np.gradient(seen[0], axis=0)
        aside = along[:, ::-1] * (1, -1) / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
        seen += _APART * np.array([aside, -aside])
    for path, (_, ink) in zip(seen.round(3), names, strict=True):
        signs.arrow(panel, path, ink, 6.0)
    x, y = seen[0, 0].tolist()
    panel.dot(x, y, 13, Ink.PANEL)
    panel.dot(x, y, 11, Ink.TEXT)
    for path, (name, ink) in zip(seen, names, strict=True):
        way = (path[-1] - path[-2]) / max(float(np.hypot(*(path[-1] - path[-2]))), 1e-9)
        side = np.array([-way[1], way[0]]) * np.sign(
            (path[-1] - seen[:, -1].mean(0)) @ (-way[1], way[0])
        )
        panel.label([path[-1] + 26 * way + far * side for far in (18, 34, 50)], name, ink)
