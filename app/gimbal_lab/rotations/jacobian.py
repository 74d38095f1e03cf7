"""The Jacobian of a rotation matrix's nine entries with respect to three angles."""

import numpy as np

from gimbal_lab.rotations.arrays import Array


def matrix_jacobian(axles: Array, pose: Array) -> Array:
    """Return the derivative of each entry of `pose` by each angle, with shape (..., 9, 3).

    Both arguments have shape (..., 3, 3). Each row of `axles` is the world axis of one angle.
    """
    # A turn about `axis` moves each column v of the matrix at the rate axis × v.
    rates: Array = np.cross(axles[..., :, None, :], pose.swapaxes(-1, -2)[..., None, :, :])
    return rates.swapaxes(-1, -3).reshape(*pose.shape[:-2], 9, 3)


def singular_values(axles: Array, pose: Array) -> Array:
    """Return the singular values of `matrix_jacobian`, largest first, with shape (..., 3).

    All three are √2 when the axles are perpendicular unit vectors. At lock the last is 0.
    """
    return np.asarray(np.linalg.svd(matrix_jacobian(axles, pose), compute_uv=False), np.float64)
