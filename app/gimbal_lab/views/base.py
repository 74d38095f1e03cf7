"""What a view is: state and commands in, tiles of plain data out."""

import math
from abc import ABC, abstractmethod
from collections.abc import Container, Sequence
from typing import ClassVar

from gimbal_lab.errors import LabError
from gimbal_lab.fields import Fields, Json
from gimbal_lab.input.command import Command, Turn, single_turn
from gimbal_lab.rotations.arrays import triple
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.order import Order
from gimbal_lab.scene.frame import Tile
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.settings import Live, Look, Settings

RIG_ACTIONS = frozenset({"turn", "lock", "order", "extrinsic", "rings", "model", "up"})


class View(ABC):
    name: ClassVar[str]  # for --view and in stored state
    title: ClassVar[str]
    position: ClassVar[int]  # among the tabs
    tabbed: ClassVar[bool] = True  # else it is reached from a lesson, or with --view
    actions: frozenset[str]  # which keys of the bindings table work here
    longest_script: ClassVar[float] = math.inf  # seconds of turning that `strike` can afford

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        """The picture. Tiles that have a scene are the panels, in reading order."""

    @abstractmethod
    def report(self) -> list[Json]:
        """What `screenshot --json` says of each panel."""

    @abstractmethod
    def save(self) -> Json: ...

    @abstractmethod
    def load(self, fields: Fields) -> None: ...

    @abstractmethod
    def turn(self, angles: Turn) -> None: ...

    @abstractmethod
    def set_angles(self, angles: Sequence[float]) -> None:
        """Start from these angles, in radians."""

    @abstractmethod
    def reset(self) -> None: ...

    @abstractmethod
    def reorder(self) -> None:
        """Take up a changed `settings.order`, keeping the pose."""

    @abstractmethod
    def chains(self) -> list[Chain]:
        """The angle chains that the keys drive."""

    def act(self, command: Command) -> str | None:
        """Obey a command of this view's own. May return a message for the user."""
        return None

    def take_order(self, order: Order) -> None:
        """The user has picked an order while this view is shown."""
        return

    def strike(self, angles: Turn) -> None:
        """A turn from a key script, for which no time passes."""
        self.turn(angles)

    def choose_example(self, index: int) -> None:
        """For views that have the action `example`."""
        return

    def advance(self, seconds: float) -> None:
        """Let time pass. Called only while something moves."""
        return

    def enter(self, shown: "View") -> None:
        """The user comes here from another view."""
        return

    def inherit(self, earlier: "View") -> None:
        """Take over from the same view of a state that this one replaces what no file can hold."""
        return

    @property
    def order(self) -> Order:
        return self.settings.order

    @property
    def own_angles(self) -> tuple[float, ...]:
        """The angles that the keys change, if they change any."""
        return next((chain.angles for chain in self.chains()), ())

    @property
    def playing(self) -> bool:
        """Whether it moves with no key held."""
        return False

    @property
    def look(self) -> Look:
        return self.settings.look

    @look.setter
    def look(self, look: Look) -> None:
        self.settings.look = look

    @property
    def pairs(self) -> int:
        """The length of a `Turn`."""
        return 3

    @property
    def working_pairs(self) -> Container[int]:
        return range(self.pairs)

    @property
    def convention(self) -> str:
        """What the top bar says about how angles combine."""
        order = self.order
        return f"{str(order)[0].upper()}{str(order)[1:]}   R = {order.product}"

    @property
    def notice(self) -> str | None:
        """What the user should hear when this state is opened."""
        return None

    def to_lock(self, pair: int, direction: float) -> float:
        if pair != self.order.ring_keys[1]:
            return math.inf
        return min((abs(chain.to_lock(direction)) for chain in self.chains()), default=math.inf)

    def lock_turn(self) -> Turn | None:
        """The shortest turn to a lock, or None if nothing here can lock."""
        angle = min((chain.to_nearest_lock() for chain in self.chains()), key=abs, default=None)
        if angle is None:
            return None
        return single_turn(self.order.ring_keys[1], angle, self.pairs)

    def chain_of(self, angles: Sequence[float]) -> Chain:
        if len(angles) != 3:
            raise LabError(f"This view takes three angles, not {len(angles)}. For example: 0 90 0.")
        return Chain(self.order, triple(angles))
