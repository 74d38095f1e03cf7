"""What `screenshot --json` says of a panel."""

import math

from gimbal_lab.controllers.mobility import Mobility, chain_mobility
from gimbal_lab.fields import Json
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.chain import Chain


def chain_report(controller: str, chain: Chain) -> Json:
    return panel_report(controller, chain.matrix, chain_mobility(chain), chain)


def panel_report(controller: str, pose: Array, mobility: Mobility, chain: Chain | None) -> Json:
    """Return the keys that `screenshot --json` gives for every 3D panel."""
    lost = mobility.lost_axis
    return {
        "controller": controller,
        "matrix": (pose + 0.0).tolist(),
        "rank": mobility.rank,
        "locked": mobility.locked,
        "lock_distance_deg": None if chain is None else math.degrees(chain.distance),
        "lost_axis": None if lost is None else (lost + 0.0).tolist(),
    }
