"""Checked reading of stored state."""

import math

import pytest

from gimbal_lab.fields import DamagedStateError, Fields


@pytest.mark.parametrize("value", [True, False, "1", None, math.nan, math.inf])
def test_what_is_not_a_finite_number_is_refused_by_its_path(value):
    camera = Fields({"camera": {"zoom": value}}).child("camera")
    with pytest.raises(DamagedStateError, match=r"state\.camera\.zoom must be a number"):
        camera.number("zoom")
