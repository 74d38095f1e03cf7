"""A platform in its gimbals, inside the craft that carries them."""

import math

import numpy as np

from gimbal_lab.models import gimbal
from gimbal_lab.models.axles import lock_marks
from gimbal_lab.models.look import Look
from gimbal_lab.models.marks import ghost
from gimbal_lab.models.rig import Rig, body, hoop_ring
from gimbal_lab.rotations.arrays import Array, triple
from gimbal_lab.rotations.euler import lock_distance
from gimbal_lab.rotations.matrix import axis_turn
from gimbal_lab.rotations.order import Order
from gimbal_lab.scene.frame import Solid, placed
from gimbal_lab.scene.geometry import Geometry, Kind, Mesh, both_ends, torus, z_onto
from gimbal_lab.scene.ink import AXIS_INKS, Ink
from gimbal_lab.views.apollo import spacecraft
from gimbal_lab.views.apollo.platform import WARNING
from gimbal_lab.views.apollo.spacecraft import NOSE

BOUNDS = NOSE + 0.15
_RADII = {3: (0.56, 0.71, 0.86), 4: (0.52, 0.635, 0.75, 0.865)}  # from the inside out
_PLATFORM = 0.62
_FOURTH = 3


def platform_rig(order: Order, craft: Array, angles: Array, gimbals: int) -> Rig:
    """Each ring turns on the one inside it, and the last is fixed to the craft.

    `angles` follow the order's letters, then the spare gimbal's.
    """
    _, middle, third = order.ring_axes
    axes, radii = (*order.ring_axes, middle, third), (0.28, *_RADII[gimbals])
    names, places = (*order.ring_keys, _FOURTH), (*order.nesting, _FOURTH)
    rings, frame, axles = [], craft, []
    for i in reversed(range(gimbals)):
        axis, across, angle = axes[i], axes[i + 1], float(angles[places[i]])
        ink = Ink.TEXT if i == _FOURTH else AXIS_INKS[axis]
        form = gimbal.Hoop(axis, across, radii[i + 1], radii[i], ink)
        rings.append(hoop_ring(names[i], form, frame, triple(frame[:, axis] @ craft)))
        axles.append(frame[:, axis])
        frame = frame @ axis_turn(axis, -angle)
    lying = z_onto(third)
    held_along = int(lying[middle, :2].argmax())  # the middle axis, among the capsule's own
    capsule = Mesh(spacecraft.frame, (held_along, radii[-1]))
    rest = [
        placed(body(Look()), _PLATFORM * frame),
        placed(capsule, craft @ lying),
        *lock_marks(
            np.array([axles[-1], axles[-3]]),
            (Ink.X, Ink.Y),
            float(lock_distance(angles[:3], order)),
            0.95,
        ),
    ]
    return Rig(rest[0], rings, rest=rest[1:])


REFERENCE = ghost(Look(), 1.05 * _PLATFORM * np.eye(3))


def _circles(detail: int) -> Geometry:
    one = torus(NOSE * math.sin(WARNING), 0.011, 6 + 12 * detail, 3, Ink.LOCK_MARK)
    return both_ends(one.moved(to=(0, 0, NOSE * math.cos(WARNING))), 2).of_kind(Kind.UNLIT)


def danger_zones(order: Order) -> Solid:
    """Where the nose must not point: a circle round each end of the platform's axle."""
    return placed(Mesh(_circles), z_onto(order.ring_axes[0]))
