"""What stands in a 3D panel: a body in three rings, and the marks of lock."""

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.scene import models
from gimbal_lab.scene.frame import Solid, packed
from gimbal_lab.scene.geometry import Mesh, z_onto, z_towards
from gimbal_lab.scene.ink import Ink
from gimbal_lab.views.settings import Settings

REACH = 1.18

_LOST_AXIS = Mesh(models.arrow, (0.6, REACH, 0.022, Ink.LOCK))
_WEAK_AXIS = Mesh(models.arrow, (0.6, REACH, 0.01, Ink.LOCK))
_SHARED_PLANE = Mesh(models.band, (models.RING_RADII[2], models.RING_RADII[0], Ink.LOCK))
_WORLD_AXES = Mesh(models.triad, (0.66, REACH, 0.011))


def placed(mesh: Mesh, rotation: Array, opacity: float = 1.0) -> Solid:
    matrix = np.eye(4)
    matrix[:3, :3] = rotation
    # Rounding makes poses that differ by 1e-16 the same bytes, and so the same pixels.
    return Solid(mesh, packed(matrix.round(9) + 0.0), opacity)


def _body_in_rings(
    settings: Settings, axes: tuple[int, ...], frames: tuple[Array, ...]
) -> list[Solid]:
    rings = zip(axes, models.RING_RADII, frames, strict=True)
    return [
        *(placed(Mesh(models.ring, (axis, radius)), frame) for axis, radius, frame in rings),
        placed(Mesh(models.cube), frames[2]),
    ]


def lost_axis_arrows(axis: Array, lost: bool = True) -> list[Solid]:
    """Both ends, so that the body cannot hide it. An axis that is only weak is drawn thin."""
    return [placed(_LOST_AXIS if lost else _WEAK_AXIS, z_towards(end)) for end in (axis, -axis)]


def chain_rig(settings: Settings, chain: Chain, pose: Array | None = None) -> list[Solid]:
    """Rings that each carry the next. The body is at `pose`, else at the chain's own product."""
    frames = (*chain.frames[:2], chain.matrix if pose is None else pose)
    solids = _body_in_rings(settings, chain.order.ring_axes, frames)
    if chain.near:
        solids += lost_axis_arrows(chain.lost_axis, chain.locked)
    if chain.locked:
        solids.append(placed(_SHARED_PLANE, frames[0] @ z_onto(chain.order.ring_axes[0]), 0.22))
    return solids


def free_rig(settings: Settings, pose: Array) -> list[Solid]:
    """Rings that stay square to the body."""
    return _body_in_rings(settings, settings.order.ring_keys, (pose, pose, pose))


def world_axes() -> Solid:
    return placed(_WORLD_AXES, np.eye(3))
