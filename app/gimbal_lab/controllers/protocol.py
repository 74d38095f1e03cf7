"""What a panel needs from whatever turns its cube."""

from typing import Literal, Protocol, runtime_checkable

from gimbal_lab.rotations.arrays import Array, Triple

TurnFrame = Literal["body", "world"]
TURN_FRAMES: tuple[TurnFrame, ...] = ("body", "world")


@runtime_checkable
class Controller(Protocol):
    """Holds one rotation and applies turns to it. It is made with no arguments."""

    def set_matrix(self, matrix: Array) -> None:
        """Take this 3×3 rotation as the pose."""

    def turn(self, angles: Triple, frame: TurnFrame = "body") -> None:
        """Apply what the X, Y and Z keys ask for at the same time, in radians."""

    def matrix(self) -> Array:
        """The pose, as a 3×3 rotation that takes body vectors to the world."""
