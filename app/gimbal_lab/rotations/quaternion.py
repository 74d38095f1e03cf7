"""Quaternions, always stored x, y, z, w. Any non-zero length is accepted."""

import numpy as np
from numpy.typing import ArrayLike

from gimbal_lab.rotations.arrays import Array, checked, in_blocks, length, shaped, unit


def unit_quat(quat_xyzw: ArrayLike) -> Array:
    """Normalise quaternions of shape (..., 4). Zero, NaN and infinity are refused."""
    return unit(quat_xyzw, 4, "a quaternion")


def canonical(quat_xyzw: Array) -> Array:
    """Return whichever of q and −q has w > 0. If w is 0, make the first non-zero entry positive."""
    if quat_xyzw[..., 3].all():
        return np.where(quat_xyzw[..., 3:] < 0, -quat_xyzw, quat_xyzw) + 0.0
    wxyz = quat_xyzw[..., [3, 0, 1, 2]]
    first = np.argmax(wxyz != 0, axis=-1)[..., None]
    signed: Array = quat_xyzw * np.sign(np.take_along_axis(wxyz, first, axis=-1))
    return signed + 0.0  # −0.0 becomes 0.0


def conjugate(quat_xyzw: Array) -> Array:
    """Return the conjugate, which is the inverse rotation."""
    return np.asarray(quat_xyzw * (-1.0, -1.0, -1.0, 1.0))


def multiply(left: Array, right: Array) -> Array:
    """Return the Hamilton product, with shape (..., 4): `right` turns first, then `left`."""
    x, y, z, w = (left[..., i] for i in range(4))
    a, b, c, d = (right[..., i] for i in range(4))
    return np.stack(
        [
            w * a + x * d + y * c - z * b,
            w * b + y * d + z * a - x * c,
            w * c + z * d + x * b - y * a,
            w * d - x * a - y * b - z * c,
        ],
        axis=-1,
    )


def running_product(start: Array, steps: Array) -> Array:
    """Return start·steps[0], start·steps[0]·steps[1] and so on, with shape (n, 4)."""
    products = multiply(np.eye(4), steps[:, None, :])  # each step as a 4×4 matrix
    quats = np.empty_like(steps)
    for i, product in enumerate(products):
        quats[i] = start = start @ product
    return quats


def quat_xyzw_from_axis_angle(axis: ArrayLike, angle: ArrayLike) -> Array:
    """Return the unit quaternions (x, y, z, w) of turns about axes, with shape (..., 4).

    Lock plays no part. The leading dimensions of the two arguments broadcast together.

    Args:
        axis: Shape (..., 3), of any non-zero length.
        angle: Radians, right-handed, shape (...).

    >>> quat_xyzw_from_axis_angle([1, 1, 1], np.radians(120)).round(6).tolist()
    [0.5, 0.5, 0.5, 0.5]
    """
    axes, angles = np.broadcast_arrays(
        shaped(axis, (3,), "an axis"), checked(angle, (), "an angle")[..., None]
    )
    return in_blocks(_quat_from_axis_angle_block, (4,), axes, angles[..., :1])


def _quat_from_axis_angle_block(axes: Array, angles: Array) -> Array:
    """Convert axes of shape (3, n) and angles of shape (1, n) to quaternions of shape (4, n)."""
    # With t = tan(θ/4), sin(θ/2) = 2t/(1 + t²) and cos(θ/2) = 2/(1 + t²) − 1. One tangent takes
    # half the time of a sine and a cosine.
    tangent, quats = np.tan(angles[0] / 4), np.empty((4, angles.shape[1]))
    scale = 2 / (1 + tangent * tangent)
    quats[:3], quats[3] = unit(axes.T, 3, "an axis").T * (scale * tangent), scale - 1
    return quats


def quat_xyzw_from_rotvec(vectors: Array) -> Array:
    """Convert rotation vectors (axis times radians), shape (..., 3), to quaternions (..., 4)."""
    half = length(vectors) / 2
    return np.concatenate([vectors * np.sinc(half / np.pi) / 2, np.cos(half)], axis=-1)


def axis_angle_from_quat_xyzw(quat_xyzw: ArrayLike) -> tuple[Array, Array]:
    """Return the unit axes, shape (..., 3), and the angles in radians in [0, π], shape (...).

    The identity has no axis of its own, and is given X. Lock plays no part.

    Args:
        quat_xyzw: Shape (..., 4), of any non-zero length.

    >>> axis, angle = axis_angle_from_quat_xyzw([0, 0, -1, 1])
    >>> (axis.round(6) + 0.0).tolist(), np.degrees(angle).round(6).tolist()
    ([0.0, 0.0, -1.0], 90.0)
    """
    quat = canonical(unit_quat(quat_xyzw))
    sine = length(quat[..., :3])
    axis = np.where(sine > 0, quat[..., :3] / np.where(sine > 0, sine, 1.0), [1.0, 0.0, 0.0])
    return axis, 2 * np.arctan2(sine[..., 0], quat[..., 3])


def _short_arc(start: ArrayLike, end: ArrayLike) -> tuple[Array, Array, Array]:
    """Return both ends as unit quaternions in one hemisphere, and the arc between them.

    The arc has shape (..., 1), and is half the angle between the two rotations.
    """
    p, q = unit_quat(start), unit_quat(end)
    q = np.where((p * q).sum(axis=-1, keepdims=True) < 0, -q, q)
    # Chords keep full precision for nearly equal ends, where arccos of the dot product has none.
    return p, q, 2 * np.arctan2(length(p - q), length(p + q))


def angle_between_xyzw(first: ArrayLike, second: ArrayLike) -> Array:
    """Return the angle of the shortest turn between rotations, in radians in [0, π], shape (...).

    Args:
        first, second: Quaternions of any non-zero length, with shapes (..., 4) that broadcast.
            q and −q are the same rotation.

    Unlike a difference of Euler angles, it is not misled by lock:

    >>> first, second = quat_xyzw_from_euler(np.radians([[0, 90, 0], [50, 90, -45]]))
    >>> np.degrees(angle_between_xyzw(first, second)).round(6).tolist()
    5.0
    """
    return 2 * _short_arc(first, second)[2][..., 0]


def slerp_xyzw(start: ArrayLike, end: ArrayLike, fraction: ArrayLike) -> Array:
    """Interpolate along the shortest path at constant speed. Return unit quaternions (..., 4).

    This is spherical linear interpolation (Shoemake, "Animating Rotation with Quaternion Curves",
    SIGGRAPH 1985). It uses no Euler angles, so it passes through lock undisturbed. Ends that are
    half a turn apart have two shortest paths; their signs as given pick one.

    Args:
        start, end: Quaternions of any non-zero length, shape (..., 4).
        fraction: 0 at `start` and 1 at `end`, shape (...). It broadcasts with the ends, and
            extrapolates outside [0, 1].

    >>> path = slerp_xyzw([0, 0, 0, 1], [0, 0, 1, 1], [0, 0.5, 1])
    >>> np.degrees(angle_between_xyzw([0, 0, 0, 1], path)).round(6).tolist()
    [0.0, 45.0, 90.0]
    """
    p, q, arc = _short_arc(start, end)
    t = checked(fraction, (), "a fraction")[..., None]
    # sin(t·arc) / sin(arc), written with sinc so that equal ends need no special case.
    cycles = arc / np.pi
    blend = (1 - t) * np.sinc((1 - t) * cycles) * p + t * np.sinc(t * cycles) * q
    result: Array = blend / np.sinc(cycles)
    return result
