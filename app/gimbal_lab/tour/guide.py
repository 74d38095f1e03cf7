"""Plays one step of a lesson in the lab, and notices when its task is done."""

import math

import numpy as np

from gimbal_lab.arrangement import turn_and_seek
from gimbal_lab.errors import LabError
from gimbal_lab.fields import DamagedStateError, Fields, Json
from gimbal_lab.input.command import Command
from gimbal_lab.input.script import Performance, parse_script
from gimbal_lab.lab import Lab
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.euler import wrap
from gimbal_lab.rotations.matrix import axis_turn
from gimbal_lab.tour.lesson import Lesson, LessonError, at_place, parse_lesson
from gimbal_lab.views.timeline import TimedView

_ONE_ROUND = 4.0  # seconds in which a motion with no timeline comes round
_LONGEST_MOTION = 120.0
_REHEARSED = 240  # moments of an answer at which its task is looked at


def _angle_between(first: Array, second: Array) -> float:
    """In any dimension: the largest of the turns that take one to the other, in degrees."""
    if first.shape != second.shape:
        return math.nan
    return math.degrees(2 * math.asin(min(float(np.linalg.norm(first - second, 2)) / 2, 1.0)))


class Guide:
    def __init__(self, lesson: Lesson, index: int) -> None:
        """`start` is a new lab in the step's first state. Raises if the step cannot be set up."""
        self.lesson, self.index, self.step = lesson, index, lesson.steps[index]
        self.done = False
        self._time: float | None = None  # into the motion, while it plays
        self.start = lab = self._arranged()
        self.view = lab.view.name
        self._pose = np.array(lab.view.report()[0]["matrix"])
        self._angles = lab.view.own_angles
        with at_place(index, "motion"):
            self._motion = Performance(lab.script(self.step.motion))
            if self._motion.seconds > _LONGEST_MOTION:
                raise LabError(f"takes over {_LONGEST_MOTION:g} s. Split it into steps.")
        self.ghost: Array | None = None
        if self.step.ghost:
            if self._pose.shape != (3, 3):
                raise LessonError(index, "ghost", "needs three dimensions.")
            self.ghost = self._pose
            for axis, angle in parse_script(self.step.ghost, range(3)):
                self.ghost = self.ghost @ axis_turn(axis, angle)
        for test in self.step.goal.tests if self.step.goal else ():
            if test.reading not in self.readings(lab):
                raise LessonError(index, "until", f"this step has no {test.reading} to test.")

    def _arranged(self) -> Lab:
        lab, step = Lab(), self.step
        with at_place(self.index, "view"):
            step.arrangement.set_up(lab)
        wanted = (("play", step.play), ("example", step.example is not None and "example"))
        for key, action in wanted:
            if action and action not in lab.view.actions:
                raise LessonError(self.index, key, f"does nothing in {lab.view.title}.")
        if step.example is not None:
            lab.view.choose_example(step.example)
        if step.plain and "plain" in lab.view.actions:
            lab.view.act(Command("plain"))
        with at_place(self.index, "angles" if step.arrangement.angles else "to_angles"):
            step.arrangement.pose(lab)
        with at_place(self.index, "keys"):
            turn_and_seek(lab, step.keys, None)
        with at_place(self.index, "at"):
            turn_and_seek(lab, "", step.at)
        lab.settings.camera = step.camera
        return lab

    @property
    def can_show(self) -> bool:
        return bool(self.step.motion or self.step.play)

    @property
    def playing(self) -> bool:
        return self._time is not None

    @property
    def held(self) -> frozenset[Command]:
        """The keys that the motion is pressing."""
        return frozenset() if self._time is None else self._motion.held(self._time)

    def has_step(self, offset: int) -> bool:
        return 0 <= self.index + offset < len(self.lesson.steps)

    def seconds(self, lab: Lab) -> float:
        """How long the step takes to show."""
        if self.step.motion:
            return self._motion.seconds
        return (
            lab.view.seconds if self.step.play and isinstance(lab.view, TimedView) else _ONE_ROUND
        )

    def play(self, lab: Lab) -> None:
        if self.step.motion:
            self._time = 0.0
        elif self.step.play:
            if isinstance(lab.view, TimedView):
                lab.view.seek(0)
            lab.view.act(Command(self.step.play))

    def skip_motion(self, lab: Lab) -> None:
        """Go to the state that sums the step up. A timeline is at that moment already."""
        if self.step.motion:
            turn_and_seek(lab, self.step.motion, None)
        elif self.step.play and not isinstance(lab.view, TimedView):
            self.play(lab)
            lab.view.advance(_ONE_ROUND)
            lab.view.act(Command(self.step.play))

    def stop(self) -> None:
        self._time = None

    def advance(self, lab: Lab, seconds: float) -> None:
        if self._time is not None:
            before, now = self._time, self._time + seconds
            for stroke in self._motion.between(before, now):
                lab.strike(stroke)
            self._time = now if now < self._motion.seconds else None

    def readings(self, lab: Lab) -> dict[str, float]:
        """Of the first panel, in degrees. What this view does not have is left out."""
        panels = lab.view.report()
        pose, angles = np.array(panels[0]["matrix"]), lab.view.own_angles
        readings = {
            "lock_distance": panels[0]["lock_distance_deg"],
            "rank": panels[0]["rank"],
            "turned": _angle_between(pose, self._pose),
            "apart": _angle_between(pose, np.array(panels[-1]["matrix"])) if panels[1:] else None,
            "from_ghost": None if self.ghost is None else _angle_between(pose, self.ghost),
            "at": lab.view.at if isinstance(lab.view, TimedView) else None,
        }
        if angles and len(angles) == len(self._angles):
            change = np.abs(wrap(np.subtract(angles, self._angles))).max()
            readings["angle_change"] = math.degrees(change)
        return {name: value for name, value in readings.items() if value is not None}

    def watch(self, lab: Lab) -> None:
        if self.step.goal and not self.done and lab.view.name == self.view:
            self.done = self.step.goal.is_met(self.readings(lab))

    def rehearse(self) -> None:
        """Raises if the task is done from the start, or if its answer does not do it."""
        lab = self.start
        self.watch(lab)
        if self.done:
            raise LessonError(
                self.index, "until", "holds from the start, so there is nothing to do."
            )
        if self.step.goal and self.can_show:
            self.play(lab)
            for _ in range(_REHEARSED):
                self.advance(lab, self.seconds(lab) / _REHEARSED)
                lab.view.advance(self.seconds(lab) / _REHEARSED)
                self.watch(lab)
            if not self.done:
                raise LessonError(self.index, "until", "is never met by the step's own answer.")

    def act(self, lab: Lab, command: Command) -> None:
        """Go to another step, start this one again, or show how its task is done."""
        index = self.index + (command.item if command.action == "lesson step" else 0)
        guide = start_lesson(lab, self.lesson, index, moving=True)
        if command.action == "show me" and guide.step.task:
            guide.play(lab)

    def save(self) -> Json:
        """With the whole lesson, since its file may change or go."""
        lesson = self.lesson
        return {"name": lesson.name, "step": self.index + 1, "done": self.done, "data": lesson.data}

    @classmethod
    def load(cls, fields: Fields) -> "Guide":
        try:
            lesson = parse_lesson(fields.text("name"), fields.child("data").whole())
            guide = cls(lesson, fields.integer("step", 1, len(lesson.steps)) - 1)
        except LessonError as error:
            raise DamagedStateError(f"in its lesson, {error}".rstrip(".")) from error
        guide.done = fields.flag("done")
        return guide


def start_lesson(lab: Lab, lesson: Lesson, index: int, moving: bool) -> Guide:
    """A task is left for the user. Any other motion is started, or else skipped to its end."""
    guide = Guide(lesson, index)
    lab.follow(guide)
    if moving and not guide.step.task:
        guide.play(lab)
    elif not guide.step.task:
        guide.skip_motion(lab)
    return guide
