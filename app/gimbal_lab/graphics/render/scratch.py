"""The larger picture in which a scene is drawn, made ready at little cost."""

from collections.abc import Callable

import moderngl

NewTexture = Callable[[tuple[int, int]], moderngl.Texture]
_SLICES = 16  # of a 24-bit depth buffer


class Scratch:
    def __init__(self, ctx: moderngl.Context, size: tuple[int, int], texture: NewTexture) -> None:
        self._ctx = ctx
        self.colour, kept, depth = texture(size), texture(size), ctx.depth_renderbuffer(size)
        self.colour.repeat_x = self.colour.repeat_y = False
        self._whole, self._background = ctx.framebuffer(self.colour, depth), ctx.framebuffer(kept)
        self._owned = (self._whole, self._background, self.colour, kept, depth)
        self._key: object = None
        self._slices_left = 0

    def start(
        self, key: object, paint_background: Callable[[moderngl.Framebuffer], None]
    ) -> tuple[float, float]:
        """Put the background in place. That is painted only when `key` changes.

        Clearing the depths costs as much as drawing the rings. So each scene gets a slice of the
        depth range in front of the last one's. Returns the scale and the offset that lead there.
        """
        if key != self._key:
            self._key, self._slices_left = key, 0
            self._background.use()
            paint_background(self._background)
        self._whole.use()  # first, or the clear would keep to the last target's scissor box
        if not self._slices_left:
            self._whole.clear()
            self._slices_left = _SLICES
        self._slices_left -= 1
        self._ctx.copy_framebuffer(self._whole, self._background)
        return 1 / _SLICES, (2 * self._slices_left + 1) / _SLICES - 1

    def use(self) -> None:
        self._whole.use()

    def forget_depths(self) -> None:
        self._slices_left = 0

    def release(self) -> None:
        for part in self._owned:
            part.release()
