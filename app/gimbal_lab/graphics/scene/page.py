"""The size of the picture, and how the layout scales with it."""

from typing import NamedTuple

from gimbal_lab.fields import Fields, Json
from gimbal_lab.graphics.scene.rect import Rect

DEFAULT_SIZE = (1280, 720)
SMALLEST_WINDOW = (800, 520)
LARGEST_SIDE = 8192
PRESENTED_TEXT = 17.0  # the smallest text while presenting, in layout units
TEXT_SIZES = (0.7, 1.6)  # the range of `Page.text_size`
_SMALLEST_SCALE = 0.85  # in a small window the panels shrink further, but the text does not
# Page sizes in layout units. While presenting, text is at least 1/28 of the page's height.
_PRESENTED = (595.0, 28 * PRESENTED_TEXT - 0.5)
# The smallest pages that the layouts fit on.
_TIGHTEST, _TIGHTEST_PRESENTED = (941.0, 560.0), (595.0, 430.0)


class Page(NamedTuple):
    size: tuple[int, int] = DEFAULT_SIZE  # pixels
    density: float = 1.0  # pixels per point: 2 on a typical HiDPI screen
    presenting: bool = False  # only the scenes and the caption are shown, with large text
    text_size: float = 1.0  # times the usual size

    def _fit(self, units: tuple[float, float]) -> float:
        """The largest scale at which the page is at least that many layout units each way."""
        return min(self.size[0] / units[0], self.size[1] / units[1])

    @property
    def scale(self) -> float:
        """Pixels per layout unit. A larger `text_size` raises it only while the layout fits."""
        if self.presenting:
            usual, largest = self._fit(_PRESENTED), self._fit(_TIGHTEST_PRESENTED)
        else:
            readable = _SMALLEST_SCALE * min(self.density, self._fit(SMALLEST_WINDOW))
            usual, largest = max(self._fit(DEFAULT_SIZE), readable), self._fit(_TIGHTEST)
        return min(usual * self.text_size, max(usual, largest))

    @property
    def area(self) -> Rect:
        """The whole picture, in layout units."""
        return Rect(0, 0, self.size[0] / self.scale, self.size[1] / self.scale)

    def with_text_resized(self, step: int) -> "Page":
        """Return the page with its text a tenth larger (1) or smaller (−1), as far as it can be."""
        shown = self.scale / self._replace(text_size=1.0).scale
        wanted = min(max(round(shown + step / 10, 1), TEXT_SIZES[0]), TEXT_SIZES[1])
        return self._replace(text_size=wanted)

    def save(self) -> Json:
        return {
            "width": self.size[0],
            "height": self.size[1],
            "density": self.density,
            "presenting": self.presenting,
            "text_size": self.text_size,
        }

    @classmethod
    def load(cls, fields: Fields) -> "Page":
        width, height = (fields.integer(side, 1, LARGEST_SIDE) for side in ("width", "height"))
        return cls(
            (width, height),
            fields.number("density", 0.1, 16),
            "presenting" in fields and fields.flag("presenting"),
            fields.number("text_size", *TEXT_SIZES) if "text_size" in fields else 1.0,
        )
