"""Rectangles, measured from the top left."""

from typing import NamedTuple

Pixels = tuple[int, int, int, int]  # x, y, width and height


class Rect(NamedTuple):
    x: float
    y: float
    w: float
    h: float

    @property
    def right(self) -> float:
        return self.x + self.w

    @property
    def bottom(self) -> float:
        return self.y + self.h

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.w / 2, self.y + self.h / 2

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.right and self.y <= y < self.bottom

    def inset(self, left: float = 0, top: float = 0, right: float = 0, bottom: float = 0) -> "Rect":
        return Rect(self.x + left, self.y + top, self.w - left - right, self.h - top - bottom)

    def within(self, other: "Rect") -> "Rect":
        """Return the intersection. If there is none, its width or height is negative."""
        x, y = max(self.x, other.x), max(self.y, other.y)
        return Rect(x, y, min(self.right, other.right) - x, min(self.bottom, other.bottom) - y)

    def overlaps(self, other: "Rect") -> bool:
        (x, y, w, h), (left, top, wide, tall) = self, other
        return x < left + wide and left < x + w and y < top + tall and top < y + h

    def moved(self, x: float, y: float) -> "Rect":
        return Rect(self.x + x, self.y + y, self.w, self.h)

    def cut_top(self, height: float, gap: float = 0) -> tuple["Rect", "Rect"]:
        """Return a strip off the top, and the remainder. The other cuts work the same way."""
        return self._replace(h=height), self.inset(top=height + gap)

    def cut_bottom(self, height: float, gap: float = 0) -> tuple["Rect", "Rect"]:
        return self.inset(top=self.h - height), self.inset(bottom=height + gap)

    def cut_right(self, width: float, gap: float = 0) -> tuple["Rect", "Rect"]:
        return self.inset(left=self.w - width), self.inset(right=width + gap)

    def grid(self, columns: int, rows: int, gap: float) -> list["Rect"]:
        """Equal cells, left to right and top to bottom."""
        w, h = (self.w + gap) / columns - gap, (self.h + gap) / rows - gap
        return [
            Rect(self.x + column * (w + gap), self.y + row * (h + gap), w, h)
            for row in range(rows)
            for column in range(columns)
        ]

    def pixels(self, scale: float) -> Pixels:
        """Convert to whole pixels, so that equal sizes stay equal and neighbours never overlap."""
        x, y, w, h = (int(value * scale + 1e-6) for value in self)
        return x, y, w, h
