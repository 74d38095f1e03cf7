"""An off-screen picture that is brought up to date by repainting only the tiles that changed."""

from collections import deque

import moderngl
from PIL import Image

from gimbal_lab.errors import LabError
from gimbal_lab.render.renderer import Renderer, patches
from gimbal_lab.scene.frame import Frame
from gimbal_lab.scene.ink import THEMES, Ink
from gimbal_lab.scene.rect import Pixels


def _layout(frame: Frame) -> object:
    return frame._replace(tiles=()), [tile.rect for tile in frame.tiles]


class Canvas:
    def __init__(self, renderer: Renderer, size: tuple[int, int]) -> None:
        self.size = size
        self._renderer, ctx = renderer, renderer.ctx
        if max(size) > renderer.largest_side:
            raise LabError(
                f"This graphics driver draws at most {renderer.largest_side} pixels a side. "
                "Ask for a smaller size."
            )
        try:
            self._colour = ctx.renderbuffer(size)
            self.framebuffer = ctx.framebuffer(self._colour)
        except moderngl.Error as error:
            raise LabError(
                f"The graphics driver has no room for {size[0]}x{size[1]}. Ask for a smaller size."
            ) from error
        self._with_depth: moderngl.Framebuffer | None = None
        self._shown: Frame | None = None
        self._rough: deque[tuple[int, Pixels]] = deque()

    @property
    def is_rough(self) -> bool:
        """Whether any part still waits for anti-aliasing."""
        return bool(self._rough)

    def draw(self, frame: Frame, smooth: bool = True) -> bool:
        """Show `frame`. Returns whether anything had to be painted."""
        before = self._shown
        if before is None or _layout(before) != _layout(frame):
            self.framebuffer.clear(*THEMES[frame.theme][Ink.PAGE], 1.0)
            changed = list(range(len(frame.tiles)))
            self._rough.clear()
        else:
            changed = [i for i, tile in enumerate(frame.tiles) if tile != before.tiles[i]]
            self._rough = deque(entry for entry in self._rough if entry[0] not in changed)
        self._shown = frame
        target = self.framebuffer if smooth else self._depth_target()
        for i in changed:
            self._renderer.paint(target, frame, frame.tiles[i], smooth)
            if not smooth:
                self._rough.extend((i, patch) for patch in patches(frame, frame.tiles[i]))
        return bool(changed)

    def refine(self) -> None:
        """Anti-alias one more patch."""
        if self._shown is not None and self._rough:
            i, patch = self._rough.popleft()
            self._renderer.refine(self.framebuffer, self._shown, self._shown.tiles[i], patch)

    def copy_to_screen(self) -> None:
        ctx = self._renderer.ctx
        ctx.copy_framebuffer(ctx.screen, self.framebuffer)

    def image(self) -> Image.Image:
        pixels = self.framebuffer.read(components=4)
        return Image.frombytes("RGB", self.size, pixels, "raw", "RGBX", 0, -1)

    def close(self) -> None:
        if self._with_depth is not None:
            self._with_depth.depth_attachment.release()
            self._with_depth.release()
        self.framebuffer.release()
        self._colour.release()

    def _depth_target(self) -> moderngl.Framebuffer:
        if self._with_depth is None:
            ctx = self._renderer.ctx
            self._with_depth = ctx.framebuffer(self._colour, ctx.depth_renderbuffer(self.size))
        return self._with_depth
