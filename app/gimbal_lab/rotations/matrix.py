"""Rotation matrices: active, acting on column vectors."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.rotations.arrays import Array, checked, length
from gimbal_lab.rotations.quaternion import canonical, unit_quat

ROTATION_TOLERANCE = 1e-5
"""How far an entry of RᵀR may be from the identity's. Single precision passes."""


def axis_turn(axis: int, angle: float) -> Array:
    """Rx, Ry or Rz of one angle."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.zeros((3, 3))
    matrix[axis, axis] = 1.0
    matrix[i, i] = matrix[j, j] = math.cos(angle)
    matrix[j, i] = math.sin(angle)
    matrix[i, j] = -math.sin(angle)
    return matrix


def vector_turn(vector: ArrayLike) -> Array:
    """One turn about `vector`, by its length in radians (Rodrigues' formula)."""
    x, y, z = np.asarray(vector, dtype=np.float64).tolist()
    angle = math.hypot(x, y, z)
    if angle == 0:
        return np.eye(3)
    cross = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]]) / angle
    turn: Array = np.eye(3) + math.sin(angle) * cross + 2 * math.sin(angle / 2) ** 2 * cross @ cross
    return turn


def turn_between(first: Array, second: Array) -> float:
    """The angle in [0, π] between two single rotation matrices."""
    (a, b, c), (d, e, f), (g, h, i) = (first.T @ second).tolist()
    return math.atan2(math.hypot(h - f, c - g, d - b), a + e + i - 1)


def is_rotation(matrix: Array) -> bool:
    """Whether one 3×3 matrix is orthonormal, within `ROTATION_TOLERANCE`, and no mirror."""
    return bool(
        matrix.shape == (3, 3)
        and (np.abs(matrix) < 2).all()  # false for NaN, and keeps the product finite
        and np.abs(matrix.T @ matrix - np.eye(3)).max() < ROTATION_TOLERANCE
        and np.linalg.det(matrix) > 0
    )


def nearest_rotation(matrix: ArrayLike) -> Array:
    """The rotation closest to a rounded or scaled matrix. A mirror or a flat matrix is refused."""
    left, stretch, right = np.linalg.svd(checked(matrix, (3, 3), "a matrix"))
    if not (stretch[..., 2] > 1e-9 * stretch[..., 0]).all():
        raise ValueError("the matrix is singular: it flattens space, so it is not a rotation")
    rotation: Array = left @ right
    if (np.linalg.det(rotation) < 0).any():
        raise ValueError("the matrix is a reflection (its determinant is negative), not a rotation")
    return rotation


def matrix_from_quat_xyzw(quat_xyzw: ArrayLike) -> Array:
    """Shape (..., 4) to (..., 3, 3)."""
    quat = unit_quat(quat_xyzw)
    x, y, z, w = (quat[..., i] for i in range(4))
    entries = [
        *(w * w + x * x - y * y - z * z, 2 * (x * y - z * w), 2 * (x * z + y * w)),
        *(2 * (x * y + z * w), w * w - x * x + y * y - z * z, 2 * (y * z - x * w)),
        *(2 * (x * z - y * w), 2 * (y * z + x * w), w * w - x * x - y * y + z * z),
    ]
    return np.stack(entries, axis=-1).reshape(*quat.shape[:-1], 3, 3)


def quat_xyzw_from_matrix(matrix: ArrayLike) -> Array:
    """Shape (..., 3, 3) to (..., 4), with w ≥ 0.

    A matrix that is not orthonormal is taken as its `nearest_rotation`.
    """
    m = checked(matrix, (3, 3), "a matrix")
    with np.errstate(over="ignore", invalid="ignore"):
        error = np.abs(m @ m.swapaxes(-1, -2) - np.eye(3)).max(axis=(-1, -2))
        rough = ~((error < 1e-13) & (np.linalg.det(m) > 0))
    if rough.any():
        m = m.copy()
        m[rough] = nearest_rotation(m[rough])
    (a, b, c), (d, e, f), (g, h, i) = ([m[..., r, k] for k in range(3)] for r in range(3))
    # The table is 4·q·qᵀ. Its row with the largest diagonal is q to full precision, half turns
    # included (Shepperd's method).
    entries = [
        *(1 + a - e - i, b + d, c + g, h - f),
        *(b + d, 1 - a + e - i, f + h, c - g),
        *(c + g, f + h, 1 - a - e + i, d - b),
        *(h - f, c - g, d - b, 1 + a + e + i),
    ]
    table = np.stack(entries, axis=-1)
    best = np.argmax(table[..., ::5], axis=-1)[..., None]
    row = np.take_along_axis(table, 4 * best + np.arange(4), axis=-1)
    return canonical(row / length(row))
