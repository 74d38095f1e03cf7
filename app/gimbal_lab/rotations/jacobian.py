"""How the nine entries of a rotation matrix answer to three numbers that turn it."""

import numpy as np

from gimbal_lab.rotations.arrays import Array


def matrix_jacobian(axles: Array, pose: Array) -> Array:
    """Shape (..., 9, 3). Each row of `axles` is the world axis that one number turns about."""
    # Each column of the matrix moves as any vector does: by the axis crossed with it.
    rates: Array = np.cross(axles[..., :, None, :], pose.swapaxes(-1, -2)[..., None, :, :])
    return rates.swapaxes(-1, -3).reshape(*pose.shape[:-2], 9, 3)


def singular_values(axles: Array, pose: Array) -> Array:
    """Those of `matrix_jacobian`, largest first. A turn at unit speed changes the matrix by √2."""
    return np.asarray(np.linalg.svd(matrix_jacobian(axles, pose), compute_uv=False), np.float64)
