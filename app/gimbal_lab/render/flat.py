"""Draws a tile's text, boxes and strokes in one call."""

import contextlib

import moderngl
import numpy as np

from gimbal_lab.render.gl import Floats, QuadStream, Shader, unpacked
from gimbal_lab.render.glyphs import Atlas, AtlasFullError
from gimbal_lab.scene.frame import Box, Shape, Strokes, Text
from gimbal_lab.scene.ink import THEMES, Rgb

_BOX, _GLYPH = slice(0, 4), slice(8, 12)  # a row is the four inputs of flat.vert
_MOST_KEPT = 1024


class FlatPainter:
    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx
        self._shader = Shader(ctx, "flat")
        self._quads = QuadStream(
            ctx, self._shader, "4f 4f 4f 4f", "box", "style", "glyph", "colour"
        )
        self._atlas = Atlas(ctx)
        self._kept: dict[Shape, Floats] = {}
        self._look = (0.0, "")

    def draw(
        self, shapes: tuple[Shape, ...], size: tuple[int, int], scale: float, theme: str
    ) -> None:
        """Draw into the current viewport, which is `size` pixels."""
        if not shapes:
            return
        if self._look != (scale, theme) or len(self._kept) > _MOST_KEPT:
            self._look = (scale, theme)
            self._kept.clear()
        rows = self._all_rows(shapes)
        self._ctx.enable_only(moderngl.BLEND)
        self._atlas.texture.use(0)
        self._shader.set(clip_from_pixel=(2 / size[0], 2 / size[1]))
        self._quads.draw(rows)

    def _all_rows(self, shapes: tuple[Shape, ...]) -> Floats:
        emptied = False
        while True:
            with contextlib.suppress(AtlasFullError):
                return np.concatenate([self._rows(shape) for shape in shapes])
            self._kept.clear()
            if emptied:  # this tile alone does not fit
                self._atlas.grow()
            emptied = True

    def _rows(self, shape: Shape) -> Floats:
        scale, theme = self._look
        colour = THEMES[theme][shape.ink]
        if isinstance(shape, Strokes):
            return _stroke_rows(shape, scale, colour)
        rows = self._kept.get(shape)
        if rows is None:
            if isinstance(shape, Box):
                rows = _box_row(shape, scale, colour)
            else:
                rows = self._text_rows(shape, colour)
            self._kept[shape] = rows
        return rows

    def _text_rows(self, text: Text, colour: Rgb) -> Floats:
        scale = self._look[0]
        run = self._atlas.run(text.text, round(text.size * scale, 2), text.bold)
        rows = np.empty((len(run), 16), dtype=np.float32)
        x, y = text.x * scale, round(text.baseline * scale)
        rows[:] = (x, y, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, *colour, 1)
        rows[:, _BOX] += run[:, :4]
        rows[:, _GLYPH] = run[:, 4:]
        return rows


def _box_row(box: Box, scale: float, colour: Rgb) -> Floats:
    x, y, w, h = (value * scale for value in box.rect)
    if 2 * box.radius < box.rect.w or box.rect.w != box.rect.h:  # all but dots sit on whole pixels
        x, y, w, h = round(x), round(y), max(round(w), 1), max(round(h), 1)
    radius = min(box.radius * scale, w / 2, h / 2)
    row = (x + w / 2, y + h / 2, w / 2, h / 2, 1, 0, radius, 0, 0, 0, 0, 0, *colour, box.opacity)
    return np.array([row], dtype=np.float32)


def _stroke_rows(strokes: Strokes, scale: float, colour: Rgb) -> Floats:
    ends = unpacked(strokes.segments, 4) * scale
    step = ends[:, 2:] - ends[:, :2] + [1e-6, 0]
    span = np.hypot(step[:, 0], step[:, 1])
    radius = strokes.width * scale / 2
    rows = np.empty((len(ends), 16), dtype=np.float32)
    rows[:] = (0, 0, 0, radius, 0, 0, radius, 0, 0, 0, 0, 0, *colour, strokes.opacity)
    rows[:, :2] = (ends[:, :2] + ends[:, 2:]) / 2
    rows[:, 2] = span / 2 + radius
    rows[:, 4:6] = step / np.maximum(span, 1e-9)[:, None]
    return rows
