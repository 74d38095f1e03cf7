"""Asks in a terminal how an unclear recording is to be read."""

import os
import sys
from pathlib import Path

from gimbal_lab.errors import LabError
from gimbal_lab.recordings.analysis.question import QuestionError, command
from gimbal_lab.recordings.track import Options


def can_ask() -> bool:
    """Return whether a person is at the terminal.

    All three streams must be one, since Windows takes NUL for a terminal too. A job in the
    background would be stopped by reading from it.
    """
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        return False
    if sys.platform != "win32":
        try:
            return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
        except OSError:  # it is not this process's own terminal
            return False
    return True


def _say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stderr, flush=True)


def ask(path: Path, error: QuestionError) -> Options:
    """List the choices by number, and return the one that is typed. An empty line gives up."""
    numbered = {str(number): choice for number, choice in enumerate(error.choices, start=1)}
    _say(f"{error.question} The likeliest reading is first.\n")
    for (number, choice), result in zip(numbered.items(), error.results, strict=True):
        _say(f"{number:>3}. {choice.meaning}\n     {result}")
    while True:
        _say(f"\nWhich is it? Type a number from 1 to {len(numbered)}, or Enter to stop: ", "")
        try:
            typed = sys.stdin.readline().strip().removesuffix(".")
        except UnicodeDecodeError:
            continue
        if not typed:
            raise LabError("No reading was chosen. With --json, the flags for each are listed.")
        if typed in numbered:
            _say(f"\nNext time, run: {command(path, numbered[typed].options)}\n")
            return numbered[typed].options
