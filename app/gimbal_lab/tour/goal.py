"""What a task asks for, such as `lock_distance < 0.05 and turned > 30`. It is never evaluated."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from gimbal_lab.errors import LabError, quoted

READINGS = ("lock_distance", "rank", "turned", "angle_change", "apart", "from_ghost", "at")
_TEST = re.compile(r"(\w+) ?([<>]) ?(\d{1,9}(?:\.\d{1,9})?)°?")


class Test(NamedTuple):
    reading: str
    below: bool
    limit: float


class Goal(NamedTuple):
    tests: tuple[Test, ...]

    @classmethod
    def parse(cls, text: str) -> "Goal":
        tests = []
        for part in " ".join(text.split()).split(" and "):
            found = _TEST.fullmatch(part)
            if not found or found[1] not in READINGS:
                raise LabError(
                    f"{quoted(part)} is no test. Write it like 'lock_distance < 5', with < or > "
                    f"and one of {', '.join(READINGS)}."
                )
            tests.append(Test(found[1], found[2] == "<", float(found[3])))
        return cls(tuple(tests))

    def is_met(self, readings: Mapping[str, float]) -> bool:
        return all(
            name in readings and (readings[name] < limit if below else readings[name] > limit)
            for name, below, limit in self.tests
        )
