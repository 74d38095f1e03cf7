"""Array types, input checks and small array helpers."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Triple = tuple[float, float, float]

_BLOCK_SIZE = 8192  # values at a time, so that the temporaries stay in the processor's cache


def shaped(values: ArrayLike, tail: tuple[int, ...], what: str) -> Array:
    """Return `values` as floats of shape (..., *tail), or raise an error that names `what`."""
    array = np.asarray(values, dtype=np.float64)
    if array.shape[array.ndim - len(tail) :] != tail:
        wanted = ", ".join(["...", *map(str, tail)])
        raise ValueError(f"{what} must have shape ({wanted}), not {array.shape}")
    return array


def checked(values: ArrayLike, tail: tuple[int, ...], what: str) -> Array:
    """Return `shaped(values, tail, what)`, and also refuse NaN and infinity."""
    array = shaped(values, tail, what)
    if not np.isfinite(array).all():
        raise ValueError(f"{what} must be finite, not NaN or infinite")
    return array


def in_blocks(convert: Callable[..., Array], out_shape: tuple[int, ...], *given: Array) -> Array:
    """Apply `convert` to arrays of shape (..., k), block by block. Return (..., *out_shape).

    `convert` takes and returns transposed blocks of shape (components, n), because numpy is several
    times faster along long rows than along short ones. It is given copies.
    """
    leading, tables = given[0].shape[:-1], [array.reshape(-1, array.shape[-1]) for array in given]
    out = np.empty((math.prod(leading), math.prod(out_shape)))
    for start in range(0, len(out), _BLOCK_SIZE):
        block = slice(start, start + _BLOCK_SIZE)
        out[block] = convert(*(table[block].T.copy() for table in tables)).T
    return out.reshape(leading + out_shape)


def length(vectors: Array) -> Array:
    """Return the Euclidean length of each vector: shape (..., k) to (..., 1)."""
    lengths: Array = np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., None]
    return lengths


def unit(values: ArrayLike, size: int, what: str) -> Array:
    """Normalise vectors of shape (..., size), without overflow or underflow. Zero is refused."""
    array = shaped(values, (size,), what)
    lengths = length(array)
    if not (lengths.min(initial=1) > 1e-100 and lengths.max(initial=1) < 1e100):
        largest = np.abs(checked(array, (size,), what)).max(axis=-1, keepdims=True)
        if not largest.all():
            raise ValueError(f"{what} must not be zero")
        array = np.ldexp(array, -np.frexp(largest)[1])  # scaling by 2ⁿ is exact
        lengths = length(array)
    return array / lengths


def triple(values: ArrayLike) -> Triple:
    """Return three numbers as a tuple of Python floats."""
    a, b, c = np.asarray(values, dtype=np.float64).tolist()
    return a, b, c


def runs(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    """Return the first and last index of each run of true flags, with shape (runs, 2)."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return np.asarray(edges.reshape(-1, 2) - (0, 1))
