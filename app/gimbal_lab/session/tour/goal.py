"""What a task asks for, such as `lock_distance < 0.05 and turned > 30`. It is parsed, not run."""

import operator
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from gimbal_lab.errors import LabError, quoted

READINGS = ("lock_distance", "rank", "turned", "angle_change", "apart", "from_ghost", "at", "asked")
_CONDITION = re.compile(r"(\w+) ?([<>]=?|==?) ?(\d{1,9}(?:\.\d{1,9})?)°?")
_COMPARISONS: dict[str, Callable[[float, float], bool]]
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARISONS |= dict.fromkeys(("=", "=="), lambda first, second: abs(first - second) < 0.05)


class Condition(NamedTuple):
    """One comparison of a reading, a number measured by `Guide.readings`, with a limit."""

    reading: str
    holds: Callable[[float, float], bool]
    limit: float


class Goal(NamedTuple):
    """The conditions that must all hold for a task to be done."""

    conditions: tuple[Condition, ...]

    @classmethod
    def parse(cls, text: str) -> "Goal":
        conditions = []
        for part in " ".join(text.split()).split(" and "):
            found = _CONDITION.fullmatch(part)
            if not found or found[1] not in READINGS:
                raise LabError(
                    f"{quoted(part)} is no test. Write it like 'lock_distance < 5', with < or > "
                    f"and one of {', '.join(READINGS)}."
                )
            conditions.append(Condition(found[1], _COMPARISONS[found[2]], float(found[3])))
        return cls(tuple(conditions))

    def progress(self, start: Mapping[str, float], readings: Mapping[str, float]) -> float:
        """Return how far the least advanced condition has come since `start`, from 0 to 1."""
        shares = [1.0]
        for name, holds, limit in self.conditions:
            if name not in readings or name not in start:
                shares.append(0.0)
            elif not holds(readings[name], limit):
                distance = limit - start[name]
                met_at_first = holds(start[name], limit) or not distance
                shares.append(0.0 if met_at_first else (readings[name] - start[name]) / distance)
        least = min(shares)
        return min(least, 1.0) if least > 0 else 0.0

    def is_met(self, readings: Mapping[str, float]) -> bool:
        return all(
            name in readings and holds(readings[name], limit)
            for name, holds, limit in self.conditions
        )
