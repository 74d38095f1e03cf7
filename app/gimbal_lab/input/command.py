"""What a key, a click or a script asks for."""

from typing import NamedTuple

Turn = tuple[float, ...]
"""Radians for each key pair: X, Y, Z, and in more dimensions the further planes."""


class Command(NamedTuple):
    """For `turn`, `item` is the key pair and `value` the direction, +1 or −1."""

    action: str
    item: int = 0
    value: float = 0.0


def single_turn(pair: int, angle: float, pairs: int) -> Turn:
    return tuple(angle if i == pair else 0.0 for i in range(pairs))
