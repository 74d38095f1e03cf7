"""Key scripts: `a:90 s:30` turns by 90° as key A does, then by 30° as key S does."""

import re
from typing import NamedTuple

from gimbal_lab.errors import LabError, quoted
from gimbal_lab.input.bindings import TURN_KEYS
from gimbal_lab.input.numbers import angle_from_degrees, parse_number

MOST_STEPS = 10_000


class Stroke(NamedTuple):
    pair: int
    angle: float  # radians, signed


def parse_script(script: str, pairs: int) -> list[Stroke]:
    """The steps of `script`, for a view that has `pairs` key pairs."""
    steps = [step for step in re.split(r"[\s,;]+", script) if step]
    if len(steps) > MOST_STEPS:
        raise LabError(f"The key script has {len(steps):,} steps. The limit is {MOST_STEPS:,}.")
    usable = {key: command for key, command in TURN_KEYS.items() if command.item < pairs}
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
        _, pair, direction = usable[key.lower()]
        strokes.append(Stroke(pair, direction * angle))
    return strokes
