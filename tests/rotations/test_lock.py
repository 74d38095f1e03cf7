"""The geometry of a gimbal at and near lock, in three dimensions and more."""

import numpy as np
import pytest

from gimbal_lab import rotations as rot
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.euler import continuous_euler
from gimbal_lab.rotations.planes import PlaneChain, can_lock, planes
from gimbal_lab.rotations.rotors import algebra
from support import CONVENTIONS, gap, oracle, poles

every_convention = pytest.mark.parametrize("order", CONVENTIONS, ids=str)


@every_convention
def test_the_lost_axis_is_the_outer_axle_crossed_with_the_middle_one(order):
    chain = Chain(order, (0.5, poles(order)[0], -1.1))
    assert np.allclose(chain.lost_axis, np.cross(chain.axles[0], chain.axles[1]))


@every_convention
def test_folding_the_third_angle_into_the_first_keeps_the_pose_at_both_poles(order):
    for pole in poles(order):
        angles = (0.5, pole, -1.1)
        tidied = Chain(order, angles).tidied()
        assert tidied.angles[2] == 0
        assert gap(tidied.matrix, oracle(angles, order)) < 1e-14


@pytest.mark.parametrize(
    ("degrees_from_lock", "near", "locked"),
    [(0.049, True, True), (0.051, True, False), (19.9, True, False), (20.1, False, False)],
)
def test_near_means_under_20_degrees_and_locked_under_a_twentieth(degrees_from_lock, near, locked):
    chain = Chain(rot.Order(), (0.5, np.radians(90 - degrees_from_lock), -1.1))
    assert (chain.near, chain.locked) == (near, locked)


@every_convention
def test_a_smooth_path_through_both_poles_is_recovered_without_jumps(order):
    path = np.linspace((0.3, 0.2, -0.4), (4.0, 7.0, -5.0), 200)
    wrapped = rot.euler_from_matrix(oracle(path, order).as_matrix(), order)
    assert np.allclose(continuous_euler(wrapped, order), path)


@pytest.mark.parametrize("n", [3, 4, 5])
def test_a_plane_can_lock_if_a_right_angle_in_it_lowers_the_rank(n):
    for index, plane in enumerate(planes(n)):
        angles = np.random.default_rng(1).uniform(-1, 1, len(planes(n)))
        angles[index] = np.pi / 2
        rank = np.linalg.matrix_rank(PlaneChain(n, tuple(angles)).jacobian, tol=1e-9)
        assert can_lock(plane) == (rank < len(angles))


def test_normalising_repairs_a_4d_rotor_whose_length_is_already_one():
    space = algebra(4)
    rotor = space.rotor(np.random.default_rng(2).uniform(-1, 1, 6).tolist())
    drifted = rotor + 1e-5 * space.product(rotor, np.eye(16)[0b1111])
    assert np.linalg.norm(drifted) == pytest.approx(1)
    assert np.abs(space.normalised(drifted) - rotor).max() < 1e-9
