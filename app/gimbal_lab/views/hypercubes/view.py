"""4D: the same comparison with N-cubes, where there are no quaternions to blame or to thank."""

import math
from collections.abc import Container, Sequence
from functools import partial

import numpy as np

from gimbal_lab.commands.held_keys import Turn, single_turn
from gimbal_lab.commands.keys import pair_name
from gimbal_lab.commands.kinds import (
    GoToLock,
    HoldTurn,
    NextDimensions,
    NextPlane,
    NextTurnFrame,
    PickPlane,
    SetLockDistance,
    SwapController,
    ViewCommand,
    following,
)
from gimbal_lab.controllers.planar import PLANAR
from gimbal_lab.controllers.pursuit import RING_SPEED, Body
from gimbal_lab.errors import LabError, listed
from gimbal_lab.fields import Fields, Json
from gimbal_lab.models.look import Look
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import LOCKED, ON_LOCK, short_of_pole, to_next_pole
from gimbal_lab.rotations.planes import DIMENSIONS, PlaneChain, in_planes, plane_name, planes
from gimbal_lab.scene.frame import Tile
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.base.posed import PosedView
from gimbal_lab.views.base.settings import Settings
from gimbal_lab.views.hypercubes import corner_paths, plane_controls, wires
from gimbal_lab.views.hypercubes.plane_controls import PICKED_PAIR, SetDimensions
from gimbal_lab.widgets.live import Live
from gimbal_lab.widgets.panel import Panel, lock_status
from gimbal_lab.widgets.sheet import GAP
from gimbal_lab.widgets.sidebar import Sidebar
from gimbal_lab.widgets.words import degrees

# Each key pair's place in the chain, and its sign. A turn about Y is a negative XZ turn.
_KEYED = {0: (2, 1.0), 1: (1, -1.0), 2: (0, 1.0), 3: (3, 1.0), 4: (4, 1.0), 5: (5, 1.0)}


def _strengths(jacobian: Array, chain: PlaneChain | None) -> tuple[list[float], int]:
    """Its singular values and its rank."""
    values = np.linalg.svd(jacobian, compute_uv=False).tolist()
    if chain is None:
        return values, sum(value > 0.5 for value in values)
    return values, len(values) - chain.lost.shape[1]


