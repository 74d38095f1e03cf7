"""Numbers as people type and paste them."""

import math
import re

from gimbal_lab.conventions.reading import angle_from_degrees
from gimbal_lab.errors import LabError, quoted

_MINUS = str.maketrans(dict.fromkeys("−‐‑‒–—﹣－", "-"))
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
# Brackets, and what numpy and PyTorch print round their numbers.
_WRAPPING = re.compile(
    r"(\b(np|numpy|torch)\.)?\b(array|tensor|float\d\d)\(|dtype=[\w.]+|[()\[\]{}]"
)


def parse_number(text: str) -> float:
    """One finite number. A Unicode minus and a closing ° are accepted."""
    bare = text.translate(_MINUS).strip().rstrip("°º˚")
    if not _NUMBER.fullmatch(bare) or not math.isfinite(value := float(bare)):
        raise LabError(f"{quoted(text)} is not a finite number. Write it like 30, -12.5 or 1e-5.")
    return value


def parse_numbers(words: list[str]) -> list[float]:
    """Numbers from separate arguments, or from one with brackets, commas or semicolons."""
    text = _WRAPPING.sub(" ", " ".join(words))
    return [parse_number(word) for word in re.split(r"[\s,;|]+", text) if word]


def parse_angles(words: list[str]) -> list[float]:
    """From degrees to radians."""
    return [angle_from_degrees(angle) for angle in parse_numbers(words)]
