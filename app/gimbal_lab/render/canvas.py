"""Off-screen pictures, brought up to date by repainting only the tiles that changed."""

from collections import deque
from typing import Protocol, TypeVar

import moderngl
from moderngl import Framebuffer
from PIL import Image

from gimbal_lab.errors import LabError
from gimbal_lab.render.renderer import Renderer, backdrop, patches
from gimbal_lab.scene.frame import Frame, Shape, Tile
from gimbal_lab.scene.ink import Ink
from gimbal_lab.scene.rect import Pixels, Rect

_Owned = TypeVar("_Owned", moderngl.Texture, moderngl.Renderbuffer, Framebuffer)


def _layout(frame: Frame) -> object:
    return frame._replace(tiles=()), [tile.rect for tile in frame.tiles]


class Canvas:
    """Always anti-aliased. Its first row is the top of the picture."""

    def __init__(self, renderer: Renderer, size: tuple[int, int]) -> None:
        self.size = size
        self._renderer, self._ctx = renderer, renderer.ctx
        self._owned: list[moderngl.Texture | moderngl.Renderbuffer | Framebuffer] = []
        self._shown: Frame | None = None
        if max(size) > renderer.largest_side:
            raise LabError(
                f"This graphics driver draws at most {renderer.largest_side} pixels a side. "
                "Ask for a smaller size."
            )
        try:
            self._colour = self._own(self._new_colour())
            self._framebuffer = self._own(self._ctx.framebuffer(self._colour))
        except moderngl.Error as error:
            self.close()
            raise LabError(
                f"The graphics driver has no room for {size[0]}x{size[1]}. Ask for a smaller size."
            ) from error

    def draw(self, frame: Frame) -> bool:
        """Show `frame`. Returns whether anything had to be painted."""
        before, self._shown = self._shown, frame
        if before is None or _layout(before) != _layout(frame):
            self._start_afresh(frame)
            changed = list(frame.tiles)
        else:
            changed = [
                new for new, old in zip(frame.tiles, before.tiles, strict=True) if new != old
            ]
        self._paint(frame, changed)
        return bool(changed)

    def image(self) -> Image.Image:
        pixels = self._framebuffer.read(components=4)
        if self._shown is not None and self._shown.transparent:
            return Image.frombytes("RGBa", self.size, pixels).convert("RGBA")
        return Image.frombytes("RGB", self.size, pixels, "raw", "RGBX")

    def close(self) -> None:
        self._renderer.let_go()
        while self._owned:
            self._owned.pop().release()

    def _own(self, resource: _Owned) -> _Owned:
        self._owned.append(resource)
        return resource

    def _new_colour(self) -> moderngl.Texture:
        return self._ctx.texture(self.size, 4)

    def _start_afresh(self, frame: Frame) -> None:
        self._framebuffer.clear(*backdrop(frame, Ink.PAGE), viewport=(0, 0, *self.size))

    def _paint(self, frame: Frame, tiles: list[Tile]) -> None:
        for tile in tiles:
            self._renderer.clear(self._framebuffer, frame, tile)
            self._renderer.paint_scene(self._framebuffer, frame, tile, smooth=True)
            self._renderer.paint_shapes(self._framebuffer, frame, tile)


class Screen(Protocol):
    """What a window does for its canvas."""

    def texture(self, size: tuple[int, int]) -> moderngl.Texture:
        """A texture in the screen's own pixel format."""

    def copy(
        self, source: Framebuffer, taken: Pixels, target: Framebuffer, put: Pixels, depth: bool
    ) -> None:
        """Copy the colour of an area, and perhaps its depth."""

    def show(self, source: Framebuffer) -> None: ...


class LiveCanvas(Canvas):
    """While `smooth` is off it paints scenes without anti-aliasing, and `refine` adds it later.

    Each tile then starts as a copy from the ground: a second picture, with only what stays still.
    """

    def __init__(self, renderer: Renderer, size: tuple[int, int], screen: Screen) -> None:
        self._screen = screen
        super().__init__(renderer, size)
        self.smooth = False
        self._rough: deque[tuple[Tile, Pixels]] = deque()
        self._kept: dict[Rect, tuple[Ink, tuple[Shape, ...]]] = {}  # what is on the ground
        self._seen: dict[Rect, tuple[Shape, ...]] = {}
        self._with_depth, self._ground = (
            self._own(self._ctx.framebuffer(colour, self._own(self._ctx.depth_renderbuffer(size))))
            for colour in (self._colour, self._own(self._new_colour()))
        )

    @property
    def is_rough(self) -> bool:
        return bool(self._rough)

    def refine(self) -> None:
        """Anti-alias one more patch."""
        if self._shown is not None and self._rough:
            self._renderer.refine(self._framebuffer, self._shown, *self._rough.popleft())

    def show(self) -> None:
        self._screen.show(self._framebuffer)

    def _new_colour(self) -> moderngl.Texture:
        return self._screen.texture(self.size)

    def _start_afresh(self, frame: Frame) -> None:
        super()._start_afresh(frame)
        self._rough.clear()
        self._kept.clear()
        self._seen.clear()

    def _prepare_ground(self, frame: Frame, tile: Tile) -> Tile:
        """Put the tile's background and still shapes on it. Returns what is left to paint."""
        still, before = tile.shapes[: tile.still], self._seen.get(tile.rect)
        self._seen[tile.rect] = still
        if still != before:  # keeping them pays only if they come again
            still = ()
        if (tile.ink, still) != self._kept.get(tile.rect):
            self._kept[tile.rect] = tile.ink, still
            self._renderer.clear(self._ground, frame, tile)
            self._renderer.paint_shapes(self._ground, frame, tile._replace(shapes=still))
        return tile._replace(shapes=tile.shapes[len(still) :])

    def _paint(self, frame: Frame, tiles: list[Tile]) -> None:
        places = {tile.rect for tile in tiles}
        self._rough = deque(entry for entry in self._rough if entry[0].rect not in places)
        if self.smooth:
            super()._paint(frame, tiles)
            return
        # A copy waits for whatever was drawn before it, so the work goes in passes. Panels that
        # show the same scene, as Compare's rows do, have it painted once.
        target, scale = self._with_depth, frame.scale
        tiles = [self._prepare_ground(frame, tile) for tile in tiles]
        firsts: dict[object, Tile] = {}
        twins = []
        for tile in tiles:
            first = firsts.setdefault((tile.scene or tile.rect, tile.rect[2:], tile.ink), tile)
            area = tile.rect.pixels(scale)
            if first is not tile:
                twins.append((first.rect.pixels(scale), area))
            else:
                self._screen.copy(self._ground, area, target, area, tile.scene is not None)
        for tile in firsts.values():
            self._renderer.paint_scene(target, frame, tile, smooth=False)
        for taken, put in twins:
            self._screen.copy(target, taken, target, put, depth=False)
        for tile in tiles:
            self._renderer.paint_shapes(self._framebuffer, frame, tile)
            self._rough.extend((tile, patch) for patch in patches(frame, tile))
