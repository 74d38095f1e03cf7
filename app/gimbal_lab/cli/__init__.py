"""The command line. Heavy modules are imported only by the command that needs them."""

import contextlib
import errno
import importlib
import os
import sys
from collections.abc import Sequence

from gimbal_lab.errors import LabError

COMMANDS = {
    "screenshot": "save a picture, with no display",
    "record": "save an animation, with no display",
    "convert": "print one rotation in every form",
    "analyze": "say whether a recording meets gimbal lock",
    "lessons": "list the lessons of the tour",
}


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    name = words.pop(0) if words and words[0] in COMMANDS else "window"
    # The matrices here are tiny, and idle BLAS threads would take a core from the renderer.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError):
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        try:
            importlib.import_module(f"{__name__}.{name}").run(words)
        finally:
            sys.stdout.flush()  # also after --help, which leaves by SystemExit
    except LabError as error:
        print(f"gimbal-lab: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.ENOSPC):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        if error.errno == errno.EPIPE:
            return 141
        print("gimbal-lab: Cannot write the output: the disk is full.", file=sys.stderr)
        return 2
    return 0
