"""What is open in the window: the state, with its history and perhaps a deck of slides."""

from gimbal_lab.state.deck import Deck
from gimbal_lab.state.history import History, Snapshot
from gimbal_lab.state.state import State
from gimbal_lab.state.transition import Transition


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

    def begin_step(self) -> None:
        """The user is about to do something, which can then be undone as one step."""
        self._transition = None
        self._history.begin_step(Snapshot.of(self.state, self.deck))

    def undo(self) -> bool:
        """Return whether there was a step to take back."""
        return self._restore(self._history.undo(Snapshot.of(self.state, self.deck)))

    def redo(self) -> bool:
        return self._restore(self._history.redo(Snapshot.of(self.state, self.deck)))

    def _restore(self, snapshot: Snapshot | None) -> bool:
        self._transition = None
        if snapshot is not None:
            self.state, self.deck = snapshot.restored(self.state), snapshot.deck
        return snapshot is not None

    def show_slide(self, deck: Deck) -> None:
        """Go to that deck's slide as it was saved, smoothly if it has the view that is shown."""
        earlier = self.shown.copy().replace(self.state)
        self.begin_step()
        if (old := self.deck) and self.state.theme != (old.theme or old.slides[old.place].theme):
            deck = deck._replace(theme=self.state.theme)
        self.state, self.deck = deck.shown(self.state), deck
        if earlier.view.name == self.state.view.name:
            self._transition = Transition(earlier, self.state)
