"""The one typeface: measuring, wrapping and shortening text, the same at every scale."""

from functools import cache, lru_cache

from PIL import ImageFont

from gimbal_lab.resources import ASSETS

_EM = 1000  # the font's own units, at which hinting moves nothing
CAP_HEIGHT = 0.656
STAND_INS = {"⁻": "¯"}  # the font has no raised minus, as in q⁻¹


@lru_cache(maxsize=32)
def font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    path = ASSETS / "fonts" / f"SourceSansPro-{'Bold' if bold else 'Regular'}.ttf"
    # The basic layout is the one that every build of Pillow has.
    return ImageFont.truetype(str(path), size, layout_engine=ImageFont.Layout.BASIC)


@cache
def advance(character: str, bold: bool) -> float:
    """How far a character moves the pen, as a fraction of the text size."""
    return font(_EM, bold).getlength(STAND_INS.get(character, character)) / _EM


@cache
def has_glyph(character: str) -> bool:
    drawn, unknown = (
        bytes(font(24, False).getmask(c)) for c in (STAND_INS.get(character, character), "\uffff")
    )
    return drawn != unknown


@lru_cache(maxsize=4096)
def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(advance(character, bold) for character in text)


@lru_cache(maxsize=256)
def shorten(text: str, width: float, size: float, bold: bool = False) -> str:
    """`text`, with as much of its middle left out as it takes to fit."""
    if text_width(text, size, bold) <= width:
        return text
    room, keep = width / size - advance("…", bold), 0
    while (room := room - advance(text[keep], bold) - advance(text[-1 - keep], bold)) >= 0:
        keep += 1
    return f"{text[:keep]}…{text[len(text) - keep :]}"


@lru_cache(maxsize=256)
def wrap(text: str, width: float, size: float, most: int = 99) -> tuple[str, ...]:
    """At most `most` lines that each fit `width`."""
    lines: list[str] = []
    for word in text.split(" "):
        if lines and (len(lines) == most or text_width(f"{lines[-1]} {word}", size) <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return tuple(shorten(line, width, size) for line in lines)


@lru_cache(maxsize=64)
def balanced(text: str, width: float, size: float, most: int = 99) -> tuple[str, ...]:
    """As `wrap`, but with lines of about equal length, which suits centred text."""
    lines = wrap(text, width, size, most)
    for share in (1.03, 1.08, 1.15):
        narrower = wrap(text, min(share * text_width(text, size) / len(lines), width), size)
        if len(narrower) == len(lines) and " ".join(narrower) == text:
            return narrower
    return lines
