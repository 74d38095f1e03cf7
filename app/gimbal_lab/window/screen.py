"""Copies between framebuffers, arranged so that a software renderer does them with memcpy.

Mesa shades every pixel of a clear or a copy, about 4 ms for 1280×720, unless both sides have the
same pixel format and row order. moderngl can ask for neither, so these calls go through pyglet.
"""

import moderngl
from pyglet import gl

from gimbal_lab.scene.rect import Pixels


class PygletScreen:
    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx

    def texture(self, size: tuple[int, int]) -> moderngl.Texture:
        texture = self._ctx.texture(size, 4)
        texture.use(0)
        gl.glTexImage2D(
            gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, *size, 0, gl.GL_BGRA, gl.GL_UNSIGNED_BYTE, None
        )
        return texture

    def copy(
        self, target: moderngl.Framebuffer, source: moderngl.Framebuffer, area: Pixels
    ) -> None:
        x, y, w, h = area
        corners = (x, y, x + w, y + h)
        self._blit(target, source, corners, corners, gl.GL_DEPTH_BUFFER_BIT)

    def show(self, source: moderngl.Framebuffer) -> None:
        w, h = source.size
        self._blit(self._ctx.screen, source, (0, 0, w, h), (0, h, w, 0), 0)

    def _blit(
        self,
        target: moderngl.Framebuffer,
        source: moderngl.Framebuffer,
        taken: Pixels,
        put: Pixels,
        also: int,
    ) -> None:
        target.use()
        gl.glDisable(gl.GL_SCISSOR_TEST)  # the screen's scissor box is stale after a resize
        gl.glBindFramebuffer(gl.GL_READ_FRAMEBUFFER, source.glo)
        gl.glBlitFramebuffer(*taken, *put, gl.GL_COLOR_BUFFER_BIT | also, gl.GL_NEAREST)
        gl.glBindFramebuffer(gl.GL_READ_FRAMEBUFFER, target.glo)
