import itertools

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from gimbal_lab import rotations as rot
from gimbal_lab.rotations.chain import Chain
from support import CONVENTIONS, gap, oracle, poles, scipy_name

every_convention = pytest.mark.parametrize("order", CONVENTIONS, ids=str)
GRID = np.radians(list(itertools.product(range(-180, 181, 45), repeat=3)))


def samples(seed=1):
    return np.vstack([GRID, np.random.default_rng(seed).uniform(-4, 4, (500, 3))])


@every_convention
def test_angles_give_scipys_rotation(order):
    angles = samples()
    expected = oracle(angles, order)
    assert np.abs(rot.matrix_from_euler(angles, order) - expected.as_matrix()).max() < 2e-15
    assert gap(Rotation.from_quat(rot.quat_xyzw_from_euler(angles, order)), expected) < 2e-15


@every_convention
@pytest.mark.filterwarnings("ignore:Gimbal lock")
def test_angles_read_back_are_scipys_also_at_lock(order):
    rotation = oracle(samples(), order)
    expected = rotation.as_euler(scipy_name(order))
    for angles in (
        rot.euler_from_quat_xyzw(rotation.as_quat(), order),
        rot.euler_from_matrix(rotation.as_matrix(), order),
    ):
        assert np.abs(2 * np.sin((angles - expected) / 2)).max() < 1e-11
        assert np.abs(angles).max() <= np.pi


@every_convention
def test_round_trip_holds_at_every_distance_from_lock(order):
    rng = np.random.default_rng(2)
    distances = [*np.logspace(-1, -17, 49), 0.0]
    middles = [p + s * d for p in poles(order) for s in (-1, 1) for d in distances]
    angles = rng.uniform(-np.pi, np.pi, (len(middles), 20, 3))
    angles[..., 1] = np.array(middles)[:, None]
    angles = angles.reshape(-1, 3)
    by_quat = rot.euler_from_quat_xyzw(rot.quat_xyzw_from_euler(angles, order), order)
    by_matrix = rot.euler_from_matrix(rot.matrix_from_euler(angles, order), order)
    for back in (by_quat, by_matrix):
        assert gap(oracle(back, order), oracle(angles, order)) < 1e-14


@every_convention
def test_at_lock_the_third_angle_is_zero(order):
    angles = np.random.default_rng(3).uniform(-np.pi, np.pi, (400, 3))
    angles[:, 1] = np.repeat(poles(order), 200)
    assert not rot.euler_from_matrix(rot.matrix_from_euler(angles, order), order)[:, 2].any()


@every_convention
def test_the_alternative_triple_differs_and_gives_the_same_rotation(order):
    angles = samples()
    other = rot.alternative_euler(angles, order)
    assert gap(oracle(other, order), oracle(angles, order)) < 1e-14
    assert np.allclose(np.cos(other - angles)[:, [0, 2]], -1)
    assert np.abs(other).max() <= np.pi


@every_convention
def test_lock_distance_is_the_angle_between_the_outer_and_inner_axles(order):
    for angles in samples()[::23]:
        outer, _, inner = Chain(order, tuple(angles)).axles
        between = np.arctan2(np.linalg.norm(np.cross(outer, inner)), abs(outer @ inner))
        assert rot.lock_distance(angles, order) == pytest.approx(between, abs=1e-14)


def test_axis_and_angle_agree_with_scipy():
    rotation = Rotation.random(300, random_state=4)
    axis, angle = rot.axis_angle_from_quat_xyzw(rotation.as_quat())
    assert np.allclose(axis * angle[:, None], rotation.as_rotvec(), rtol=0, atol=1e-14)
    assert gap(Rotation.from_quat(rot.quat_xyzw_from_axis_angle(7 * axis, angle)), rotation) < 1e-14


def test_no_turn_has_a_unit_axis():
    axis, angle = rot.axis_angle_from_quat_xyzw([0, 0, 0, -1])
    assert axis.tolist() == [1, 0, 0]
    assert angle == 0


