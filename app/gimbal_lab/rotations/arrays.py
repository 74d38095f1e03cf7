"""Array types, and the checks made on what callers pass in."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Triple = tuple[float, float, float]


def shaped(values: ArrayLike, tail: tuple[int, ...], what: str) -> Array:
    """`values` as floats, whose last dimensions must be `tail`."""
    array = np.asarray(values, dtype=np.float64)
    if array.shape[array.ndim - len(tail) :] != tail:
        wanted = ", ".join(["...", *map(str, tail)])
        raise ValueError(f"{what} must have shape ({wanted}), not {array.shape}")
    return array


def checked(values: ArrayLike, tail: tuple[int, ...], what: str) -> Array:
    """As `shaped`, and every entry must be finite."""
    array = shaped(values, tail, what)
    if not np.isfinite(array).all():
        raise ValueError(f"{what} must be finite, not NaN or infinite")
    return array


def length(vectors: Array) -> Array:
    """Euclidean length along the last dimension, which is kept with size one."""
    lengths: Array = np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True))
    return lengths


def unit(values: ArrayLike, size: int, what: str) -> Array:
    """Vectors of `size` entries, scaled to length one however large or small they are."""
    array = checked(values, (size,), what)
    largest = np.abs(array).max(axis=-1, keepdims=True)
    if not largest.all():
        raise ValueError(f"{what} must not be zero")
    scaled: Array = np.ldexp(array, -np.frexp(largest)[1])  # a power of two rounds nothing
    return scaled / length(scaled)


def triple(values: ArrayLike) -> Triple:
    """Three numbers as a plain tuple."""
    a, b, c = np.asarray(values, dtype=np.float64).tolist()
    return a, b, c


def runs(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    """Rows of the first and the last index of each run of true flags."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return np.asarray(edges.reshape(-1, 2) - (0, 1))
