"""What is open in the window: the state, with its history and perhaps a deck of slides."""

from gimbal_lab.keyboard.commands import Command, DocumentCommand, Redo, Reset, TurnPage, Undo
from gimbal_lab.session.state.deck import Deck
from gimbal_lab.session.state.history import History, Snapshot
from gimbal_lab.session.state.open_file import Opened
from gimbal_lab.session.state.state import State
from gimbal_lab.session.state.transition import Transition


class Document:
    def __init__(self, state: State, deck: Deck | None = None) -> None:
        self.state, self.deck = state, deck
        self._history = History()
        self._transition: Transition | None = None

    @property
    def shown(self) -> State:
        """The state to draw, which lags behind the real one on the way from slide to slide."""
        if self._transition is None:
            return self.state
        self._transition.state.page = self.state.page
        return self._transition.state

    @property
    def moving(self) -> bool:
        return self._transition is not None or self.state.moving

    def advance(self, seconds: float) -> None:
        self.state.advance(seconds)
        if self._transition is not None:
            self._transition.advance(seconds)
            if self._transition.is_over:
                self._transition = None

    def begin_step(self, command: Command | None = None) -> None:
        """Note that the user is about to do something, which can then be undone as one step."""
        if not isinstance(command, TurnPage):  # the next slide sets off from wherever this one is
            self._transition = None
        self._history.begin_step(Snapshot.of(self.state, self.deck))

    def execute(self, command: DocumentCommand) -> str | None:
        """Carry out the command, and return a message for the user if there is one."""
        deck = self.deck
        match command:
            case Undo() | Redo():
                way = self._history.undo if command == Undo() else self._history.redo
                if (snapshot := way(Snapshot.of(self.state, deck))) is None:
                    return f"There is nothing to {'undo' if command == Undo() else 'redo'}."
                self.state, self.deck = snapshot.restored(self.state), snapshot.deck
            case TurnPage(step) if deck is None:
                return self.state.turn_page(step)
            case TurnPage(step) if deck is not None:
                if deck.moved(step) == deck:
                    return f"This is the {'last' if step > 0 else 'first'} slide."
                self._show_slide(deck.moved(step))
            case Reset() if deck is not None:
                self._show_slide(deck)
            case Reset():
                self.state.reset()
        return None

    def open(self, opened: Opened | Deck) -> None:
        """Show a file that has been read. Presenting goes on, if it was on."""
        if isinstance(opened, Deck):
            self.state, self.deck = opened.shown(self.state), opened
            return
        self.state = opened(self.state)
        self.state.present(self.state.page.presenting)
        if self.state.view.on_escape is None:  # else cancelling the import goes back to the slide
            self.deck = None

    def _show_slide(self, deck: Deck) -> None:
        """Go to that deck's slide as it was saved, smoothly if it has the view that is shown."""
        earlier = self.shown.copy().replace(self.state)
        self._transition = None
        if (old := self.deck) and self.state.theme != (old.theme or old.slides[old.place].theme):
            deck = deck._replace(theme=self.state.theme)
        self.state, self.deck = deck.shown(self.state), deck
        if earlier.view.name == self.state.view.name:
            self._transition = Transition(earlier, self.state)