class Hypercubes(PosedView):
    name = "4d"
    title = "4D"
    commands = frozenset(
        {HoldTurn, GoToLock, SwapController, NextTurnFrame, NextPlane, NextDimensions}
    )
    pairs = PICKED_PAIR + 1

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.controllers = [kind(4) for kind in PLANAR.values()]
        self.set_dimensions(4)

    def set_dimensions(self, n: int) -> None:
        """Starts afresh, with X and the last axis as the picked plane."""
        if n not in DIMENSIONS:
            raise LabError(
                f"There is no {n}D view. Give {DIMENSIONS[0]} to {DIMENSIONS[-1]} dimensions."
            )
        self.n, self.picked = n, planes(n).index((0, n - 1))
        self.reset()

    @property
    def _keyed(self) -> dict[int, tuple[int, float]]:
        own = {pair: keyed for pair, keyed in _KEYED.items() if keyed[0] < len(planes(self.n))}
        return own | {PICKED_PAIR: (self.picked, 1.0)}

    @property
    def working_pairs(self) -> Container[int]:
        return self._keyed

    @property
    def convention(self) -> str:
        names = [plane_name(plane) for plane in planes(self.n)]
        return f"{self.n} dimensions   R = {'·'.join(names)}"

    @property
    def _chains(self) -> list[PlaneChain]:
        return [c.chain for c in self.controllers if c.chain is not None]

    def turn(self, angles: Turn) -> None:
        by_plane = [0.0] * len(planes(self.n))
        for pair, (place, sign) in self._keyed.items():
            by_plane[place] += sign * angles[pair]
        for controller in self.controllers:
            controller.turn(by_plane, self.settings.frame)

    def set_angles(self, angles: Sequence[float]) -> None:
        if len(angles) != len(planes(self.n)):
            names = " ".join(map(plane_name, planes(self.n)))
            raise LabError(
                f"{self.n}D takes one angle for each of {names}, not {len(angles)} in all."
            )
        for controller in self.controllers:
            controller.set_chain(PlaneChain(self.n, tuple(angles)))

    def reset(self) -> None:
        self.controllers = [type(controller)(self.n) for controller in self.controllers]

    def to_lock(self, pair: int, direction: float) -> float:
        place, sign = self._keyed.get(pair, (-1, 0.0))
        angles = [chain.angles[place] for chain in self._chains if place in chain.offsets]
        return min((abs(to_next_pole(a, sign * direction)) for a in angles), default=math.inf)

    def lock_turn(self, distance: float = 0.0) -> Turn | None:
        """The nearest lock that a key pair can reach. Among equals, the picked plane's."""
        turns = [
            (pair, sign * chain.offsets[place], sign * chain.angles[place])
            for pair, (place, sign) in reversed(self._keyed.items())
            for chain in self._chains
            if place in chain.offsets
        ]
        if not turns:
            return None
        pair, offset, angle = min(turns, key=lambda turn: round(abs(turn[1]), 12))
        turn = short_of_pole(angle, offset if abs(offset) > ON_LOCK else 0.0, distance)
        return single_turn(pair, turn, self.pairs)

    def bodies(self) -> list[Body]:
        return [
            Body(
                each.matrix,
                partial(each.jacobian, "world"),
                partial(each.turn, frame="world"),
                math.inf if each.chain is None else RING_SPEED,
            )
            for each in self.controllers
        ]

    def obey(self, command: ViewCommand) -> None:
        match command:
            case SetDimensions(n) if n != self.n:
                self.set_dimensions(n)
            case NextDimensions(step):
                self.set_dimensions(following(self.n, DIMENSIONS, step))
            case PickPlane(index):
                self.picked = index
            case SetLockDistance():
                if turn := self.lock_turn(math.radians(command.checked())):
                    self.turn(turn)
            case NextPlane():
                self.picked = (self.picked + 1) % len(planes(self.n))
            case SwapController(index):
                old = self.controllers[index]
                new = self.controllers[index] = PLANAR[following(old.name, list(PLANAR))](self.n)
                new.set_chain(old.chain or PlaneChain.from_matrix(old.matrix()))

    def save(self) -> Json:
        panels = [{"controller": c.name} | c.save() for c in self.controllers]
        return {"dimensions": self.n, "picked": self.picked, "panels": panels}

    def load(self, fields: Fields) -> None:
        self.set_dimensions(fields.integer("dimensions", DIMENSIONS[0], DIMENSIONS[-1]))
        self.picked = fields.integer("picked", 0, len(planes(self.n)) - 1)
        for i, saved in enumerate(fields.children("panels", 4)):
            self.controllers[i] = PLANAR[saved.choice("controller", PLANAR)](self.n)
            self.controllers[i].load(saved)

    def report(self) -> list[Json]:
        panels = []
        for controller in self.controllers:
            (values, rank), chain = (
                _strengths(controller.jacobian(self.settings.frame), controller.chain),
                controller.chain,
            )
            distance = chain.distance if chain else None
            lost = in_planes(chain.lost[:, 0]) if chain and self.n == 3 and rank < 3 else None
            panels.append(
                {
                    "controller": controller.name,
                    "matrix": (controller.matrix() + 0.0).tolist(),
                    "rank": rank,
                    "locked": rank < len(values),
                    "lock_distance_deg": None if distance is None else math.degrees(distance),
                    "lost_axis": None if lost is None else (lost + 0.0).tolist(),
                    "lost_planes": list(map(plane_name, chain.lost_planes()[0])) if chain else [],
                    "singular_values": values,
                }
            )
        return panels

    def _twins(self, chain: PlaneChain | None) -> tuple[int, int] | None:
        """Near lock, the two planes whose angles come closest to doing the same."""
        if chain is None or not chain.near:
            return None
        favour = np.ones(len(chain.angles))
        keyed = [place for place, _ in self._keyed.values()]
        favour[keyed] += 1e-6  # among equals, those with keys
        columns = chain.jacobian * favour
        overlap = np.abs(np.triu(columns.T @ columns, 1)).round(9)
        first, second = np.unravel_index(overlap.argmax(), overlap.shape)
        return int(first), int(second)

    def _called(self, place: int) -> str:
        """A plane, with its keys where it has any."""
        pair = next((pair for pair, keyed in self._keyed.items() if keyed[0] == place), None)
        return plane_name(planes(self.n)[place]) + ("" if pair is None else f" ({pair_name(pair)})")

    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        chain = min(self._chains, key=lambda chain: chain.distance or 0.0, default=None)
        twins, every = self._twins(chain), planes(self.n)
        side = Sidebar(area, live, always=True)
        side.story(*self._story(chain, twins), about_lock=twins is not None, lines=6)
        plane_controls.dimension_picker(side, self.n, live)
        fixed = {
            pair: every[place] for pair, (place, _) in self._keyed.items() if pair != PICKED_PAIR
        }
        plane_controls.plane_keys(side, fixed, every[self.picked], live)
        plane_controls.plane_chips(side, self.n, chain, self.picked)
        if chain is not None and chain.distance is not None:
            side.lock_gauge(chain.distance)
        depth = " What is nearer in W looks larger." * (self.n > 3)
        loops = "A loop is the path of one corner as one angle goes round."
        side.note(f"{loops}{depth} The bars are singular values.", lines=4)
        cells = side.rest.grid(2, 2, GAP)
        return [self._panel(i, cells[i], twins, live) for i in range(4)] + side.tiles()

    def _panel(self, index: int, rect: Rect, twins: tuple[int, int] | None, live: Live) -> Tile:
        controller, panel = self.controllers[index], Panel(rect, live)
        jacobian, chain = controller.jacobian(self.settings.frame), controller.chain
        values, rank = _strengths(jacobian, chain)
        pose, pair = controller.matrix(), twins or (0, min(2, len(values) - 1))
        both = jacobian.T[list(pair)]
        apart = math.acos(min(abs(both[0] @ both[1]), 1.0))
        names = plane_name(planes(self.n)[pair[0]]), plane_name(planes(self.n)[pair[1]])
        figure = corner_paths.figure(pose, both, names, apart < 2 * LOCKED)
        items = [*figure.items, *map(wires.ghost, live.wanted(index))]
        lens = panel.show(self.settings.camera, Look(), items, wires.BOUNDS)
        flag = lock_status(rank < len(values), bool(chain and chain.near))
        panel.heading(controller.name, flag)
        plane_controls.strength_bars(panel, values, rank)
        if self.n > 2:
            plane_controls.twin_reading(panel, " and ".join(names), apart)
        corner_paths.label(panel, lens, figure)
        return panel.tile()

    def _story(self, chain: PlaneChain | None, twins: tuple[int, int] | None) -> tuple[str, str]:
        if chain is None:
            return "No angle chain", "No panel keeps a chain of angles. Press 1 until one does."
        if chain.distance is None:
            return "2D cannot lock", (
                "A square has one plane to turn in, so the chain has one angle, and nothing can "
                "line up with it. Press J for a third dimension."
            )
        if twins is None:
            return f"{len(chain.angles)} planes to turn in", (
                f"In {self.n}D a turn happens in a plane. Euler panels keep an angle for each. "
                "Incremental ones multiply each turn in, as a matrix or as a rotor. Press L to "
                "lock the chain."
            )
        keys, (lost, exact) = " and ".join(map(self._called, twins)), chain.lost_planes()
        if not lost:
            return "Near lock", (
                f"An angle is {degrees(chain.distance)} from ±90°, so {keys} begin to do the same "
                "in the Euler panels, and a bar sinks. Press L for the lock itself."
            )
        names = listed([plane_name(plane) for plane in lost], 5)
        what = f"{names} plane{'s' * (len(lost) > 1)}"
        gone = f"in the world's {what}" if exact else f"in a tilted direction near the {what}"
        if not exact and len(lost) > 1:
            gone = f"in {len(lost)} tilted directions, nearest to the {what}"
        return "Gimbal lock", (
            f"No key turns the Euler {self.n}-cubes {gone}. Compare the loops round which "
            f"{keys} send the marked corner. The incremental ones have lost nothing."
        )