def test_slerp_agrees_with_scipy():
    times = np.linspace(0, 1, 17)
    for seed in range(40):
        ends = Rotation.random(2, random_state=seed)
        path = rot.slerp_xyzw(*ends.as_quat(), times)
        assert gap(Rotation.from_quat(path), Slerp([0, 1], ends)(times)) < 1e-14


@pytest.mark.parametrize("shape", [(), (0,), (5,), (2, 3), (20_000,)])
def test_leading_dimensions_are_kept(shape):
    angles = np.random.default_rng(5).uniform(-1, 1, (*shape, 3))
    matrix = rot.matrix_from_euler(angles, "zyx")
    assert matrix.shape == (*shape, 3, 3)
    assert np.allclose(rot.euler_from_matrix(matrix, "ZYX"), angles)
    assert rot.lock_distance(angles).shape == shape


@pytest.mark.parametrize("scale", [1e-300, 1e-3, -5, 1e300])
def test_a_quaternions_length_and_sign_do_not_matter(scale):
    quat = np.array([0.1, -0.5, 0.3, 0.8])
    assert np.allclose(rot.euler_from_quat_xyzw(quat * scale), rot.euler_from_quat_xyzw(quat))
    assert np.allclose(rot.matrix_from_quat_xyzw(quat * scale), rot.matrix_from_quat_xyzw(quat))


def test_rough_matrices_among_exact_ones_go_to_the_nearest_rotation():
    turns = Rotation.random(10_000, random_state=6)
    matrices = turns.as_matrix()
    matrices[::7], matrices[9000] = matrices[::7].round(3), 1e200 * matrices[9000]
    found = Rotation.from_quat(rot.quat_xyzw_from_matrix(matrices))
    assert gap(found, rot.nearest_rotation(matrices)) < 1e-14


def test_one_axis_serves_many_angles_and_one_angle_many_axes():
    assert np.allclose(rot.quat_xyzw_from_axis_angle(np.eye(3), np.pi), np.eye(4)[:3])
    assert np.allclose(rot.quat_xyzw_from_axis_angle([0, 0, 2], [np.pi, 0]), np.eye(4)[2:])


def test_input_arrays_are_left_alone():
    quats = rot.quat_xyzw_from_euler([[0.3, 0, 0.2], [0.3, np.pi, 0.2]], "ZXZ")
    before = quats.copy()
    rot.euler_from_quat_xyzw(quats, "ZXZ")
    assert (quats == before).all()


@pytest.mark.parametrize(
    ("function", "value", "message"),
    [
        (rot.euler_from_quat_xyzw, [0, 0, 0, 0], "zero"),
        (rot.euler_from_quat_xyzw, [[0, 0, 0, 1], [np.nan, 0, 0, 1]], "NaN"),
        (rot.euler_from_quat_xyzw, [np.inf, np.inf, 0, 1], "infinite"),
        (rot.euler_from_quat_xyzw, [0, 0, 1], "shape"),
        (rot.matrix_from_euler, 1.0, "shape"),
        (rot.euler_from_matrix, np.diag([1, 1, -1]), "reflection"),
        (rot.euler_from_matrix, np.zeros((3, 3)), "singular"),
        (rot.euler_from_matrix, np.full((3, 3), np.nan), "NaN"),
        (rot.matrix_from_quat_xyzw, [np.inf, 0, 0, 1], "infinite"),
        (rot.Order, "XXY", "not an order"),
    ],
)
def test_bad_input_is_refused(function, value, message):
    with pytest.raises(ValueError, match=message):
        function(value)


def test_a_quaternion_and_its_negative_give_the_same_axis_and_an_angle_up_to_pi():
    quats = np.vstack([np.random.default_rng(7).normal(size=(50, 4)), [0, -1, 1, 0]])
    for some in (quats, quats[:-1]):  # a half turn among them takes another branch
        axis, angle = rot.axis_angle_from_quat_xyzw(some)
        assert np.allclose(axis, rot.axis_angle_from_quat_xyzw(-some)[0])
        assert angle.max() <= np.pi
