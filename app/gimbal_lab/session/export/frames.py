"""A motion as a row of moments, with no clock: a key script, a timeline, or a whole lesson."""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from gimbal_lab.errors import LabError
from gimbal_lab.keyboard.commands import ShowAnswer
from gimbal_lab.keyboard.key_script import ScriptPlayback, ScriptStep
from gimbal_lab.session.state.state import State
from gimbal_lab.session.tour.guide import Guide
from gimbal_lab.session.tour.lesson import Lesson
from gimbal_lab.ui.views.base.timed import TimedView
from gimbal_lab.ui.widgets.ui_state import UiState

_WORDS_A_SECOND = 3.3  # at which a lesson's text is read
_LAST_LOOK = 1.5  # seconds for which a step's result stays
_TICK = 1 / 25  # the longest time by which a lesson's motion goes on at once


class Film(NamedTuple):
    state: State
    seconds: float  # at its natural speed
    go: Callable[
        [float, float], UiState
    ]  # takes the state from one share of the way to a later one

    def moments(self, count: int) -> Iterator[tuple[State, UiState]]:
        """From the first moment to the last. It is one state, which is changed in place."""
        before = 0.0
        for i in range(count):
            share = i / (count - 1) if count > 1 else 1.0
            yield self.state, self.go(before, share)
            before = share


def _advance_step(state: State, seconds: float) -> UiState:
    state.advance(seconds)
    state.watch()
    return UiState(state.held, ghosts=state.ghosts, playing=state.lab.playing)


def _film_of_step(state: State, guide: Guide) -> Film:
    """A lesson's step from its start. A task is shown with its answer."""
    if not state.moving and guide.step.task and not guide.done:
        guide.play()
    elif not state.moving and guide.can_show:  # a screenshot has the motion behind it
        state.execute(ShowAnswer())
    seconds = guide.seconds()
    return Film(state, seconds, lambda before, now: _advance_step(state, (now - before) * seconds))


def film_of_lesson(state: State, lesson: Lesson) -> Film:
    """Every step in turn: time to read its text, then its motion, then a last look."""
    guides = (Guide(lesson, index) for index in range(len(lesson.steps)))
    readings = [
        max(len(f"{step.text} {step.task}".split()) / _WORDS_A_SECOND, 2.0) for step in lesson.steps
    ]
    motions = [guide.seconds() * guide.can_show for guide in guides]
    lengths = (
        reading + motion + _LAST_LOOK for reading, motion in zip(readings, motions, strict=True)
    )
    starts = list(itertools.accumulate(lengths, initial=0.0))
    played = 0.0  # seconds of this step's motion
    state.guide = Guide(lesson, 0)

    def go(_: float, share: float) -> UiState:
        nonlocal played
        now = share * starts[-1]
        index = sum(start <= now for start in starts[1:-1])
        if state.guide is None or state.guide.index != index:
            state.guide, played = Guide(lesson, index), 0.0
        wanted = min(now - starts[index] - readings[index], motions[index])
        if not played and wanted > 0:
            state.guide.play()
        while played < wanted:
            before, played = played, min(played + _TICK, wanted)
            _advance_step(state, played - before)
        return _advance_step(state, 0.0)

    return Film(state, starts[-1], go)


def film_of(state: State, strokes: list[ScriptStep], start: float = 0.0) -> Film:
    view, script = state.view, ScriptPlayback(strokes, state.lab.turn_speed)

    def perform(before: float, share: float) -> UiState:
        for stroke in script.between(before * script.seconds, share * script.seconds):
            state.lab.apply_script_step(stroke)
        return UiState(held=script.held(share * script.seconds))

    if strokes:
        return Film(state, script.seconds, perform)
    if state.guide is not None and state.guide.view == view.name and not start:
        return _film_of_step(state, state.guide)
    if not isinstance(view, TimedView):
        raise LabError(
            f'Nothing moves in {view.title} by itself. Add a script such as --keys "a:90 s:30", '
            "or a view that has a timeline, such as --view interpolate."
        )

    def play(before: float, share: float) -> UiState:
        view.seek(start + share * (1 - start))
        return UiState(playing=True)

    return Film(state, view.seconds * (1 - start), play)
