"""A progress bar on stderr, shown only on a terminal."""

import contextlib
import sys
from collections.abc import Callable, Iterator

_WIDTH = 30


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the share that is done. The bar is wiped at the end."""
    shown = ""

    def show(share: float) -> None:
        nonlocal shown
        line = f"{label} [{'#' * int(share * _WIDTH):.<{_WIDTH}}] {share:4.0%}"
        if line != shown and sys.stderr.isatty():
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            shown = line

    try:
        yield show
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)
