"""Draws a frame to a Pillow image, with or without a display."""

import contextlib
import sys
from functools import cache

import moderngl
from PIL import Image

from gimbal_lab.errors import LabError, graphics_advice, plain
from gimbal_lab.graphics.render.canvas import Canvas
from gimbal_lab.graphics.render.renderer import Renderer
from gimbal_lab.graphics.render.space import FINEST, Finish
from gimbal_lab.graphics.scene.frame import Frame


@cache
def offscreen_renderer() -> Renderer:
    """A renderer that needs no window. On Linux it tries EGL, which needs no display either."""
    attempts: list[dict[str, str]] = [{}]
    if sys.platform == "linux":
        # Named in full: the bare .so links come only with the -dev packages.
        attempts = [
            {"backend": "egl", "libgl": "libGL.so.1", "libegl": "libEGL.so.1"},
            {"libgl": "libGL.so.1", "libx11": "libX11.so.6"},
        ]
    failures = []
    for options in attempts:
        try:
            ctx = moderngl.create_context(330, True, False, **options)  # type: ignore[arg-type]
        except Exception as error:  # glcontext raises nothing more specific
            failures.append(error)
        else:
            return Renderer(ctx)
    raise LabError(f"Cannot start OpenGL 3.3 ({plain(failures[0], 100)}). {graphics_advice()}")


def picture(renderer: Renderer, frame: Frame, finish: Finish = FINEST) -> Image.Image:
    renderer.forget_glyphs()  # a picture must not depend on what was drawn before it
    with contextlib.closing(Canvas(renderer, frame.size, finish)) as canvas:
        canvas.draw(frame)
        return canvas.image()
