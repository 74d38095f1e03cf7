"""Paints tiles. This is the one draw path, for the window, screenshots and animations."""

import moderngl
import numpy as np

from gimbal_lab.render.flat import FlatPainter
from gimbal_lab.render.gl import Shader
from gimbal_lab.render.space import SpacePainter
from gimbal_lab.scene.frame import Frame, Scene, Tile
from gimbal_lab.scene.ink import THEMES, Ink
from gimbal_lab.scene.rect import Pixels

# Anti-aliasing goes a patch at a time. That bounds its memory at any picture size, and lets the
# window answer a key between patches.
_PATCH = (512, 320)
_SOFTWARE = ("llvmpipe", "softpipe", "swr", "software", "basic render", "gdi generic")


def backdrop(frame: Frame, ink: Ink) -> tuple[float, float, float, float]:
    return (0.0, 0.0, 0.0, 0.0) if frame.transparent else (*THEMES[frame.theme][ink], 1.0)


def _scene_area(frame: Frame, tile: Tile, scene: Scene) -> Pixels:
    left, top, _, _ = tile.rect.pixels(frame.scale)
    x, y, w, h = scene.rect.pixels(frame.scale)
    return left + x, top + y, max(w, 0), max(h, 0)


def patches(frame: Frame, tile: Tile) -> list[Pixels]:
    """The pieces in which a tile's scene is anti-aliased."""
    if tile.scene is None:
        return []
    x, y, w, h = _scene_area(frame, tile, tile.scene)
    return [
        (x + i, y + j, min(_PATCH[0], w - i), min(_PATCH[1], h - j))
        for j in range(0, h, _PATCH[1])
        for i in range(0, w, _PATCH[0])
    ]


class Renderer:
    def __init__(self, ctx: moderngl.Context) -> None:
        self.ctx = ctx
        self.is_software = any(name in ctx.info["GL_RENDERER"].lower() for name in _SOFTWARE)
        self.largest_side = int(
            min(ctx.info["GL_MAX_RENDERBUFFER_SIZE"], *ctx.info["GL_MAX_VIEWPORT_DIMS"])
        )
        ctx.blend_func = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA
        ctx.front_face = "cw"  # pictures are drawn with their top row first, which mirrors them
        self._flat, self._space = FlatPainter(ctx), SpacePainter(ctx)

        count = min(8, ctx.max_samples, ctx.info["GL_MAX_COLOR_TEXTURE_SAMPLES"])
        self._samples = ctx.texture(_PATCH, 4, samples=count)
        self._patch = ctx.framebuffer(self._samples, ctx.depth_renderbuffer(_PATCH, samples=count))
        self._resolve = Shader(ctx, "cover", "resolve")
        self._resolve.set(count=count, samples=1)
        corners = ctx.buffer(np.array([-1, -1, 3, -1, -1, 3], dtype="f4").tobytes())
        self._cover = ctx.vertex_array(self._resolve.program, [(corners, "2f", "corner")])

    def let_go(self) -> None:
        """Call before releasing a target: moderngl would later try to bind it again."""
        self._patch.use()

    def clear(self, target: moderngl.Framebuffer, frame: Frame, tile: Tile) -> None:
        target.clear(*backdrop(frame, tile.ink), viewport=tile.rect.pixels(frame.scale))

    def paint_scene(
        self, target: moderngl.Framebuffer, frame: Frame, tile: Tile, smooth: bool
    ) -> None:
        """Paint on the tile's cleared area. Unless `smooth`, the target needs a depth buffer."""
        if tile.scene is not None and smooth:
            for patch in patches(frame, tile):
                self._smooth_scene(target, frame, tile, tile.scene, patch)
        elif tile.scene is not None:
            target.use()
            target.scissor = within = _scene_area(frame, tile, tile.scene)
            self._draw_scene(target, frame, tile.scene, within, smooth=False)

    def paint_shapes(
        self, target: moderngl.Framebuffer, frame: Frame, tile: Tile, within: Pixels | None = None
    ) -> None:
        area = tile.rect.pixels(frame.scale)
        if min(area[2:]) > 0:
            target.use()
            target.viewport, target.scissor = area, within or area
            self._flat.draw(tile.shapes, area[2:], frame.scale, frame.theme)

    def refine(self, target: moderngl.Framebuffer, frame: Frame, tile: Tile, patch: Pixels) -> None:
        """Paint one of the tile's `patches` again, anti-aliased."""
        if tile.scene is not None:
            self._smooth_scene(target, frame, tile, tile.scene, patch)
            self.paint_shapes(target, frame, tile, patch)

    def _draw_scene(
        self, target: moderngl.Framebuffer, frame: Frame, scene: Scene, area: Pixels, smooth: bool
    ) -> None:
        if min(area[2:]) > 0:
            target.viewport = area
            self._space.draw(scene, area[2:], frame.scale, frame.theme, smooth)

    def _smooth_scene(
        self, target: moderngl.Framebuffer, frame: Frame, tile: Tile, scene: Scene, patch: Pixels
    ) -> None:
        x, y, w, h = _scene_area(frame, tile, scene)
        self._patch.use()
        self._patch.clear(*backdrop(frame, tile.ink))
        self._draw_scene(self._patch, frame, scene, (x - patch[0], y - patch[1], w, h), smooth=True)
        target.use()
        target.viewport = target.scissor = patch
        self.ctx.enable_only(moderngl.NOTHING)
        self._samples.use(1)
        self._resolve.set(origin=patch[:2])
        self._cover.render()
