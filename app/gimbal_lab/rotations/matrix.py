"""Rotation matrices: active, acting on column vectors."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.rotations.arrays import Array, checked, in_blocks, length, shaped
from gimbal_lab.rotations.quaternion import canonical, unit_quat

ROTATION_TOLERANCE = 1e-5
"""How far an entry of RᵀR may be from the identity's. Single precision passes."""


def matrix_about_axis(axis: int, angle: float) -> Array:
    """Return the 3×3 rotation by `angle` radians about X, Y or Z (`axis` 0, 1 or 2)."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.zeros((3, 3))
    matrix[axis, axis] = 1.0
    matrix[i, i] = matrix[j, j] = math.cos(angle)
    matrix[j, i] = math.sin(angle)
    matrix[i, j] = -math.sin(angle)
    return matrix


def matrix_from_rotvec(vector: ArrayLike) -> Array:
    """Return the 3×3 rotation about `vector`, by its length in radians (Rodrigues' formula)."""
    x, y, z = np.asarray(vector, dtype=np.float64).tolist()
    angle = math.hypot(x, y, z)
    if angle == 0:
        return np.eye(3)
    cross = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]]) / angle
    turn: Array = np.eye(3) + math.sin(angle) * cross + 2 * math.sin(angle / 2) ** 2 * cross @ cross
    return turn


def angle_between_matrices(first: Array, second: Array) -> float:
    """Return the angle between two 3×3 rotations, in radians in [0, π]."""
    (a, b, c), (d, e, f), (g, h, i) = (first.T @ second).tolist()
    return math.atan2(math.hypot(h - f, c - g, d - b), a + e + i - 1)


def is_rotation(matrix: Array, n: int = 3) -> bool:
    """Return whether `matrix` is n×n, orthonormal to `ROTATION_TOLERANCE`, and no reflection."""
    return bool(
        matrix.shape == (n, n)
        and (np.abs(matrix) < 2).all()  # false for NaN, and keeps the product finite
        and np.abs(matrix.T @ matrix - np.eye(n)).max() < ROTATION_TOLERANCE
        and np.linalg.det(matrix) > 0
    )


def reorthonormalised(matrix: Array) -> Array:
    """Take one Newton step towards the nearest rotation, so that rounding errors do not add up."""
    return 1.5 * matrix - 0.5 * matrix @ matrix.swapaxes(-1, -2) @ matrix


def nearest_rotation(matrix: ArrayLike) -> Array:
    """Return the rotation closest to a rounded or scaled matrix, with shape (..., 3, 3).

    With the singular value decomposition M = U·S·Vᵀ, this is U·Vᵀ: M without its stretch. It has
    the least sum of squared differences from M's entries. Lock plays no part.

    Args:
        matrix: Shape (..., 3, 3). A reflection or a singular matrix raises `ValueError`.

    >>> (nearest_rotation([[0, -2, 0], [2.1, 0, 0], [0, 0, 2]]).round(6) + 0.0).tolist()
    [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]
    """
    left, stretch, right = np.linalg.svd(checked(matrix, (3, 3), "a matrix"))
    if not (stretch[..., 2] > 1e-9 * stretch[..., 0]).all():
        raise ValueError("the matrix is singular: it flattens space, so it is not a rotation")
    rotation: Array = left @ right
    if (np.linalg.det(rotation) < 0).any():
        raise ValueError("the matrix is a reflection (its determinant is negative), not a rotation")
    return rotation


def _entries_from_products() -> Array:
    """Return the 16×9 linear map from the products in q·qᵀ to the entries of q's matrix.

    R = (w² − v·v)·I + 2·v·vᵀ + 2·w·[v]×, with v = (x, y, z).
    """
    table = np.zeros((4, 4, 3, 3))
    table[3, 3] = np.eye(3)
    for i, j in np.ndindex(3, 3):
        table[i, j, i, j] += 1
        table[i, j, j, i] += 1
    for i in range(3):
        table[i, i] -= np.eye(3)
        table[i, 3] = table[3, i] = np.cross(np.eye(3), np.eye(3)[i])
    return table.reshape(16, 9)


