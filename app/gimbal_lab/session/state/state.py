"""The whole state: the user's own lab, a lesson that may stand in front of it, and the page."""

from gimbal_lab.fields import Fields, Json
from gimbal_lab.graphics.scene.camera import Camera
from gimbal_lab.graphics.scene.ink import THEMES
from gimbal_lab.graphics.scene.page import Page
from gimbal_lab.keyboard.commands import (
    Command,
    Commands,
    Escape,
    HoldTurn,
    LeaveTour,
    NextLessonStep,
    NextTheme,
    NextView,
    OpenFile,
    Redo,
    ResizeText,
    SavePicture,
    SaveScreenshot,
    ShowAnswer,
    ShowView,
    StartTyping,
    StateCommand,
    ToggleFullScreen,
    ToggleKeyList,
    ToggleLessonList,
    ToggleOptions,
    TogglePresenting,
    TurnPage,
    Undo,
    following,
)
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.session.lab.lab import Lab
from gimbal_lab.session.tour.guide import Guide
from gimbal_lab.session.tour.lesson import Lesson
from gimbal_lab.ui.views import VIEWS
from gimbal_lab.ui.views.base.view import MovingView, View

_EVERYWHERE: Commands = frozenset(
    {
        NextTheme,
        SaveScreenshot,
        Escape,
        ToggleKeyList,
        ToggleLessonList,
        OpenFile,
        ToggleOptions,
        ToggleFullScreen,
        TogglePresenting,
        ResizeText,
        SavePicture,
        Undo,
        Redo,
        TurnPage,
    }
)


class State:
    def __init__(self, lab: Lab | None = None) -> None:
        self.own_lab = lab or Lab()
        self.guide: Guide | None = None
        self.page, self.theme = Page(), "dark"
        self._left_at: tuple[Lesson, int] | None = None  # the step that was shown last

    @property
    def lab(self) -> Lab:
        """The one on screen. A lesson drives a lab of its own, so the user's stays as it was."""
        return self.guide.lab if self.guide else self.own_lab

    @property
    def view(self) -> View:
        return self.lab.view

    def start_lesson(self, lesson: Lesson, index: int, moving: bool = True) -> Guide:
        """A task is left for the user. Any other motion is started, or else skipped to its end."""
        self.take_over()
        self.guide = guide = Guide(lesson, index)
        if not guide.step.task:
            (guide.play if moving else guide.skip_motion)()
        return guide

    def turn_page(self, step: int) -> str | None:
        """Take a clicker's step through the lesson. Back also returns to one that has been left."""
        guide, left_at = self.guide, self._left_at
        if guide is not None and guide.has_step(step):
            self.start_lesson(guide.lesson, guide.index + step)
        elif step < 0 and left_at is not None and (guide is None or guide.lesson != left_at[0]):
            self.start_lesson(*left_at)
        elif guide is not None:
            return "This is the lesson's first step."
        return None

    def leave_tour(self) -> None:
        self.take_over()
        if self.guide is not None:
            self._left_at = self.guide.lesson, self.guide.index
        self.guide = None

    @property
    def commands(self) -> Commands:
        commands = self.lab.commands | _EVERYWHERE
        if self.guide is None:
            return commands
        return commands - {StartTyping} | {
            NextLessonStep,
            *[ShowAnswer] * self.guide.can_show,
        }

    def works(self, command: Command) -> bool:
        """Whether a command from the table of keys does anything here."""
        if isinstance(command, HoldTurn) and self.lab.posed:
            return command.pair in self.lab.posed.working_pairs
        return type(command) in self.commands

    def execute(self, command: StateCommand) -> str | None:
        """Carry out the command, and return a message for the user if there is one."""
        match command:
            case NextTheme():
                self.theme = following(self.theme, list(THEMES))
            case TogglePresenting():
                self.present(not self.page.presenting)
            case ResizeText(step):
                before, self.page = self.page, self.page.with_text_resized(step)
                if self.page.scale == before.scale:
                    end = "largest" if step > 0 else "smallest"
                    return f"This is the {end} text for this window."
            case NextView(step):
                self._visit(following(self.view.name, list(VIEWS), step))
            case ShowView(name):
                self._visit(name)
            case LeaveTour():
                self.leave_tour()
            case NextLessonStep(step) if self.guide:
                self.start_lesson(self.guide.lesson, self.guide.index + step)
            case ShowAnswer() if self.guide:
                guide = self.start_lesson(self.guide.lesson, self.guide.index)
                if guide.step.task:
                    guide.play()
        return None

    def _visit(self, view: str) -> None:
        if view != self.view.name:  # a lesson's text would make no sense there
            self.leave_tour()
        self.lab.visit(view)

    def reset(self) -> None:
        """Start the lesson's step again, or else put the view and the camera back."""
        if self.guide is not None:
            self.start_lesson(self.guide.lesson, self.guide.index)
        else:
            self.view.reset()
            self.lab.settings.camera = Camera()

    @property
    def moving(self) -> bool:
        return self.lab.moving or bool(self.guide and self.guide.playing)

    @property
    def held(self) -> frozenset[Command]:
        """The keys that a lesson's motion, or the view's own, is pressing."""
        own = self.view.held if isinstance(self.view, MovingView) else frozenset()
        return own | self.guide.held if self.guide else own

    @property
    def ghosts(self) -> tuple[Array | None, ...]:
        """Where a lesson's motion is pulling the bodies, while they lag."""
        return self.guide.ghosts if self.guide else ()

    def advance(self, seconds: float) -> None:
        (self.guide or self.lab).advance(seconds)

    def watch(self) -> None:
        """Let a lesson see whether its task has been done."""
        if self.guide is not None:
            self.guide.watch()

    @property
    def notice(self) -> str | None:
        """What the user should hear when this state is opened."""
        return (self.guide and self.guide.lesson.warning) or self.view.notice

    def present(self, presenting: bool) -> None:
        """Start or stop presenting. It starts with the numbers put away."""
        self.page = self.page._replace(presenting=presenting)
        if presenting and self.guide is None:
            self.lab.hide_details()

    def copy(self) -> "State":
        """Return the state as a screenshot would open it: paused, and sharing nothing with this."""
        return State.load(Fields(self.save()))

    def take_over(self) -> None:
        """Stop whatever turns the body in the user's place."""
        self.lab.stop_glide()
        if self.guide is not None:
            self.guide.stop()

    def replace(self, earlier: "State") -> "State":
        """Take the place of the state on screen, keeping what a file does not decide."""
        self.page, self._left_at = earlier.page, earlier._left_at
        self.lab.inherit(earlier.own_lab)
        if self.guide is not None:  # a lesson is a visit, and leaving it goes back
            self.own_lab = earlier.own_lab
        return self

    def save(self) -> Json:
        saved = {"view": self.view.stored_name, "page": self.page.save(), "theme": self.theme}
        return saved | self.lab.save() | ({"lesson": self.guide.save()} if self.guide else {})

    @classmethod
    def load(cls, fields: Fields) -> "State":
        state = cls(Lab.load(fields))
        state.page = Page.load(fields.child("page"))
        state.theme = fields.choice("theme", THEMES) if "theme" in fields else state.theme
        if "lesson" in fields:
            state.guide = Guide.load(fields.child("lesson"), state.lab)
        return state
