"""What all views share, and what is true only while someone is at the window."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from gimbal_lab.controllers.protocol import TURN_FRAMES, TurnFrame
from gimbal_lab.fields import Fields, Json, saved_order
from gimbal_lab.input.command import Command
from gimbal_lab.input.entry import Entry
from gimbal_lab.rotations.order import Order
from gimbal_lab.scene.camera import MAX_ELEVATION, MAX_ZOOM, MIN_ZOOM, Camera

RING_STYLES = ("flat", "gimbal")
MODELS = ("cube", "axes", "aircraft")
UP_AXES = ("Y", "Z")
_Option = TypeVar("_Option")


def following(current: _Option, options: Sequence[_Option], step: int = 1) -> _Option:
    return options[(options.index(current) + step) % len(options)]


class Look(NamedTuple):
    """How a rig is drawn. It never changes a rotation."""

    rings: str = "flat"
    model: str = "cube"
    up: str = "Y"

    def switched(self, part: str) -> "Look":
        """With the next choice for one of its fields."""
        return self._replace(**{part: following(getattr(self, part), LOOKS[part])})

    @classmethod
    def load(cls, fields: Fields) -> "Look":
        return cls(*(fields.choice(part, options) for part, options in LOOKS.items()))


LOOKS = {"rings": RING_STYLES, "model": MODELS, "up": UP_AXES}


@dataclass
class Settings:
    order: Order = field(default_factory=Order)
    frame: TurnFrame = "body"
    camera: Camera = field(default_factory=Camera)
    look: Look = field(default_factory=Look)
    order_chosen: bool = False  # until then, a view may start in an order of its own

    def save(self) -> Json:
        return {
            **saved_order(self.order),
            "frame": self.frame,
            "camera": self.camera._asdict(),
            "look": self.look._asdict(),
            "order_chosen": self.order_chosen,
        }

    @classmethod
    def load(cls, fields: Fields) -> "Settings":
        camera = fields.child("camera")
        return cls(
            fields.order(),
            fields.choice("frame", TURN_FRAMES),
            Camera(
                camera.number("azimuth", -180, 180),
                camera.number("elevation", -MAX_ELEVATION, MAX_ELEVATION),
                camera.number("zoom", MIN_ZOOM, MAX_ZOOM),
            ),
            Look.load(fields.child("look")) if "look" in fields else Look(),
            "order_chosen" in fields and fields.flag("order_chosen"),
        )


class Live(NamedTuple):
    """How the picture is being shown. Never stored."""

    held: frozenset[Command] = frozenset()
    notice: str = ""
    help_open: bool = False
    entry: Entry | None = None
    playing: bool = False
    menu: int | None = None  # the lesson that is picked, while their list is open
    lessons: tuple[tuple[str, str, int], ...] = ()  # that list: title, summary and steps
    guided: bool = False  # a lesson does the talking
    alone: bool = False  # one panel is pictured, with no keys to offer
