"""The 24 conventions for three angles."""

from dataclasses import dataclass
from functools import cached_property

AXIS_LETTERS = "XYZ"
ORDERS = ("XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX", "XYX", "XZX", "YXY", "YZY", "ZXZ", "ZYZ")


@dataclass(frozen=True)
class Order:
    """Three axis letters, in either case. Angles follow the letters.

    >>> Order("XYZ").product
    'Rx(α)·Ry(β)·Rz(γ)'
    >>> Order("xyz", extrinsic=True).product
    'Rz(γ)·Ry(β)·Rx(α)'
    """

    letters: str = "XYZ"
    extrinsic: bool = False

    def __post_init__(self) -> None:
        if self.letters.upper() not in ORDERS:
            raise ValueError(f"{self.letters[:20]!r} is not an order: use {', '.join(ORDERS)}")
        object.__setattr__(self, "letters", self.letters.upper())

    def __str__(self) -> str:
        return f"{'extrinsic' if self.extrinsic else 'intrinsic'} {self.letters}"

    @cached_property
    def axes(self) -> tuple[int, ...]:
        """The axis of each angle: 0 for X, 1 for Y, 2 for Z."""
        return tuple(map(AXIS_LETTERS.index, self.letters))

    @property
    def repeats(self) -> bool:
        """Whether the first letter comes again, so that lock is at 0° and 180°, not ±90°."""
        return self.letters[0] == self.letters[2]

    @property
    def nesting(self) -> tuple[int, int, int]:
        """Which angle belongs to the outer, middle and inner ring: the product, left to right."""
        return (2, 1, 0) if self.extrinsic else (0, 1, 2)

    @cached_property
    def ring_axes(self) -> tuple[int, ...]:
        """The axis of the outer, middle and inner ring."""
        return tuple(self.axes[i] for i in self.nesting)

    @cached_property
    def ring_keys(self) -> tuple[int, int, int]:
        """The axis whose keys drive each ring. The absent letter takes a repeated inner ring."""
        outer, middle, _ = self.ring_axes
        return outer, middle, 3 - outer - middle

    @property
    def product(self) -> str:
        """The matrix product that this convention stands for."""
        return "·".join(f"R{self.letters[i].lower()}({'αβγ'[i]})" for i in self.nesting)


def as_order(order: Order | str) -> Order:
    """A bare string is intrinsic, whatever its case."""
    return Order(order) if isinstance(order, str) else order
