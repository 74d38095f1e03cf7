"""The orbiting camera."""

import pytest

from gimbal_lab.graphics.scene.camera import Camera


def test_a_camera_moves_to_another_the_short_way_round():
    start, end = Camera(170, 10, 1), Camera(-150, 30, 2.25)
    assert start.towards(end, 0.5) == pytest.approx(Camera(-170, 20, 1.5))
    assert start.towards(end, 1.0) == pytest.approx(end)
