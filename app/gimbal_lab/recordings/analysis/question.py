"""What to say when a file can be read in several ways: each one, with where it leads."""

import math
import os
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from gimbal_lab.errors import LabError, plain
from gimbal_lab.recordings.analysis.approach import analyses, leading
from gimbal_lab.recordings.analysis.verdict import headline
from gimbal_lab.recordings.track import Choice, Recording


class QuestionError(LabError):
    """A file can be read in several ways. The message lists them, each with its command."""

    def __init__(self, message: str, question: str, choices: list[Choice]) -> None:
        super().__init__(message)
        self.question = question  # one line
        self.choices = choices  # likeliest first. Each reads with no further question.


def _word(text: str) -> str:
    """As the user's shell wants it."""
    text = plain(text)
    if os.name == "nt":
        return text if re.fullmatch(r"[\w\\/:.=-]+", text) else f'"{text}"'
    return shlex.quote(text)


def asking(path: Path, question: str, tried: Sequence[tuple[Choice, Recording]]) -> QuestionError:
    lines = [f"{plain(path, 120)} {question}"]
    name = f".{os.sep}{path}" if str(path).startswith("-") else str(path)
    doubts = []
    for (meaning, options), recording in tried:
        one = leading(analyses(recording))
        doubts.append(one.track.doubts)
        lines += [
            f"If it is {meaning}:",
            f"  {headline(one)}: the closest approach in {one.order} is "
            f"{math.degrees(one.least):.1f}°.",
            f"  gimbal-lab analyze {' '.join(map(_word, [name, *options.flags]))}",
        ]
    if doubts:
        lines += [f"Check: {text}" for text in doubts[0] if sum(text in d for d in doubts) > 1]
    if not tried:
        lines[0] += " No way to read it gives a rotation."
    return QuestionError("\n".join(lines), lines[0], [choice for choice, _ in tried])
