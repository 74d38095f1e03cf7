"""Speeds up the program's imports by pausing the garbage collector."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def starting_up() -> Iterator[None]:
    """Pause garbage collection in the block, then exempt all live objects from later passes.

    Modules last as long as the program. Scanning them would slow the start, and later drop a frame.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
