"""The message that takes the caption's place for a few seconds."""

import contextlib
from collections.abc import Iterator

from gimbal_lab.errors import LabError


class Message:
    def __init__(self) -> None:
        self.text = ""
        self.seconds_left = 0.0
        self.asks_to_quit = False  # while this one is shown, one more Esc quits

    def show(self, text: str | None, asks_to_quit: bool = False) -> None:
        """Show it for as long as it takes to read. With no text, nothing changes."""
        if text:
            self.text, self.asks_to_quit = text, asks_to_quit
            self.seconds_left = 2.0 + len(text) / 20

    def clear(self) -> None:
        self.text, self.seconds_left, self.asks_to_quit = "", 0.0, False

    def age(self, seconds: float) -> None:
        """Count down the time that is left, and clear the message when it runs out."""
        self.seconds_left -= seconds
        if self.seconds_left <= 0:
            self.clear()

    @contextlib.contextmanager
    def showing_errors(self) -> Iterator[None]:
        """Turn bad input into a message, so that the window goes on."""
        try:
            yield
        except LabError as error:
            self.show(str(error))
