"""What all views share."""

from dataclasses import dataclass, field

from gimbal_lab.controllers.protocol import TURN_FRAMES, TurnFrame
from gimbal_lab.fields import Fields, Json, saved_order
from gimbal_lab.graphics.models.look import Look
from gimbal_lab.graphics.scene.camera import MAX_ELEVATION, MAX_ZOOM, MIN_ZOOM, Camera
from gimbal_lab.rotations.order import Order

LAYOUTS = ("pairs", "grid", "solo")  # of a view with four panels


@dataclass
class Settings:
    order: Order = field(default_factory=Order)
    frame: TurnFrame = "body"
    camera: Camera = field(default_factory=Camera)
    look: Look = field(default_factory=Look)
    order_chosen: bool = False  # until then, a view may start in an order of its own
    layout: str = "pairs"
    details: bool = False  # whether the extra readouts are shown, which K toggles

    def save(self) -> Json:
        return {
            **saved_order(self.order),
            "frame": self.frame,
            "camera": self.camera._asdict(),
            "look": self.look.save(),
            "order_chosen": self.order_chosen,
            "layout": self.layout,
            "details": self.details,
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
            Look.load(fields.child("look")) if "look" in fields else Look(rings="flat"),
            "order_chosen" in fields and fields.flag("order_chosen"),
            # Versions 1 and 2 had one layout, and always showed the readouts.
            fields.choice("layout", LAYOUTS) if "layout" in fields else "grid",
            "details" not in fields or fields.flag("details"),
        )
