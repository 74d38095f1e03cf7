"""What all views share, and what is true only while someone is at the window."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gimbal_lab.controllers.protocol import TURN_FRAMES, TurnFrame
from gimbal_lab.fields import Fields, Json
from gimbal_lab.input.command import Command
from gimbal_lab.rotations.order import ORDERS, Order
from gimbal_lab.scene.camera import MAX_ELEVATION, MAX_ZOOM, MIN_ZOOM, Camera


@dataclass
class Settings:
    order: Order = field(default_factory=Order)
    frame: TurnFrame = "body"
    camera: Camera = field(default_factory=Camera)

    def save(self) -> Json:
        return {
            "order": self.order.letters,
            "extrinsic": self.order.extrinsic,
            "frame": self.frame,
            "camera": self.camera._asdict(),
        }

    @classmethod
    def load(cls, fields: Fields) -> "Settings":
        camera = fields.child("camera")
        return cls(
            Order(fields.choice("order", ORDERS), fields.flag("extrinsic")),
            fields.choice("frame", TURN_FRAMES),
            Camera(
                camera.number("azimuth", -180, 180),
                camera.number("elevation", -MAX_ELEVATION, MAX_ELEVATION),
                camera.number("zoom", MIN_ZOOM, MAX_ZOOM),
            ),
        )


class Live(NamedTuple):
    """Never stored, and never in a screenshot."""

    held: frozenset[Command] = frozenset()
    notice: str = ""
    help_open: bool = False
