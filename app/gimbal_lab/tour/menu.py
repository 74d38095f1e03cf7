"""The list of lessons, while it is open."""

from gimbal_lab.lab import Lab
from gimbal_lab.tour.guide import start_lesson
from gimbal_lab.tour.lesson import Lesson
from gimbal_lab.tour.library import built_in_lessons

_MOVES = {"up": -1, "w": -1, "pageup": -1, "down": 1, "s": 1}
_STARTS = ("enter", "space", "pagedown")


class Menu:
    def __init__(self, last: Lesson | None, own: Lesson | None, step: int = 0) -> None:
        """It opens at the lesson that was last shown, or `step` on from it."""
        self.lessons = [*built_in_lessons()]
        if own is not None and own not in self.lessons:
            self.lessons.append(own)
        place = self.lessons.index(last) + step if last in self.lessons else 0
        self.picked = place % len(self.lessons)

    @property
    def rows(self) -> tuple[tuple[str, str, int], ...]:
        return tuple((lesson.title, lesson.about, len(lesson.steps)) for lesson in self.lessons)

    def move(self, key: str) -> bool:
        """Returns whether the key moves through the list."""
        self.picked = (self.picked + _MOVES.get(key, 0)) % len(self.lessons)
        return key in _MOVES

    def chosen_by(self, key: str) -> int | None:
        if key in tuple("123456789"):
            return int(key) - 1
        return self.picked if key in _STARTS else None

    def start(self, lab: Lab, index: int) -> None:
        start_lesson(lab, self.lessons[index], 0, moving=True)
