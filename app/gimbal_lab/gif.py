"""Writes a looping GIF a frame at a time, so that memory does not grow with its length.

Pillow's own writer keeps every frame. Here it only encodes: each frame holds just the pixels that
changed, in a palette of its own.
"""

from collections.abc import Iterable, Sequence
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from gimbal_lab.scene.ink import Rgb

_Pixels = NDArray[np.uint8]
_CLEAR = 127  # the palette's last entry
_KEEP = 1  # a frame stays as the background of the next


def _quantized(pixels: _Pixels, exact: _Pixels) -> tuple[_Pixels, _Pixels]:
    """A palette, and each pixel's place in it. Flat areas keep their exact colour."""
    codes = pixels.astype(np.uint32) @ np.array([1 << 16, 1 << 8, 1], dtype=np.uint32)
    _, firsts, places = np.unique(codes, return_index=True, return_inverse=True)
    colours = pixels[firsts]
    chosen = Image.fromarray(colours[None]).quantize(_CLEAR - len(exact)).getpalette() or []
    palette = np.vstack([exact, np.array(chosen, dtype=np.uint8).reshape(-1, 3)])[:_CLEAR]
    entries = palette.astype(np.float32)
    distances = (entries * entries).sum(axis=1) - 2 * colours.astype(np.float32) @ entries.T
    return palette, distances.argmin(axis=1).astype(np.uint8)[places]


def _patch(
    pixels: _Pixels, changed: NDArray[np.bool_], exact: _Pixels
) -> tuple[Image.Image, tuple[int, int]]:
    indices = np.full(changed.shape, _CLEAR, dtype=np.uint8)
    palette, indices[changed] = _quantized(pixels[changed], exact)
    rows, columns = (np.flatnonzero(changed.any(axis=axis)) for axis in (1, 0))
    patch = Image.fromarray(indices[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1])
    patch.putpalette(palette.tobytes().ljust(3 * (_CLEAR + 1), b"\0"))
    return patch, (int(columns[0]), int(rows[0]))


def write_gif(
    file: BinaryIO, images: Iterable[Image.Image], fps: float, inks: Sequence[Rgb]
) -> None:
    exact = np.round(np.array(inks) * 255).astype(np.uint8)
    before: _Pixels | None = None
    for i, image in enumerate(images):
        pixels = np.asarray(image)
        changed = (
            np.ones(pixels.shape[:2], bool) if before is None else (pixels != before).any(axis=2)
        )
        changed[0, 0] |= not changed.any()  # a frame cannot be empty
        patch, corner = _patch(pixels, changed, exact)
        if before is None:
            file.writelines(GifImagePlugin.getheader(patch.copy(), info={"loop": 0})[0])
        # A GIF counts in hundredths of a second. Rounding the running time keeps the total right.
        duration = 10 * (round(100 * (i + 1) / fps) - round(100 * i / fps))
        file.writelines(
            GifImagePlugin.getdata(
                patch,
                corner,
                duration=duration,
                transparency=_CLEAR,
                disposal=_KEEP,
                include_color_table=True,
            )
        )
        before = pixels
    file.write(b";")
