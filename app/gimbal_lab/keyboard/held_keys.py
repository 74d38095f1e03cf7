"""Held keys and passing time become turns. Time is passed in; nothing here reads a clock."""

import math
from dataclasses import dataclass
from typing import Protocol

from gimbal_lab.keyboard.commands import HoldTurn

Turn = tuple[float, ...]
"""Radians for each key pair: X, Y, Z, and in more dimensions the further planes."""

MARKED_PAIR = 6
"""The keys for the turn that a view marks: the lost turn, or in 4D the picked plane."""

SPEED = math.radians(90.0)  # a second
SLOW = 1 / 9  # with Shift: 10° a second
REST = 3.0  # seconds that a held key waits on the lock
TAP = 1 / 45  # the shortest press counts as this many seconds: 2°


def single_turn(pair: int, angle: float, pairs: int) -> Turn:
    return tuple(angle if i == pair else 0.0 for i in range(pairs))


class Turnable(Protocol):
    @property
    def pairs(self) -> int:
        """How many key pairs it has."""

    def turn(self, angles: Turn) -> None: ...

    def turn_speed(self, pair: int) -> float:
        """Radians a second while one of its keys is held."""

    def to_lock(self, pair: int, direction: float) -> float:
        """How far this pair can turn that way before it lands on a lock; infinite if never."""


@dataclass
class _Press:
    command: HoldTurn
    slow: bool
    seconds: float = 0.0


class HeldKeys:
    def __init__(self) -> None:
        self.slow = False
        self._down: dict[str, _Press] = {}
        self._rests: dict[int, float] = {}  # seconds left, by pair

    def __bool__(self) -> bool:
        return bool(self._down)

    @property
    def commands(self) -> frozenset[HoldTurn]:
        return frozenset(press.command for press in self._down.values())

    def press(self, key: str, command: HoldTurn) -> None:
        if key not in self._down:
            self._down[key] = _Press(command, self.slow)
            self._rests.pop(command.pair, None)  # a fresh press leaves the lock at once

    def release(self, key: str, target: Turnable | None) -> None:
        """A tap too short to have moved much is made up to `TAP`, but never past a lock."""
        press = self._down.pop(key, None)
        if press is None or target is None or press.seconds >= TAP:
            return
        pair, direction = press.command.pair, press.command.direction
        if pair < target.pairs and pair not in self._rests:
            owed = (TAP - press.seconds) * target.turn_speed(pair) * (SLOW if press.slow else 1.0)
            angle = direction * min(owed, target.to_lock(pair, direction))
            target.turn(single_turn(pair, angle, target.pairs))

    def clear(self) -> None:
        self._down.clear()
        self._rests.clear()
        self.slow = False

    def advance(self, seconds: float, target: Turnable | None) -> None:
        """Turn for `seconds`, in pieces that end wherever a lock is reached or a rest is over."""
        for press in self._down.values():
            press.seconds += seconds
        pace = SLOW if self.slow else 1.0
        while seconds > 0 and self._down and target:
            directions = [0.0] * target.pairs
            for held in self.commands:
                if held.pair < target.pairs and held.pair not in self._rests:
                    directions[held.pair] += held.direction
            room = [target.to_lock(i, d) if d else math.inf for i, d in enumerate(directions)]
            speeds = [pace * target.turn_speed(pair) for pair in range(target.pairs)]
            times = [distance / speed for distance, speed in zip(room, speeds, strict=True)]
            step = min(seconds, *times, *self._rests.values())
            self._rests = {pair: left - step for pair, left in self._rests.items() if left > step}
            angles = [way * speed * step for way, speed in zip(directions, speeds, strict=True)]
            for pair, distance in enumerate(room):
                if distance <= speeds[pair] * step + 1e-8:
                    angles[pair], self._rests[pair] = directions[pair] * distance, REST
            if any(angles):
                target.turn(tuple(angles))
            seconds -= step
