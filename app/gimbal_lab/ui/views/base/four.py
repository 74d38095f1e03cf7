"""Which of four panels the user has chosen to see large."""

from typing import NamedTuple

from gimbal_lab.fields import Fields, Json
from gimbal_lab.ui.widgets.four_panels import Arrangement


class PanelChoice(NamedTuple):
    """Panels are counted from 0. The pairs are 0 with 1, and 2 with 3."""

    left: int = 0  # the large one of the left pair
    right: int = 2
    solo: int = 0  # the one that was chosen last

    def enlarged(self, index: int) -> "PanelChoice":
        return PanelChoice(*((index, self.right) if index < 2 else (self.left, index)), index)

    def arrangement(self, layout: str) -> Arrangement:
        return Arrangement(layout, (self.left, self.right), self.solo)

    def save(self) -> Json:
        return {"large": self._asdict()}

    @classmethod
    def load(cls, fields: Fields) -> "PanelChoice":
        if "large" not in fields:
            return cls()
        large = fields.child("large")
        return cls(
            large.integer("left", 0, 1), large.integer("right", 2, 3), large.integer("solo", 0, 3)
        )
