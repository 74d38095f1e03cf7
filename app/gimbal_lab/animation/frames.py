"""A motion as a row of frames, with no clock: a key script played out, or a view's timeline."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gimbal_lab.commands.key_script import Performance, Stroke
from gimbal_lab.commands.kinds import ShowAnswer
from gimbal_lab.errors import LabError
from gimbal_lab.layout.compose import compose
from gimbal_lab.scene.frame import Frame
from gimbal_lab.state.state import State
from gimbal_lab.tour.guide import Guide
from gimbal_lab.views.base.timed import TimedView
from gimbal_lab.widgets.live import Live


class Film(NamedTuple):
    state: State
    seconds: float  # at its natural speed
    go: Callable[[float, float], Live]  # takes the state from one share of the way to a later one

    def frames(self, count: int) -> Iterator[Frame]:
        """From the first moment to the last. `state` is at each frame while it is in use."""
        before = 0.0
        for i in range(count):
            share = i / (count - 1) if count > 1 else 1.0
            yield compose(self.state, self.go(before, share))
            before = share


def _film_of_step(state: State, guide: Guide) -> Film:
    """A lesson's step from its start. A task is shown with its answer."""
    if not state.moving and guide.step.task and not guide.done:
        guide.play()
    elif not state.moving and guide.can_show:  # a screenshot has the motion behind it
        state.obey(ShowAnswer())
    seconds = guide.seconds()

    def go(before: float, share: float) -> Live:
        state.advance((share - before) * seconds)
        state.watch()
        return Live(state.held, ghosts=state.ghosts, playing=state.lab.playing)

    return Film(state, seconds, go)


def film_of(state: State, strokes: list[Stroke], start: float = 0.0) -> Film:
    view, script = state.view, Performance(strokes, state.lab.turn_speed)

    def perform(before: float, share: float) -> Live:
        for stroke in script.between(before * script.seconds, share * script.seconds):
            state.lab.strike(stroke)
        return Live(held=script.held(share * script.seconds))

    if strokes:
        return Film(state, script.seconds, perform)
    if state.guide is not None and state.guide.view == view.name and not start:
        return _film_of_step(state, state.guide)
    if not isinstance(view, TimedView):
        raise LabError(
            f'Nothing moves in {view.title} by itself. Add a script such as --keys "a:90 s:30", '
            "or a view that has a timeline, such as --view interpolate."
        )

    def play(before: float, share: float) -> Live:
        view.seek(start + share * (1 - start))
        return Live(playing=True)

    return Film(state, view.seconds * (1 - start), play)
