"""Small 3D scenes, whose pixels follow from simple geometry."""

import numpy as np
import pytest

from gimbal_lab.graphics.models.lettering import badge
from gimbal_lab.graphics.render.offscreen import picture
from gimbal_lab.graphics.scene.camera import Camera, Lens, World
from gimbal_lab.graphics.scene.frame import Frame, Scene, Tile, Wires, packed, placed
from gimbal_lab.graphics.scene.geometry import Mesh, circle, polygon
from gimbal_lab.graphics.scene.ink import THEMES, Ink
from gimbal_lab.graphics.scene.rect import Rect

SIDE, UNIT = 200, 100  # pixels: of the picture, and of one world unit


def red_pixels(renderer, item, mirrored=False):
    """Draw `item` from straight ahead, and return a mask of where it is red."""
    rect = Rect(0, 0, SIDE, SIDE)
    lens = Lens(Camera(0, 0), World(mirrored=mirrored), *rect.centre, UNIT)
    tile = Tile(rect, Ink.PANEL, (), scene=Scene(rect, lens, (item,)))
    image = picture(renderer, Frame((SIDE, SIDE), 1.0, "dark", (tile,)))
    return np.asarray(image)[..., 0] / 255 > THEMES["dark"][Ink.X][0] / 2


def disc_facing_z(detail):
    return polygon(circle(0.5, 16), Ink.X).unlit()


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_face_is_seen_only_from_its_front_in_a_world_of_either_hand(renderer, mirrored):
    plus_z, minus_z = (
        red_pixels(renderer, placed(Mesh(disc_facing_z), np.diag([sign, 1, sign])), mirrored).any()
        for sign in (1, -1)
    )
    assert (plus_z, minus_z) == (not mirrored, mirrored)  # left-handed Z points into the screen


def test_a_badge_looks_the_same_in_a_world_of_either_hand(renderer):
    solid = placed(Mesh(badge, ("Z", Ink.X, (0, 0, 0))), np.eye(3))
    right, left = (red_pixels(renderer, solid, mirrored) for mirrored in (False, True))
    assert right.any()
    assert (right == left).all()


@pytest.mark.parametrize("w", [-1, 0, 1])
def test_a_line_is_magnified_as_it_nears_the_eye_along_w(renderer, w):
    eye_w, segment = 3, [-0.5, 0, 0, w, 0.5, 0, 0, w, Ink.X]
    wires = Wires(packed(segment), packed(np.eye(4)), 2.0, w_perspective=1 / eye_w)
    length = red_pixels(renderer, wires).any(axis=0).sum()
    assert length == pytest.approx(UNIT * eye_w / (eye_w - w), abs=6)  # its round ends add a little
