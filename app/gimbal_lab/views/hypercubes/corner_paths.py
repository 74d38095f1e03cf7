"""The loops round which two angles send one corner of an N-cube. At lock they are one loop."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gimbal_lab.models.marks import trail
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.planes import LETTERS
from gimbal_lab.scene.camera import Lens
from gimbal_lab.scene.frame import Wires, packed, unpacked
from gimbal_lab.scene.ink import EDGE_INKS, Ink
from gimbal_lab.views.hypercubes import wires
from gimbal_lab.widgets.panel import Panel


class Path(NamedTuple):
    name: str
    points: Array  # as they are drawn, from the corner round to it again
    ink: Ink
    dotted: bool = False


class Figure(NamedTuple):
    items: list[Wires]
    ink: Ink  # of the corner
    names: list[tuple[str, Ink]]  # of the loops, and then of the axes
    loops: int
    places: Array  # the points of each loop, and then the middle of an edge along each axis


def _line(path: Path) -> Wires:
    line = trail(path.points, path.ink, 5.0 if path.ink is Ink.LOCK else 3.0)
    if not path.dotted:
        return line
    dots = unpacked(line.segments, 9).copy()
    dots[:, 4:8] = dots[:, :4]  # a segment with no length is a dot
    return line._replace(segments=packed(dots), width=4.5)


def figure(pose: Array, planes: Array, names: tuple[str, str], same: bool) -> Figure:
    """`planes` has two rows. Panels that agree to within rounding share the work."""
    return _figure(len(pose), (np.append(pose, planes).round(10) + 0.0).tobytes(), names, same)


@lru_cache(maxsize=4)
def _figure(n: int, numbers: bytes, names: tuple[str, str], same: bool) -> Figure:
    pose, planes = np.split(np.frombuffer(numbers), [n * n])
    pose = pose.reshape(n, n)
    corner = wires.corner(pose)
    loops = wires.in_space(
        np.array([wires.circle_of(corner, one) for one in planes.reshape(2, -1)])
    )
    paths = [Path(names[0], loops[0], Ink.TEXT), Path(names[1], loops[1], Ink.TEXT, dotted=True)]
    if same:
        paths = paths[:1] if n == 2 else [Path(" = ".join(names), loops[0], Ink.LOCK)]
    return Figure(
        [wires.hypercube(pose), *map(_line, paths)],
        paths[0].ink,
        [*((path.name, path.ink) for path in paths), *zip(LETTERS[:n], EDGE_INKS, strict=False)],
        len(paths),
        np.vstack([*loops[: len(paths)], wires.in_space(corner - pose.T / np.sqrt(n))]),
    )


def label(panel: Panel, lens: Lens, shown: Figure) -> None:
    """The corner, each loop where it is furthest out, and an edge along each axis."""
    seen, axes = lens.project(shown.places)[:, :2], len(shown.names) - shown.loops
    x, y = seen[0].tolist()
    panel.dot(x, y, 7, Ink.PANEL)
    panel.dot(x, y, 5, shown.ink)
    loops = seen[:-axes].reshape(shown.loops, -1, 2)[:, 8:-8:4]
    outermost = np.argsort(-np.square(loops - (lens.x, lens.y)).sum(axis=2))
    choices = [*np.take_along_axis(loops, outermost[..., None], 1), *seen[-axes:, None]]
    for places, (name, ink) in zip(choices, shown.names, strict=True):
        panel.label(places.tolist(), name, ink)
