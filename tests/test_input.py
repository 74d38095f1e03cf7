"""Keys, mouse and time, without a window."""

import math

import numpy as np
import pytest

from gimbal_lab.input.bindings import BINDINGS
from gimbal_lab.input.command import Command
from gimbal_lab.scene.camera import Camera
from gimbal_lab.window.pacing import Smoothing, StallGuard
from support import (
    CONVENTIONS,
    click,
    controls_for,
    gap,
    matrices,
    oracle,
    prose,
    spot_centre,
    tap,
    texts,
    wait,
)


def angles(controls):
    return np.degrees(controls.lab.view.chains()[0].angles)


def hold(controls, keys, seconds, fps=60):
    for key in keys:
        controls.key_down(key)
    wait(controls, seconds, fps)
    for key in keys:
        controls.key_up(key)


@pytest.mark.parametrize(
    ("key", "front_goes"),
    [("w", (0, 1)), ("up", (0, 1)), ("s", (0, -1)), ("down", (0, -1)),
     ("a", (-1, 0)), ("left", (-1, 0)), ("d", (1, 0)), ("right", (1, 0))],
)  # fmt: skip
def test_the_front_face_moves_the_way_the_key_points(key, front_goes):
    controls = controls_for()
    hold(controls, [key], 1.0)
    assert np.allclose(matrices(controls.lab)[:, :2, 2], front_goes)


@pytest.mark.parametrize("fps", [4, 30, 60, 144])
def test_keys_combine_at_90_degrees_a_second_at_any_frame_rate(fps):
    controls = controls_for()
    hold(controls, "sq", 0.5, fps)
    assert np.allclose(angles(controls), [45, 0, 45])
    together = oracle([0, 0, 0]).from_rotvec([45, 0, 45], degrees=True)
    assert gap(matrices(controls.lab)[2:], together) < 1e-13


def test_two_keys_for_one_direction_are_no_faster_and_opposite_keys_cancel():
    controls = controls_for()
    hold(controls, ["s", "down", "q", "e"], 0.5)
    assert np.allclose(angles(controls), [45, 0, 0])


def test_a_tap_between_frames_moves_and_shift_makes_it_fine():
    controls = controls_for()
    tap(controls, "s", "shift+q")
    assert np.allclose(angles(controls), [2, 0, 2 / 9])


def test_a_tap_stops_on_the_lock():
    controls = controls_for("--angles 0 89.5 0")
    tap(controls, "d")
    assert angles(controls)[1] == 90


@pytest.mark.parametrize("fps", [7, 60, 143])
@pytest.mark.parametrize("order", CONVENTIONS[::5], ids=str)
def test_a_held_key_lands_exactly_on_the_lock_rests_and_goes_on(order, fps):
    controls = controls_for(f"--order {order.letters} {'--extrinsic' * order.extrinsic}")
    controls.lab.view.set_angles(np.radians([0, 133 if order.repeats else 43, 0]))
    controls.key_down("sdq"[order.axes[1]])
    distances = []
    for _ in range(2 * fps):
        controls.advance(1 / fps)
        distances.append(controls.lab.view.chains()[0].distance)
    assert distances.count(0.0) / fps == pytest.approx(0.5, abs=1 / fps)
    assert math.degrees(distances[-1]) == pytest.approx(90 * 1.5 - 47)
    assert gap(matrices(controls.lab)[0], matrices(controls.lab)[3]) < 1e-12


def test_other_keys_keep_turning_during_the_rest_and_a_fresh_press_ends_it():
    controls = controls_for()
    hold(controls, "as", 1.2)
    assert np.allclose(angles(controls), [108, -90, 0])
    hold(controls, "a", 0.1)
    assert angles(controls)[1] == pytest.approx(-99)


@pytest.mark.parametrize("order", CONVENTIONS, ids=str)
def test_l_glides_to_the_nearest_lock(order):
    controls = controls_for(f"--order {order.letters} {'--extrinsic' * order.extrinsic}")
    controls.lab.view.set_angles(np.radians([10, 120, 30]))
    tap(controls, "l")
    path = [120.0]
    while controls.moving:
        controls.advance(1 / 60)
        path.append(abs(angles(controls)[1]))
    assert np.abs(np.diff(path)).max() < 3
    assert np.allclose(np.abs(angles(controls)), [10, 180 if order.repeats else 90, 30])
    assert controls.lab.view.chains()[0].distance < 1e-15


def test_l_explains_when_nothing_can_lock():
    controls = controls_for()
    tap(controls, "1", "1", "2", "l")
    assert not controls.moving
    assert "Nothing here can lock" in prose(controls.frame())


def test_both_incremental_cubes_read_back_the_same_angles_on_the_lock():
    for fps in range(41, 70):
        controls = controls_for()
        controls.key_down("a")
        wait(controls, 1.2, fps)
        assert "180.0°" not in prose(controls.frame())


def test_losing_focus_lets_go_of_every_key():
    controls = controls_for()
    controls.key_down("a")
    controls.lose_focus()
    wait(controls, 1)
    assert not controls.moving
    assert not angles(controls).any()


def test_key_caps_light_up_and_can_be_held_with_the_mouse():
    controls = controls_for()
    unlit = controls.frame()
    controls.mouse_down(*spot_centre(unlit, Command("turn", 0, 1)))
    assert controls.frame() != unlit
    wait(controls, 0.5)
    controls.mouse_up()
    assert np.allclose(angles(controls), [45, 0, 0])
    click(controls, Command("reset"))
    assert controls.frame() == unlit


def test_f_switches_increments_to_the_world_axes():
    controls = controls_for("--keys a:90")
    tap(controls, "f")
    hold(controls, "s", 0.5)
    assert gap(matrices(controls.lab)[2:], oracle([45, -90, 0], degrees=True)) < 1e-13


def test_drag_orbits_and_the_wheel_zooms_within_limits():
    controls = controls_for()
    controls.mouse_down(250, 200)
    controls.mouse_drag(300, 50, 9999)
    controls.scroll(1e9)
    assert controls.lab.settings.camera == Camera(12.0, 89.0, 3.0)


def test_help_lists_the_bindings_and_escape_closes_it_before_quitting():
    controls = controls_for()
    tap(controls, "h")
    working = [b for b in BINDINGS if all(map(controls.lab.works, b.keys.values()))]
    assert {b.does for b in working} <= set(texts(controls.frame()))
    tap(controls, "esc")
    assert not controls.wants_to_quit
    tap(controls, "esc")
    assert controls.wants_to_quit


def test_stalls_are_cut_short_but_a_slow_machine_keeps_its_time():
    guard = StallGuard()
    for gap_seconds in [1 / 60] * 20 + [3.0, 1 / 60, 3.0]:
        assert guard.counted(gap_seconds) <= 0.1
        guard.note_frame(gap_seconds)
    for _ in range(6):
        guard.note_frame(0.25)
    assert guard.counted(0.25) == 0.25


def test_moving_frames_are_anti_aliased_only_on_a_gpu_that_keeps_up():
    assert not Smoothing(is_software=True).wanted
    gpu = Smoothing(is_software=False)
    for cost in [0.002] * 9 + [0.05] + [0.002] * 9:
        gpu.note_cost(cost)
        assert gpu.wanted
    for _ in range(5):
        gpu.note_cost(0.05)
    assert not gpu.wanted
