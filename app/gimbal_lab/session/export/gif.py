"""Writes a looping GIF a frame at a time, so that memory does not grow with its length.

Pillow's own writer keeps every frame. Here it only encodes: each frame holds just the pixels that
changed, in a palette of its own.
"""

from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

_Pixels = NDArray[np.uint8]
_TRANSPARENT = 127  # the palette's last entry
_EXACT_COLOURS = 32  # how many of the commonest colours are not quantized
_KEEP_FRAME = 1  # GIF disposal method: a frame stays as the background of the next


def _colours(pixels: _Pixels) -> tuple[_Pixels, NDArray[np.intp], NDArray[np.intp]]:
    """Return the distinct colours of (n, 3) pixels, each pixel's index, and each one's count."""
    codes = pixels.astype(np.uint32) @ np.array([1 << 16, 1 << 8, 1], dtype=np.uint32)
    _, firsts, places, counts = np.unique(codes, True, True, True)
    return pixels[firsts], places, counts


def _quantized(pixels: _Pixels, exact: _Pixels) -> tuple[_Pixels, _Pixels]:
    """Return a palette that starts with `exact`, and each pixel's nearest entry in it."""
    colours, places, _ = _colours(pixels)
    chosen = Image.fromarray(colours[None]).quantize(_TRANSPARENT - len(exact)).getpalette() or []
    palette = np.vstack([exact, np.array(chosen, dtype=np.uint8).reshape(-1, 3)])[:_TRANSPARENT]
    entries = palette.astype(np.float32)
    distances = (entries * entries).sum(axis=1) - 2 * colours.astype(np.float32) @ entries.T
    return palette, distances.argmin(axis=1).astype(np.uint8)[places]


def _patch(pixels: _Pixels, changed: NDArray[np.bool_]) -> tuple[Image.Image, tuple[int, int]]:
    """Return the changed pixels as a cropped palette image, and its top left corner."""
    # The commonest colours stay exact. Otherwise what moves would leave a trace on flat areas.
    common, _, counts = _colours(pixels[::4, ::4].reshape(-1, 3))
    exact = common[np.argsort(-counts, kind="stable")[:_EXACT_COLOURS]]
    indices = np.full(changed.shape, _TRANSPARENT, dtype=np.uint8)
    palette, indices[changed] = _quantized(pixels[changed], exact)
    rows, columns = (np.flatnonzero(changed.any(axis=axis)) for axis in (1, 0))
    patch = Image.fromarray(indices[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1])
    patch.putpalette(palette.tobytes().ljust(3 * (_TRANSPARENT + 1), b"\0"))
    return patch, (int(columns[0]), int(rows[0]))


def write_gif(file: BinaryIO, images: Iterable[Image.Image], fps: float) -> None:
    """Write RGB images of one size as a GIF that loops for ever."""
    before: _Pixels | None = None
    for i, image in enumerate(images):
        pixels = np.asarray(image)
        changed = (
            np.ones(pixels.shape[:2], bool) if before is None else (pixels != before).any(axis=2)
        )
        changed[0, 0] |= not changed.any()  # a frame cannot be empty
        patch, corner = _patch(pixels, changed)
        if before is None:
            file.writelines(GifImagePlugin.getheader(patch.copy(), info={"loop": 0})[0])
        # A GIF counts in hundredths of a second. Rounding the running time keeps the total right.
        duration = 10 * (round(100 * (i + 1) / fps) - round(100 * i / fps))
        file.writelines(
            GifImagePlugin.getdata(
                patch,
                corner,
                duration=duration,
                transparency=_TRANSPARENT,
                disposal=_KEEP_FRAME,
                include_color_table=True,
            )
        )
        before = pixels
    file.write(b";")