_ENTRIES = _entries_from_products()
# q·qᵀ is symmetric, so ten of its products are enough.
_PAIRS = [(i, j) for i in range(4) for j in range(i, 4)]
_ENTRIES_OF_PAIRS = np.array([_ENTRIES[4 * i + j] * (1 if i == j else 2) for i, j in _PAIRS])


def flattened(matrix: ArrayLike) -> Array:
    """Flatten matrices by rows: shape (..., 3, 3) to (..., 9)."""
    matrices = shaped(matrix, (3, 3), "a matrix")
    return matrices.reshape(*matrices.shape[:-2], 9)


def _matrix_from_quat_block(quats: Array) -> Array:
    """Convert quaternions of shape (4, n) to flattened matrices of shape (9, n)."""
    quats = unit_quat(quats.T).T
    products = np.empty((len(_PAIRS), quats.shape[1]))
    for product, (i, j) in zip(products, _PAIRS, strict=True):
        np.multiply(quats[i], quats[j], out=product)
    entries: Array = (products.T @ _ENTRIES_OF_PAIRS).T
    return entries


def matrix_from_quat_xyzw(quat_xyzw: ArrayLike) -> Array:
    """Return the rotation matrices of quaternions, with shape (..., 3, 3). Lock plays no part.

    Args:
        quat_xyzw: Shape (..., 4), of any non-zero length. q and −q give the same matrix.

    >>> (matrix_from_quat_xyzw([0, 0, 1, 1]).round(6) + 0.0).tolist()  # 90° about Z
    [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]
    """
    return in_blocks(_matrix_from_quat_block, (3, 3), shaped(quat_xyzw, (4,), "a quaternion"))


def _quat_from_rotation_block(entries: Array) -> Array:
    """Convert flattened rotations of shape (9, n) to quaternions of shape (4, n), with w ≥ 0.

    The table that takes q·qᵀ to R also takes R back to 4·q·qᵀ − I. Every row of q·qᵀ is a multiple
    of q. The one with the largest diagonal entry is furthest from zero, so normalising it gives q
    to full precision, half turns included (Shepperd's method).
    """
    products = _ENTRIES @ entries
    products[::5] += 1  # every fifth entry is on the diagonal of the 4×4
    best = products[::5].argmax(axis=0)
    row = products.reshape(4, 4, -1)[best, :, np.arange(len(best))]
    return canonical(row / length(row)).T


def quat_from_matrix_block(entries: Array) -> Array:
    """Convert flattened matrices (9, n) to the quaternions (4, n) of their nearest rotations."""
    # The SVD is slow, so use it only on matrices that change in a round trip through a quaternion.
    if np.abs(entries).max() < 2:
        quats = _quat_from_rotation_block(entries)
        inexact = np.abs(_matrix_from_quat_block(quats) - entries).max(axis=0) > 1e-13
    else:
        quats, inexact = np.empty((4, entries.shape[1])), np.full(entries.shape[1], True)
    if inexact.any():
        nearest = nearest_rotation(entries.T[inexact].reshape(-1, 3, 3))
        quats[:, inexact] = _quat_from_rotation_block(nearest.reshape(-1, 9).T)
    return quats


def quat_xyzw_from_matrix(matrix: ArrayLike) -> Array:
    """Return the unit quaternions (x, y, z, w) of matrices, with w ≥ 0 and shape (..., 4).

    The result has full precision for every rotation, at lock and at half turns too.

    Args:
        matrix: Shape (..., 3, 3). One that is not orthonormal is taken as its `nearest_rotation`.

    >>> (quat_xyzw_from_matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]]).round(4) + 0.0).tolist()
    [0.0, 0.0, 0.7071, 0.7071]
    """
    return in_blocks(quat_from_matrix_block, (4,), flattened(matrix))


def quat_xyzw_from_rotation(rotations: Array) -> Array:
    """Convert known rotations, shape (n, 3, 3), to quaternions (n, 4) without checking them."""
    return in_blocks(_quat_from_rotation_block, (4,), rotations.reshape(-1, 9))
