"""A Frame: everything in one picture, as values that compare equal when they look the same.

Positions are in layout units from the top left of their tile; a tile's own position is from the
top left of the picture. `Frame.scale` turns units into pixels.
"""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gimbal_lab.graphics.scene.camera import Lens
from gimbal_lab.graphics.scene.geometry import Mesh
from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.graphics.scene.rect import Rect
from gimbal_lab.keyboard.commands import Command

STEPPED_BACK = 0.55  # how far what is not pointed at fades
ALL_CORNERS = ((0, 0), (1, 0), (0, 1), (1, 1))  # each is across and down
_IDENTITY = np.eye(4)


def unpacked(data: bytes, columns: int) -> NDArray[np.float32]:
    return np.frombuffer(data, dtype=np.float32).reshape(-1, columns)


def packed(values: ArrayLike) -> bytes:
    """An array as single-precision bytes, which are immutable and quick to compare."""
    return np.asarray(values, dtype=np.float32).tobytes()


class Box(NamedTuple):
    rect: Rect
    ink: Ink
    radius: float = 0.0
    opacity: float = 1.0


class Text(NamedTuple):
    x: float
    baseline: float
    text: str
    size: float
    ink: Ink
    bold: bool


class Strokes(NamedTuple):
    segments: bytes  # rows of x0, y0, x1, y1
    ink: Ink
    width: float
    opacity: float = 1.0


Shape = Box | Text | Strokes


class Solid(NamedTuple):
    mesh: Mesh
    world_from_mesh: bytes  # 4×4, by rows
    opacity: float = 1.0
    faded: float = 0.0  # towards the colour of the panel
    brightened: float = 0.0  # towards white
    on_top: bool = False  # nothing hides it
    size: float = 1.0  # roughly, so that a small one can be drawn with fewer triangles


def placed(mesh: Mesh, rotation: ArrayLike, opacity: float = 1.0, at: ArrayLike = 0.0) -> Solid:
    """A mesh turned by a 3×3 matrix, which may include a scale, and then moved to `at`."""
    matrix = _IDENTITY.copy()
    matrix[:3, :3], matrix[:3, 3] = rotation, at
    # Rounding makes poses that differ by 1e-16 the same bytes, and so the same pixels.
    return Solid(mesh, packed(matrix.round(9) + 0.0), opacity)


def shifted(solid: Solid, by: NDArray[np.float64]) -> Solid:
    matrix = unpacked(solid.world_from_mesh, 4).copy()
    matrix[:3, 3] += np.round(by, 6)
    return solid._replace(world_from_mesh=matrix.tobytes())


class Wires(NamedTuple):
    """Thick lines in four dimensions, turned and then projected along W. In 3D, W is zero."""

    segments: bytes  # rows of x, y, z, w of each end, then the Ink
    world_from_wires: bytes  # 4×4, by rows
    width: float
    opacity: float = 1.0
    w_perspective: float = 0.0  # one over the eye's distance along W
    shaded: bool = False  # as round tubes, which get thinner and dimmer with depth


class Scene(NamedTuple):
    rect: Rect  # nothing is drawn outside it, and every pixel of it costs time
    lens: Lens
    items: tuple[Solid | Wires, ...]  # drawn in turn, so what is see-through comes last
    floor: tuple[Solid, ...] = ()  # behind all the items, and kept from frame to frame


class Handle(NamedTuple):
    """Something that the mouse can take hold of and turn: a ring, an axle or a lever."""

    pair: int  # the key pair that turns it
    world_from_handle: bytes  # 4×4, by rows
    grip: bytes  # rows of x, y, z in its own axes: the places where it can be held
    axle: int  # which of its own axes it turns about
    turn: tuple[float, ...]  # what to ask of each key pair, for one radian of it

    @property
    def points(self) -> NDArray[np.float64]:
        """Where it can be held, in the world."""
        return (unpacked(self.grip, 3) @ unpacked(self.world_from_handle, 4)[:3, :3].T).astype(
            float
        )

    @property
    def direction(self) -> NDArray[np.float64]:
        """Of its axle, in the world."""
        return unpacked(self.world_from_handle, 4)[:3, self.axle].astype(float)


class Gesture(Enum):
    CLICK = auto()  # a turning key stays down for as long as the button does
    SLIDE = auto()  # sends the command with a value from `low` to `high`
    TYPE = auto()  # sends the command with a typed value
    ZOOM = auto()  # a chart that the wheel zooms
    SCROLL = auto()  # a list whose first row is `low`, and can be at most `high`


class Hotspot(NamedTuple):
    rect: Rect
    command: Command
    gesture: Gesture = Gesture.CLICK
    low: float = 0.0
    high: float = 1.0


class Tile(NamedTuple):
    """An opaque rectangle: its scene, then its shapes.

    Tiles never overlap, so each is redrawn alone, and only when it has changed. The exception is a
    floating one, such as a menu, which comes last and is painted over the others.
    """

    rect: Rect
    ink: Ink
    shapes: tuple[Shape, ...]
    hotspots: tuple[Hotspot, ...] = ()
    scene: Scene | None = None
    still: int = 0  # how many of the first shapes seldom change, and lie clear of the scene
    handles: tuple[Handle, ...] = ()
    floating: bool = False
    role: str = ""  # "panel" or "chart", if a lesson can point at it
    faded: float = 0.0  # towards its own ink
    rounded: tuple[tuple[int, int], ...] = ()  # some of `ALL_CORNERS`
    bodies: tuple[tuple[float, float], ...] = ()  # the x and the world radius of each, if unusual
    number: int | None = None  # of a panel, from 0, where that is not its place in the frame


class Frame(NamedTuple):
    size: tuple[int, int]  # pixels
    scale: float
    theme: str
    tiles: tuple[Tile, ...]
    transparent: bool = False  # the page and the panels
