"""A number that is being typed into a field."""

from dataclasses import replace
from typing import NamedTuple

from gimbal_lab.keyboard.commands import SetNumber
from gimbal_lab.keyboard.numbers import parse_number

_LONGEST = 20


class Entry(NamedTuple):
    command: SetNumber
    text: str = ""

    def typed(self, text: str) -> "Entry":
        printable = "".join(filter(str.isprintable, text))
        return self._replace(text=(self.text + printable)[:_LONGEST])

    def erased(self) -> "Entry":
        return self._replace(text=self.text[:-1])

    def finished(self) -> SetNumber | None:
        """The command with its value, or None if nothing was typed. A decimal comma is accepted."""
        if not self.text.strip():
            return None
        return replace(self.command, value=parse_number(self.text.replace(",", ".")))
