import sys
from pathlib import Path

import pytest

from gimbal_lab.session.layout.compose import compose
from support import doc_example, drop, gap, layout_faults, prose, router_for, state_from, tap

FAULTY = """
import numpy as np
from gimbal_lab.controllers import EulerMatrix, IncrementalMatrix

class Raises(IncrementalMatrix):
    def turn(self, angles, frame):
        print("noise")
        raise KeyError("\\x1b[2Jboom")

class Exits(IncrementalMatrix):
    def turn(self, angles, frame):
        raise SystemExit

class Unborn(IncrementalMatrix):
    def __init__(self, needed): ...

class Stretches(IncrementalMatrix):
    def turn(self, angles, frame):
        self.world_from_body = self.world_from_body * 1.1

class Mirrors(IncrementalMatrix):
    def matrix(self):
        return -np.eye(3)

class NotANumber(IncrementalMatrix):
    def matrix(self):
        return np.full((3, 3), np.nan)

class Wordy(IncrementalMatrix):
    def matrix(self):
        return "pose"

class Locks(EulerMatrix): ...

class Incomplete: ...
"""


@pytest.fixture(autouse=True)
def modules(cli):
    Path("faulty.py").write_text(FAULTY, "utf-8")
    Path("turntable.py").write_text(doc_example("controllers.md", "class Turntable"), "utf-8")
    yield
    for name in ("faulty", "turntable"):
        sys.modules.pop(name, None)


def test_the_documented_example_runs(draw):
    line = "screenshot a.png --controller 4=turntable:Turntable --keys 'a:90 s:30' --json"
    *_, third, fourth = draw(line).json["panels"]
    assert fourth["controller"] == "turntable:Turntable"
    assert gap(third["matrix"], fourth["matrix"]) < 1e-14
    assert fourth["rank"] == 3
    line = "screenshot a.png --controller 4=turntable:Turntable --keys s:90 --json"
    assert draw(line).json["panels"][3]["rank"] == 2


def test_the_rank_of_a_users_controller_is_measured(draw):
    line = "screenshot a.png --controller 4=faulty:Locks --keys 'a:90 s:30' --json"
    first, *_, fourth = draw(line).json["panels"]
    assert (fourth["rank"], fourth["locked"]) == (2, True)
    dot = sum(a * b for a, b in zip(first["lost_axis"], fourth["lost_axis"], strict=True))
    assert abs(dot) == pytest.approx(1)


@pytest.mark.parametrize(
    "name", ["Raises", "Exits", "Unborn", "Stretches", "Mirrors", "NotANumber", "Wordy"]
)
def test_a_faulty_controller_stops_only_its_own_panel(draw, name):
    flags = f"--controller 2=faulty:{name} --keys a:90"
    result = draw(f"screenshot a.png {flags} --json")
    assert ["error" in panel for panel in result.json["panels"]] == [False, True, False, False]
    assert result.json["panels"][0]["locked"]
    assert "Panel 2 has stopped" in result.err
    assert "\x1b" not in result.err
    frame = compose(state_from(f"{flags} --size 800x520"))
    assert "controller failed" in prose(frame)
    assert layout_faults(frame) == []


def test_reset_restarts_a_controller_and_swapping_comes_back_to_it():
    router = router_for("--controller 2=faulty:Raises --keys a:9")
    slot = router.state.view.slots[1]
    assert slot.fault
    tap(router, "r")
    assert not slot.fault
    tap(router, *"22222")
    assert slot.name == "faulty:Raises"


def test_a_stored_state_never_imports(draw):
    saved = draw("screenshot a.png --controller 4=turntable:Turntable --keys a:30 --json").json
    del sys.modules["turntable"]
    result = draw("screenshot b.png --from a.png --json")
    assert "turntable" not in sys.modules
    assert "--controller 4=turntable:Turntable" in result.err
    assert result.json["panels"][3]["matrix"] == saved["panels"][3]["matrix"]
    again = draw("screenshot c.png --from b.png --controller 4=turntable:Turntable --json").json
    assert again == saved


def test_a_drop_reuses_a_controller_that_the_user_has_loaded(draw):
    draw("screenshot a.png --controller 4=turntable:Turntable --keys a:30")
    router = router_for("--controller 4=turntable:Turntable")
    drop(router, Path("a.png"))
    assert router.state.view.slots[3].name == "turntable:Turntable"


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ("5=euler-matrix", "1 to 4"),
        ("4=euler", "euler-matrix"),
        ("4=nowhere:X", "Cannot import"),
        ("4=faulty:Absent", "no class"),
        ("4=faulty:Incomplete", "set_matrix"),
        ("4=faulty.py:Raises", "MODULE:CLASS"),
    ],
)
def test_a_wrong_choice_is_refused(cli, choice, words):
    assert cli(f"screenshot a.png --controller {choice}").refused(words)
