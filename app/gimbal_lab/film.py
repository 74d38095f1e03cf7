"""A motion as a row of frames, with no clock: a key script played out, or a view's timeline."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from gimbal_lab.compose import compose
from gimbal_lab.errors import LabError
from gimbal_lab.input.command import Command
from gimbal_lab.input.script import Performance, Stroke
from gimbal_lab.lab import Lab
from gimbal_lab.scene.frame import Frame
from gimbal_lab.views.settings import Live
from gimbal_lab.views.timeline import TimedView

if TYPE_CHECKING:
    from gimbal_lab.tour.guide import Guide


class Film(NamedTuple):
    lab: Lab
    seconds: float  # at its natural speed
    go: Callable[[float, float], Live]  # takes the lab from one share of the way to a later one

    def frames(self, count: int) -> Iterator[Frame]:
        """From the first moment to the last. The lab is in each frame's state while it is used."""
        before = 0.0
        for i in range(count):
            share = i / (count - 1) if count > 1 else 1.0
            yield compose(self.lab, self.go(before, share))
            before = share


def _film_of_step(lab: Lab, guide: "Guide") -> Film:
    """A lesson's step from its start. A task is shown with its answer."""
    if not lab.moving and guide.step.task and not guide.done:
        guide.play(lab)
    elif not lab.moving and guide.can_show:  # a screenshot has the motion behind it
        guide.act(lab, Command("show me"))
    seconds = guide.seconds(lab)

    def go(before: float, share: float) -> Live:
        lab.advance((share - before) * seconds)
        lab.watch()
        return Live(lab.held, playing=lab.view.playing)

    return Film(lab, seconds, go)


def film_of(lab: Lab, strokes: list[Stroke], start: float = 0.0) -> Film:
    view, script = lab.view, Performance(strokes)

    def perform(before: float, share: float) -> Live:
        for stroke in script.between(before * script.seconds, share * script.seconds):
            lab.strike(stroke)
        return Live(held=script.held(share * script.seconds))

    if strokes:
        return Film(lab, script.seconds, perform)
    if lab.guide is not None and lab.guide.view == view.name and not start:
        return _film_of_step(lab, lab.guide)
    if not isinstance(view, TimedView):
        raise LabError(
            f'Nothing moves in {view.title} by itself. Add a script such as --keys "a:90 s:30", '
            "or a view that has a timeline, such as --view interpolate."
        )

    def play(before: float, share: float) -> Live:
        view.seek(start + share * (1 - start))
        return Live(playing=True)

    return Film(lab, view.seconds * (1 - start), play)
