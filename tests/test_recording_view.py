import threading
import time
from pathlib import Path

import numpy as np
import pytest

from gimbal_lab import opening
from gimbal_lab.compose import compose
from gimbal_lab.input.command import Command
from gimbal_lab.page import Page
from gimbal_lab.stored import open_screenshot
from samples import BVH, MOTION, TUM, saved
from support import (
    click,
    controls_for,
    drop,
    gap,
    lab_from,
    layout_faults,
    matrices,
    prose,
    tap,
    wait,
)

pytestmark = pytest.mark.usefixtures("cli")


def test_the_example_locks_in_its_own_order_and_not_in_the_best():
    own, best = lab_from("--view recording").view.report()
    assert own["lock_distance_deg"] < 3 < 45 < best["lock_distance_deg"]


def test_both_rigs_replay_the_file_in_its_own_time():
    controls = controls_for(f"--from {saved(TUM)} --at 0")
    tap(controls, "space")
    wait(controls, 0.5)
    assert gap(matrices(controls.lab), MOTION[25]) < 1e-7


def test_j_visits_every_jump_and_names_it():
    controls = controls_for("--view recording --at 0")
    view, visited = controls.lab.view, []
    jumps = list(dict.fromkeys(view.study.analysis.jumps.samples.tolist()))
    for _ in jumps:
        tap(controls, "j")
        visited.append(view.sample)
        assert "the body turns" in prose(controls.frame())
    assert visited == jumps
    tap(controls, "shift+j")
    assert view.sample == jumps[-2]
    tap(controls, "l")
    assert view.sample == view.study.analysis.closest


def test_a_joint_is_picked_by_key_click_or_flag():
    controls = controls_for(f"--from {saved(BVH)}")
    seen = [controls.lab.view.report()[0]]
    tap(controls, "k")
    seen.append(controls.lab.view.report()[0])
    click(controls, Command("track", 2))
    seen.append(controls.lab.view.report()[0])
    assert [(panel["track"], panel["order"]) for panel in seen] == [
        ("Left Knee", "ZXY"),
        ("ArmRoll", "YZX"),
        ("Hips", "XZY"),
    ]
    assert lab_from("--from log.csv --track hips").view.report()[0] == seen[2]


def test_o_changes_the_order_only_in_this_view():
    controls = controls_for(f"--from {saved(TUM)}")
    pose = matrices(controls.lab)
    tap(controls, "tab", "o", "shift+tab")
    assert controls.lab.view.order.letters == "ZYX"
    tap(controls, "o")
    assert controls.lab.view.order.letters == "XYX"
    assert np.allclose(matrices(controls.lab), pose)


@pytest.mark.parametrize("fate", ["kept", "gone", "changed"])
def test_a_screenshot_keeps_its_pose_whatever_becomes_of_the_file(draw, fate):
    saved(BVH)
    first = draw("screenshot a.png --from log.csv --track Hips --invert --at 0.4 --json").json
    state = open_screenshot(Path("a.png")).save()
    if fate == "gone":
        Path("log.csv").unlink()
    elif fate == "changed":
        saved(BVH.replace("Xrotation Zrotation", "Zrotation Xrotation"))
    again = draw("screenshot b.png --from a.png --json")
    for before, after in zip(first["panels"], again.json["panels"], strict=True):
        assert before | {"rect": 0} == after | {"rect": 0}
    assert ("stored pose" in again.err) == (fate != "kept")
    assert open_screenshot(Path("b.png")).save() == state
    controls = controls_for("--from b.png")
    assert layout_faults(controls.frame()) == []
    tap(controls, *"jklo.", "space", "r")
    assert controls.lab.view.tape is not None


def test_the_window_runs_on_while_a_file_loads(monkeypatch):
    go, real = threading.Event(), opening.Tape

    def slow(*arguments):
        go.wait(30)
        return real(*arguments)

    monkeypatch.setattr(opening, "Tape", slow)
    controls = controls_for()
    controls.open(saved(TUM))
    tap(controls, "a")
    wait(controls, 0.1)
    assert "Reading log.csv" in prose(controls.frame())
    assert gap(matrices(controls.lab)[0], np.eye(3)) > 0.01
    tap(controls, "esc")
    go.set()
    time.sleep(0.1)
    wait(controls, 0.1)
    assert (controls.lab.view.name, controls.wants_to_quit) == ("compare", False)
    drop(controls, Path("log.csv"))
    assert controls.lab.view.name == "recording"


def test_a_bad_drop_changes_nothing():
    controls = controls_for(f"--from {saved(TUM)}")
    before = controls.lab.save()
    drop(controls, saved("hello", "bad.csv"))
    assert controls.lab.save() == before
    assert "bad.csv holds no rows" in prose(controls.frame())


@pytest.mark.parametrize("text", [TUM, BVH, TUM.split("\n")[0]], ids=["tum", "bvh", "one row"])
def test_text_fits(text):
    lab = lab_from(f"--from {saved(text)}")
    for size in [(800, 520), (1280, 720)]:
        lab.page = Page(size)
        assert layout_faults(compose(lab)) == []


def test_flags_that_cannot_apply_are_refused(cli):
    assert cli("screenshot a.png --view recording --keys a:10").refused("--keys")
    assert cli("screenshot a.png --view recording --angles 1 2 3").refused("--at")
    assert cli("screenshot a.png --invert").refused("recording")
