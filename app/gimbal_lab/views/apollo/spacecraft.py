"""Apollo's command module, along +Z, as a shell that can be seen through."""

import numpy as np

from gimbal_lab.rotations.matrix import axis_turn
from gimbal_lab.scene.geometry import Geometry, both_ends, join, lathe, rod, torus
from gimbal_lab.scene.ink import Ink

NOSE = 1.5
_SHIELD, _BASE, _RIM, _NECK, _TOP = -1.08, -0.86, 1.34, 0.4, 1.2
_PROFILE = ((0, _SHIELD), (0.7, -1.03), (1.2, -0.93), (_RIM, _BASE), (_NECK, _TOP))


def _wall(z: float) -> float:
    return float(np.interp(z, (_BASE, _TOP), (_RIM, _NECK)))


def shell(detail: int) -> Geometry:
    """Its outside, to be drawn faintly over all else."""
    steps = 8 + 12 * detail
    return join([lathe(_PROFILE[:4], steps, Ink.V), lathe(_PROFILE[3:], steps, Ink.STEEL)])


def frame(detail: int, across: int, held_at: float) -> Geometry:
    """Its edges, its docking tunnel, and the struts along X or Y that hold the outermost ring."""
    steps = 8 + 12 * detail
    nose = [(0, _TOP), (_NECK, _TOP), (0.22, 1.32), (0.22, 1.42), (0.06, 1.44), (0, NOSE)]
    rib = rod(0, np.hypot(_RIM - _NECK, _TOP - _BASE), 0.007, 3, Ink.DARK_METAL)
    rib = rib.moved(axis_turn(1, -np.arctan2(_RIM - _NECK, _TOP - _BASE)), (_RIM, 0, _BASE))
    return join(
        [
            lathe(nose, steps // 2, Ink.METAL),
            torus(_RIM, 0.018, steps, 3, Ink.STEEL).moved(to=(0, 0, _BASE)),
            *(rib.moved(axis_turn(2, turn * np.pi / 2)) for turn in range(4)),
            both_ends(rod(held_at, _wall(0), 0.035, 6, Ink.STEEL), across),
        ]
    )
