"""The panel round a 3D scene."""

from gimbal_lab.graphics.scene.ink import Ink
from gimbal_lab.graphics.scene.rect import Rect
from gimbal_lab.ui.widgets.panel import Panel
from gimbal_lab.ui.widgets.ui_state import UiState


def test_a_label_takes_the_first_place_that_is_free_and_stays_inside():
    panel = Panel(Rect(0, 0, 260, 290), UiState())
    first = panel.label([(100, 100)], "first", Ink.TEXT)
    second = panel.label([(110, 105), (900, 100)], "second", Ink.TEXT)
    assert (first.centre, second.right) == ((100, 100), panel.stage.right)
    assert panel.label([(100, 100)], "third", Ink.TEXT) is None
