"""Key scripts: `a:90 s:30` turns by 90° as key A does, then by 30° as key S does."""

import math
import re
from collections.abc import Callable, Container
from typing import NamedTuple

from gimbal_lab.conventions.reading import angle_from_degrees
from gimbal_lab.errors import LabError, quoted
from gimbal_lab.keyboard.bindings import TURN_KEYS
from gimbal_lab.keyboard.commands import Command, HoldTurn
from gimbal_lab.keyboard.numbers import parse_number

MOST_STEPS = 10_000
PAUSE = 0.5  # seconds before each step of a performance, and after the last


class ScriptStep(NamedTuple):
    pair: int
    angle: float  # radians, signed


class ScriptPlayback:
    """A script played out as a person would: at the keys' speed, with a pause after each step."""

    def __init__(self, strokes: list[ScriptStep], speed_of: Callable[[int], float]) -> None:
        """`speed_of` gives the radians a second of a key pair."""
        self._timed, self.seconds = [], PAUSE
        for stroke in strokes:
            lasts = abs(stroke.angle) / speed_of(stroke.pair)
            self._timed.append((self.seconds, lasts, stroke))
            self.seconds += lasts + PAUSE

    def between(self, start: float, end: float) -> list[ScriptStep]:
        """What is turned from one time to a later one."""
        parts = []
        for begins, lasts, stroke in self._timed:
            if lasts and begins < end and start < begins + lasts:
                before, after = (min(max((t - begins) / lasts, 0.0), 1.0) for t in (start, end))
                parts.append(ScriptStep(stroke.pair, stroke.angle * (after - before)))
        return parts

    def held(self, time: float) -> frozenset[Command]:
        return frozenset(
            HoldTurn(stroke.pair, math.copysign(1, stroke.angle))
            for begins, lasts, stroke in self._timed
            if begins < time <= begins + lasts
        )


def parse_script(script: str, pairs: Container[int]) -> list[ScriptStep]:
    """The steps of `script`, for a view in which those key pairs work."""
    steps = [step for step in re.split(r"[\s,;]+", script) if step]
    if len(steps) > MOST_STEPS:
        raise LabError(f"The key script has {len(steps):,} steps. The limit is {MOST_STEPS:,}.")
    usable = {key: command for key, command in TURN_KEYS.items() if command.pair in pairs}
    strokes = []
    for number, step in enumerate(steps, start=1):
        key, colon, amount = step.partition(":")
        place = f"Step {number} of the key script, {quoted(step)}"
        if not colon:
            raise LabError(f'{place}, is not KEY:DEGREES. Write it like "a:90 s:30".')
        if key.lower() not in usable:
            raise LabError(f"{place}, has no turning key. Use one of {' '.join(usable)}.")
        try:
            angle = angle_from_degrees(parse_number(amount))
        except LabError as error:
            raise LabError(f"{place}: {error}") from error
        strokes.append(ScriptStep(usable[key.lower()].pair, usable[key.lower()].direction * angle))
    return strokes
