"""Where pyglet's window differs between systems. docs/platforms.md says what has been run."""

import contextlib
import ctypes
import sys
from typing import Any

import pyglet

from gimbal_lab.graphics.scene.rect import Rect
from gimbal_lab.window import x11

IS_MAC = sys.platform == "darwin"
# These hold up the event loop while an edge is dragged, so a resize must draw at once.
RESIZING_BLOCKS = sys.platform != "linux"


def pixels_per_unit(scale: float) -> float:
    """Return the pixels per window coordinate: macOS counts in points, and others in pixels."""
    return scale if IS_MAC else 1.0


def usable_area(screen: Any) -> Rect:
    """The screen without its taskbar, dock or panels, in points from the top left."""
    whole = area = Rect(screen.x, screen.y, screen.width, screen.height)
    if sys.platform == "win32":
        work = screen._get_monitor_info().rcWork
        area = Rect(work.left, work.top, work.right - work.left, work.bottom - work.top)
    elif sys.platform == "darwin":
        if (cocoa := screen.get_nsscreen()) is not None:
            seen = cocoa.visibleFrame()  # from the bottom left
            top = whole.h - seen.origin.y - seen.size.height
            area = Rect(seen.origin.x, top, seen.size.width, seen.size.height)
    elif sys.platform == "linux":
        area = x11.work_area(screen) or whole
    area = area.within(whole)  # X11's work area spans every monitor
    points = pixels_per_unit(screen.get_scale()) / screen.get_scale()
    return Rect(*(value * points for value in (area if min(area.w, area.h) > 200 else whole)))


def late_repaints() -> tuple[float, ...]:
    """Return the seconds after opening at which to repaint: Cocoa drops the earliest frames."""
    return (0.1, 0.4, 1.5) if IS_MAC else ()


def return_freed_memory() -> None:
    """Hand freed memory back to the system. glibc would keep that of every past window size."""
    if sys.platform == "linux":
        with contextlib.suppress(AttributeError):  # musl has no such call, and no need
            ctypes.CDLL(None).malloc_trim(0)


def loop_interval() -> float | None:
    """Return the event loop's interval in seconds, or None to sleep until an event.

    On Apple's M1 pyglet polls, and with no interval it would do so 10,000 times a second.
    """
    return 1 / 240 if type(pyglet.app.event_loop).__name__ == "CocoaAlternateEventLoop" else None


def set_full_screen(window: Any, wanted: bool) -> None:
    """Enter or leave full screen. On a Mac, avoid pyglet's way, which captures the display."""
    if IS_MAC:
        window._nswindow.toggleFullScreen_(None)
    else:
        window.set_fullscreen(wanted)


def screen_rate(screen: Any) -> float | None:
    """Return the refresh rate in hertz, or None if the system does not report it."""
    try:
        return float(screen.get_mode().rate)
    except (AttributeError, TypeError, ValueError, ZeroDivisionError):  # as with a virtual screen
        return None


def wheel_notches(reported: float) -> float:
    """Return the scroll, positive away from the user. On macOS pyglet reports the opposite sign."""
    return -reported if IS_MAC else reported
