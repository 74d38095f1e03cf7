"""Text is really on the picture. The oracle is Pillow, drawing each text by itself."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from gimbal_lab.graphics.render.offscreen import picture
from gimbal_lab.graphics.render.space import Finish
from gimbal_lab.graphics.scene.frame import Text
from gimbal_lab.graphics.scene.ink import THEMES
from gimbal_lab.resources import ASSETS
from gimbal_lab.session.layout.compose import compose
from support import state_from

FINE = 8  # times the size at which the oracle draws, so that hinting moves nothing


def coverage_by_pillow(text, x, baseline, scale):
    """Return how much of each pixel the text covers, and the box of those pixels."""
    name = f"SourceSansPro-{'Bold' if text.bold else 'Regular'}.ttf"
    size = text.size * scale
    font = ImageFont.truetype(str(ASSETS / "fonts" / name), size * FINE, layout_engine=0)
    left, top = int(x), round(baseline) - int(0.75 * size)
    pen, sheet = (x - left) * FINE, Image.new("L", (FINE * 2000, FINE * int(0.95 * size)))
    for letter in text.text:
        place = (pen, (round(baseline) - top) * FINE)
        ImageDraw.Draw(sheet).text(place, letter, 255, font, "ls")
        pen += font.getlength(letter)
    small = sheet.crop((0, 0, int(pen / FINE + 1) * FINE, sheet.height)).reduce(FINE)
    return np.asarray(small) / 255, (left, top, left + small.width, top + small.height)


@pytest.mark.parametrize("flags", ["--keys d:90", "--view inspect --present --theme light"])
def test_every_text_has_its_shape_its_place_and_its_colour(renderer, flags):
    frame = compose(state_from(flags))
    image, checked = picture(renderer, frame, Finish(1, shadows=False)), 0
    for tile in frame.tiles:
        left, top, _, _ = tile.rect.pixels(frame.scale)
        for text in (s for s in tile.shapes if isinstance(s, Text) and s.text.strip(" ,.")):
            x, baseline = left + text.x * frame.scale, top + text.baseline * frame.scale
            wanted, box = coverage_by_pillow(text, x, baseline, frame.scale)
            off_ink = np.asarray(image.crop(box)) / 255 - THEMES[frame.theme][text.ink]
            distance = np.linalg.norm(off_ink, axis=-1)
            assert np.corrcoef(wanted.ravel(), -distance.ravel())[0, 1] > 0.75, text
            assert distance.min() < 0.2 * distance.max(), text
            checked += 1
    assert checked > 20
