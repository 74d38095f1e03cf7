"""Recording: a user's own motion, in its own order beside the best one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gimbal_lab.errors import LabError, plain
from gimbal_lab.fields import Fields, Json, saved_order
from gimbal_lab.input.command import Command, Turn
from gimbal_lab.recordings.track import MOST_SAMPLES
from gimbal_lab.recordings.verdict import skipped_text
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.matrix import turn_between
from gimbal_lab.rotations.order import Order
from gimbal_lab.scene.frame import Tile
from gimbal_lab.scene.rect import Rect
from gimbal_lab.views.parts import rig, tape_sidebar
from gimbal_lab.views.parts.panel import chain_report, lock_flag
from gimbal_lab.views.parts.sidebar import Setting, Sidebar, setting_value
from gimbal_lab.views.parts.tape import Source, Study, Tape
from gimbal_lab.views.parts.theatre import Theatre
from gimbal_lab.views.settings import Live, Look, Settings
from gimbal_lab.views.timeline import TIMELINE_ACTIONS, TimedView

SPEEDS = (0.1, 20.0)
_UNTIMED_RATE = 60.0  # samples a second
_LOOKING = frozenset({"rings", "model", "up"})
_REPLAYING = _LOOKING | TIMELINE_ACTIONS | {"order", "extrinsic", "closest", "jump", "type"}
_SIDES = ("own", "best")


class _Remains(NamedTuple):
    """What a screenshot holds of a recording that cannot be read again."""

    stored: Json
    chains: list[Chain]
    sample: int
    file_name: str
    why: str


class Replay(TimedView):
    name = "recording"
    title = "Recording"
    position = 7
    _remains: _Remains  # only while there is no tape

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.insert(Tape(None))
        if settings.order_chosen:
            self.take_order(settings.order)
            self.reset()

    def insert(self, tape: Tape, track: int = 0) -> None:
        self.tape: Tape | None = tape
        self.actions = _REPLAYING | ({"next track"} if len(tape.analyses) > 1 else set())
        up = "Y" if tape.format in ("bvh", "kitti") else "Z"
        self._look = Look(model="aircraft" if tape.source is None else "cube", up=up)
        self.track = track
        self._order: Order | None = None  # if the user has picked one
        self.reset()

    @property
    def study(self) -> Study:
        assert self.tape is not None
        return self.tape.study(self.track, self._order)

    def reset(self) -> None:
        if self.tape is None:
            self.insert(Tape(None))
        self.speed = 1.0
        self._go_to(self.study.analysis.closest)

    def _go_to(self, sample: int) -> None:
        self.seek(sample / max(self.steps, 1))

    @property
    def steps(self) -> int:
        return len(self.study.track) - 1 if self.tape else 0

    @property
    def seconds(self) -> float:
        elapsed = self.study.track.elapsed(-1) if self.tape else None
        return max(elapsed or self.steps / _UNTIMED_RATE, 0.1) / self.speed

    @property
    def order(self) -> Order:
        return self.study.analysis.order if self.tape else self._remains.chains[0].order

    @property
    def look(self) -> Look:
        return self._look

    @look.setter
    def look(self, look: Look) -> None:
        self._look = look

    def take_order(self, order: Order) -> None:
        self._order = order

    def reorder(self) -> None:
        """A file keeps its own order when another view's changes."""

    def turn(self, angles: Turn) -> None:
        """The keys do not turn a recording."""

    def set_angles(self, angles: Sequence[float]) -> None:
        raise LabError("A recording has its own angles. Pick a moment with --at instead.")

    def chains(self) -> list[Chain]:
        return []

    def _shown(self) -> Sequence[Chain]:
        return self.study.chains(self.sample) if self.tape else self._remains.chains

    def act(self, command: Command) -> str | None:
        if self.tape is None:
            return None
        if command.action in ("track", "next track"):
            base = self.track if command.action == "next track" else 0
            self.track = (base + command.item) % len(self.tape.analyses)
            if not self.playing:
                self._go_to(self.study.analysis.closest)
        elif command.action == "ranked order":
            self._order = self.study.analysis.ranking[command.item][0]
        elif command.action == "closest":
            self._go_to(self.study.analysis.closest)
        elif command.action == "speed":
            self.speed = setting_value(command, SPEEDS, 1)
        elif command.action == "jump":
            if not len(samples := self.study.analysis.jumps.samples):
                return "The angles never jump."
            place = int(np.searchsorted(samples, self.sample + (command.item > 0)))
            self._go_to(int(samples[(place - (command.item < 0)) % len(samples)]))
        return super().act(command)

    @property
    def notice(self) -> str | None:
        if self.tape is None:
            return f"Only the stored pose is shown. {self._remains.why}"
        track = self.study.track
        assumed = [f"Assumed: {said}." for said in track.assumed[:1]]
        return " ".join(filter(None, [skipped_text(track), *(track.doubts or assumed)])) or None

    def save(self) -> Json:
        if self.tape is None:
            return self._remains.stored | {"look": self._look._asdict()}
        saved = super().save() | {
            "speed": self.speed,
            "look": self._look._asdict(),
            "track": self.tape.names[self.track],
            "sample": self.sample,
            "order_picked": self._order is not None,
        }
        for side, chain in zip(_SIDES, self._shown(), strict=True):
            saved[side] = saved_order(chain.order) | {"angles": list(chain.angles)}
        return saved | ({"file": self.tape.source.save()} if self.tape.source else {})

    def load(self, fields: Fields) -> None:
        sides = [fields.child(side) for side in _SIDES]
        chains = [Chain(side.order(), side.angles("angles")) for side in sides]
        source = Source.load(fields.child("file")) if "file" in fields else None
        name, sample = fields.text("track"), fields.integer("sample", 0, MOST_SAMPLES)
        order = chains[0].order if fields.flag("order_picked") else None
        look, speed = Look.load(fields.child("look")), fields.number("speed", *SPEEDS)
        at = fields.number("at", 0, 1)
        try:
            self._reopen(source, name, order, sample, chains[0])
            self.seek(at if round(at * self.steps) == sample else sample / max(self.steps, 1))
        except LabError as error:
            self.tape, self.actions = None, _LOOKING
            file_name = plain(source.path.name, 60) if source else name
            self._remains = _Remains(fields.whole(), chains, sample, file_name, str(error))
        self._look, self.speed = look, speed

    def _reopen(
        self, source: Source | None, name: str, order: Order | None, sample: int, chain: Chain
    ) -> None:
        if source and str(source.path).startswith(("//", "\\\\")):
            raise LabError("A screenshot opens no file on another machine. Open it yourself.")
        tape = Tape(source)
        if name in tape.names:
            self.insert(tape, tape.names.index(name))
            self._order = order
            pose = self.study.chains(min(sample, self.steps))[0].matrix
            if sample <= self.steps and turn_between(pose, chain.matrix) < 1e-6:
                return
        raise LabError("The recording has changed since the screenshot was taken.")

    def report(self) -> list[Json]:
        track = self.tape.names[self.track] if self.tape else self._remains.stored["track"]
        sample = self.sample if self.tape else self._remains.sample
        return [
            chain_report(f"{side}-order", chain)
            | {"order": chain.order.letters, "track": track, "sample": sample}
            for side, chain in zip(_SIDES, self._shown(), strict=True)
        ]

    def tiles(self, area: Rect, live: Live) -> list[Tile]:
        side = Sidebar(area, live)
        stage = Theatre(side.rest, charted=self.tape is not None)
        own = self.tape is None or self.order == self.study.track.order
        titles = ("Its own order" if own else "Another order", "Best order")
        panels = zip((stage.left, stage.right), self._shown(), titles, strict=True)
        for panel, chain, title in panels:
            panel.show(self.settings.camera, self._look, rig.chain_rig(self._look, chain))
            panel.heading(f"{title}: {chain.order.letters}", lock_flag(chain.locked, chain.near))
            panel.angles(chain)
        if self.tape is None:
            side.file_name(self._remains.file_name)
            side.story(
                "Only the pose is left",
                f"This is sample {self._remains.sample:,}. Its file has gone or has changed. "
                "Drop a recording on the window, or press R for an example.",
            )
            return [stage.left.tile(), stage.right.tile(), *side.tiles()]

        study, source, elapsed = self.study, self.tape.source, self.study.track.elapsed(self.sample)
        example = "An example. Drop your own file here."
        side.file_name(plain(source.path.name, 200) if source else example)
        tape_sidebar.story(side, study)
        tape_sidebar.jump_at(side, study, self.sample)
        buttons = [(Command("jump", 1), "next jump"), (Command("closest"), "closest to lock")]
        if "next track" in self.actions:
            noun = "joint" if self.tape.format == "bvh" else "track"
            buttons.append((Command("next track", 1), f"next {noun}"))
        side.buttons(buttons, live)
        speed = Setting("Speed", Command("speed"), self.speed, SPEEDS, f"{self.speed:.3g}×")
        side.settings([speed], live)
        if "next track" in self.actions:
            tape_sidebar.track_list(side, self.tape, self.track)
        else:
            tape_sidebar.order_list(side, study)
        clock = f"{self.sample:,}" if elapsed is None else f"{elapsed:.{2 * (elapsed < 1e4)}f} s"
        return stage.tiles(study.plots, self.at, clock, live) + side.tiles()


VIEW = Replay
