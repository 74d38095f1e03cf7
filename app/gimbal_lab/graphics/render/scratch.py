"""The off-screen buffer in which a scene is supersampled, with a cached background."""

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
        """Start a scene from a copy of the background, which is repainted only if `key` changes.

        Clearing the depth buffer costs as much as drawing the rings. So the depth range is cut into
        slices, and each scene is drawn in the slice in front of the last one's, where old depths
        cannot hide it. The buffer is cleared only when the slices run out.

        Return the scale and the offset that map normalised device z into this scene's slice.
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
        """Make the next `start` clear the depth buffer."""
        self._slices_left = 0

    def release(self) -> None:
        for part in self._owned:
            part.release()
