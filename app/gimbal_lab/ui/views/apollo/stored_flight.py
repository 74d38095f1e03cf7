"""A flight as it is stored: its first moment and its turns. The rest is simulated again."""

import numpy as np

from gimbal_lab.fields import Fields, Json
from gimbal_lab.rotations.order import Order
from gimbal_lab.ui.views.apollo.cockpit import MOST_TICKS
from gimbal_lab.ui.views.apollo.flight import Flight, Moment
from gimbal_lab.ui.views.apollo.platform import Gimbals


def save_flight(flight: Flight) -> Json:
    """Return the flight as JSON, with its turns run-length encoded."""
    turns = flight.turns
    firsts = np.flatnonzero(np.any(np.diff(turns, axis=0, prepend=np.nan) != 0, axis=1))
    counts = np.diff(firsts, append=len(turns)).tolist()
    return {
        "craft_xyzw": flight.start.craft_xyzw.tolist(),
        "rigs": [
            {name: value.tolist() for name, value in rig._asdict().items()}
            for rig in flight.start.rigs
        ],
        "legs": [
            {"turn": turn, "ticks": n}
            for turn, n in zip(turns[firsts].tolist(), counts, strict=True)
        ],
    }


def load_flight(fields: Fields, order: Order, limit: float) -> Flight:
    three, four = (
        Gimbals(
            rig.array("wanted", 3),
            rig.array("angles", 4),
            rig.array("speeds", 4),
            rig.array("nearest"),
        )
        for rig in fields.children("rigs", 2)
    )
    legs = fields.children("legs", 0, MOST_TICKS)
    counts = [leg.integer("ticks", 1, MOST_TICKS) for leg in legs]
    if sum(counts) > MOST_TICKS:
        fields.refuse("legs", f"at most {MOST_TICKS} ticks long")
    turns = np.repeat(np.reshape([leg.array("turn", 3) for leg in legs], (-1, 3)), counts, axis=0)
    return Flight(order, limit, Moment(fields.quaternion("craft_xyzw"), (three, four)), turns)
