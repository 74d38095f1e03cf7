"""Setting a lab up from named values, which the STATE flags and the steps of a lesson both give."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from gimbal_lab.controllers.protocol import TurnFrame
from gimbal_lab.conventions.tools import Tool
from gimbal_lab.errors import LabError
from gimbal_lab.graphics.models.look import LOOKS
from gimbal_lab.keyboard.commands import NextOrder
from gimbal_lab.rotations.arrays import triple
from gimbal_lab.rotations.order import Order
from gimbal_lab.session.lab.lab import Lab
from gimbal_lab.ui.views import VIEWS
from gimbal_lab.ui.views.base.timed import TimedView
from gimbal_lab.ui.views.base.two_poses import TwoPoses
from gimbal_lab.ui.views.base.view import View
from gimbal_lab.ui.views.hypercubes.plane_controls import SetDimensions
from gimbal_lab.ui.views.hypercubes.view import Hypercubes

_View = TypeVar("_View", bound=View)


def view_for(lab: Lab, kind: type[_View], setting: str) -> _View:
    if isinstance(lab.view, kind):
        return lab.view
    names = ", ".join(name for name, view in VIEWS.items() if issubclass(view, kind))
    raise LabError(f"{setting} does nothing in {lab.view.title}. Add --view with one of: {names}.")


def _as_listed(view: View, numbers: Sequence[float]) -> Sequence[float]:
    """With a tool, angles are given as the screen shows them."""
    if view.look.tool is None or NextOrder not in view.commands or len(numbers) != 3:
        return numbers
    return triple(view.look.listing(view.order)[0].angles(numbers))


class Setup(NamedTuple):
    """What is None stays as it is. Angles are in radians."""

    view: str | None = None
    order: Order | None = None
    tool: Tool | None = None
    frame: TurnFrame | None = None
    rings: str | None = None
    model: str | None = None
    up: str | None = None
    down: bool | None = None  # the up axis points down
    names: tuple[str, ...] | None = None  # of the three angles
    layout: str | None = None
    dimensions: int | None = None
    angles: Sequence[float] | None = None
    to_angles: Sequence[float] | None = None

    def set_up(self, lab: Lab) -> None:
        if self.order is not None:  # first, so that the view opens on an example for this order
            lab.set_order(self.order)
        if view := self.view or (Hypercubes.name if self.dimensions is not None else None):
            lab.show(view)
            if self.order is not None:
                lab.view.take_order(self.order)
        if self.tool is not None:
            lab.set_tool(self.tool)
        lab.settings.frame = self.frame or lab.settings.frame
        lab.settings.layout = self.layout or lab.settings.layout
        chosen = {part: choice for part in LOOKS if (choice := getattr(self, part))}
        lab.view.look = lab.view.look.chosen(chosen)
        if self.names or self.down:
            lab.view.look = lab.view.look._replace(names=self.names or (), down=bool(self.down))
        if self.dimensions is not None:
            view_for(lab, Hypercubes, "--dimensions").execute(SetDimensions(self.dimensions))

    def pose(self, lab: Lab) -> None:
        if self.angles is not None:
            if lab.posed is None:
                raise LabError("A recording has its own angles. Pick a moment with --at instead.")
            lab.posed.set_angles(_as_listed(lab.view, self.angles))
        if self.to_angles is not None:
            view = view_for(lab, TwoPoses, "--to-angles")  # type: ignore[type-abstract]
            view.ends[1] = view.chain_of(_as_listed(view, self.to_angles))


def turn_and_seek(lab: Lab, keys: str, at: float | None) -> None:
    for stroke in lab.script(keys):
        lab.apply_script_step(stroke)
    if at is not None:
        view_for(lab, TimedView, "--at").seek(at)  # type: ignore[type-abstract]
