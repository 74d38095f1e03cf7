"""Measure a controller's rank: the number of independent directions its keys can turn it in."""

import math
from typing import NamedTuple

import numpy as np

from gimbal_lab.controllers.custom import Guarded
from gimbal_lab.controllers.euler import AngleController
from gimbal_lab.controllers.protocol import Controller, TurnFrame
from gimbal_lab.rotations.arrays import Array, triple
from gimbal_lab.rotations.chain import LOCKED, Chain

# The smallest singular value of a chain's three axles, at the distance that counts as locked.
RANK_TOLERANCE = math.sqrt(2) * math.sin(LOCKED / 2)
_PROBE_ANGLE = 1e-2  # radians: large enough for a controller that works in single precision


class Mobility(NamedTuple):
    rank: int | None  # None where a user's controller cannot be measured
    lost_axis: Array | None = None  # world frame

    @property
    def locked(self) -> bool:
        return self.lost_axis is not None

    @classmethod
    def of_axes(cls, axes: Array) -> "Mobility":
        """Find the rank and lost axis of a Jacobian, whose columns are world angular velocities."""
        directions, singular_values, _ = np.linalg.svd(axes)
        rank = int((singular_values >= RANK_TOLERANCE).sum())
        return cls(rank, directions[:, 2] if rank < 3 else None)


def chain_mobility(chain: Chain) -> Mobility:
    return Mobility(2, chain.lost_axis) if chain.locked else Mobility(3)


def mobility(controller: Controller, frame: TurnFrame) -> Mobility:
    if isinstance(controller, AngleController):
        return chain_mobility(controller.chain)
    if not isinstance(controller, Guarded):
        return Mobility(3)  # an incremental controller turns about three perpendicular axes
    axes = probed_axes(controller, frame)
    return Mobility(None) if axes is None else Mobility.of_axes(axes)


def probed_axes(controller: Guarded, frame: TurnFrame) -> Array | None:
    """Estimate the 3×3 Jacobian by finite differences, or return None if a trial turn fails.

    Each column is the world angular velocity that one key pair gives.
    """
    columns = []
    for nudge in _PROBE_ANGLE * np.eye(3):
        pose = controller.try_turn(triple(nudge), frame)
        if pose is None:
            return None
        step = pose @ controller.matrix().T
        # For a small turn, (R − Rᵀ)/2 is the cross-product matrix of its rotation vector.
        columns.append((step - step.T)[[2, 0, 1], [1, 2, 0]] / (2 * _PROBE_ANGLE))
    return np.array(columns).T
