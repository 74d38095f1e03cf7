"""Where pyglet's window differs between systems. Only the Linux paths have been run."""

import contextlib
import ctypes
import sys

import pyglet

from gimbal_lab.page import SMALLEST_WINDOW, Page

# These hold up the event loop while an edge is dragged, so a resize must draw at once.
RESIZING_BLOCKS = sys.platform != "linux"


def pixels_per_unit(scale: float) -> float:
    """macOS gives screen sizes, size limits and mouse movements in points; the others in pixels."""
    return scale if sys.platform == "darwin" else 1.0


def smallest_size(scale: float) -> tuple[int, int]:
    width, height = (round(side * scale / pixels_per_unit(scale)) for side in SMALLEST_WINDOW)
    return width, height


def opening_size(page: Page) -> tuple[int, int]:
    """In points: the page's own size, as far as the screen allows."""
    screen = pyglet.display.get_display().get_default_screen()
    points = pixels_per_unit(screen.get_scale()) / screen.get_scale()
    wanted = [side / page.density for side in page.size]
    shrink = min(1.0, screen.width * points / wanted[0], screen.height * points / wanted[1])
    width, height = (
        max(round(w * shrink), s) for w, s in zip(wanted, SMALLEST_WINDOW, strict=True)
    )
    return width, height


def return_freed_memory() -> None:
    """glibc would keep the pictures of every size that the window has had."""
    if sys.platform == "linux":
        with contextlib.suppress(AttributeError):  # musl has no such call, and no need
            ctypes.CDLL(None).malloc_trim(0)


def loop_interval() -> float | None:
    """On Apple's M1 pyglet polls, and with no interval it would do so 10,000 times a second."""
    return 1 / 240 if type(pyglet.app.event_loop).__name__ == "CocoaAlternateEventLoop" else None
