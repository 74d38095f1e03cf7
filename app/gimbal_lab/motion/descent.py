"""Gradient descent on ½‖R − target‖², over three angles and over small turns.

Both solvers use this one loop: the same cost, the same fixed step and the same stopping rule. They
differ only in the three axes that their numbers turn about.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.jacobian import singular_values
from gimbal_lab.rotations.matrix import turn_between, vector_turn

MOST_STEPS = 100
TOLERANCE = math.radians(0.001)
STEP_SIZES = (0.05, 0.45)  # from 0.5 on, descent over angles diverges near the lock
_WORLD_AXES = np.eye(3)
_State = TypeVar("_State")


class Descent(NamedTuple):
    """One row for the start, and one for each step that was taken."""

    poses: Array
    errors: Array  # radians from the target
    conditions: Array  # of the 9×3 Jacobian; infinite at lock

    @property
    def steps(self) -> int:
        return len(self.errors) - 1

    @property
    def arrived(self) -> bool:
        return bool(self.errors[-1] < TOLERANCE)


def _descend(
    state: _State,
    read: Callable[[_State], tuple[Array, Array]],
    move: Callable[[_State, Array], _State],
    target: Array,
    step_size: float,
) -> tuple[Descent, list[_State]]:
    """`read` gives a state's pose and the world axes of its three numbers."""
    states, poses, axes, errors = [], [], [], []
    for _ in range(MOST_STEPS + 1):
        pose, axles = read(state)
        states.append(state)
        poses.append(pose)
        axes.append(axles)
        errors.append(turn_between(pose, target))
        if errors[-1] < TOLERANCE:
            break
        (_, b, c), (d, _, f), (g, h, _) = (pose @ target.T).tolist()
        gradient = axles @ (h - f, c - g, d - b)  # Jᵀ·(R − target), written out
        state = move(state, -step_size * gradient)
    values = singular_values(np.array(axes), np.array(poses))
    weakest = np.where(values[:, 2] > 1e-12, values[:, 2], np.nan)
    conditions = np.nan_to_num(values[:, 0] / weakest, nan=np.inf)
    return Descent(np.array(poses), np.array(errors), conditions), states


def over_angles(start: Chain, target: Array, step_size: float) -> tuple[Descent, list[Chain]]:
    rings = np.argsort(start.order.ring_keys)

    def move(chain: Chain, step: Array) -> Chain:
        x, y, z = step[rings].tolist()
        return chain.turned((x, y, z))

    return _descend(start, lambda chain: (chain.matrix, chain.axles), move, target, step_size)


def over_turns(start: Array, target: Array, step_size: float) -> Descent:
    def move(pose: Array, step: Array) -> Array:
        return vector_turn(step) @ pose

    return _descend(start, lambda pose: (pose, _WORLD_AXES), move, target, step_size)[0]
