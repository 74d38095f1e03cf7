"""What every reader takes and gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from gimbal_lab.errors import LabError
from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.order import Order

MOST_SAMPLES = 10_000_000  # over all the tracks of a file
MOST_TRACKS = 2000
USUAL_ORDER = Order("ZYX")

Progress = Callable[[float], None]


class UnreadableError(LabError):
    """What is wrong with a recording. The message reads on from the file's name."""


class Options(NamedTuple):
    """What the user has said about a file."""

    columns: str | None = None
    order: Order | None = None
    unit: str | None = None  # "degrees" or "radians"
    invert: bool = False


class Skip(NamedTuple):
    reason: str
    rows: int
    first_line: int


@dataclass(frozen=True, eq=False)
class Track:
    """One body's rotations, a row a sample."""

    name: str
    quats_xyzw: Array  # of length one
    order: Order = USUAL_ORDER
    angles: Array | None = None  # in radians, if the file itself holds angles in `order`
    signed: bool = False  # whether the quaternions' signs are the file's own
    seconds: Array | None = None  # as the file counts them, but never going back
    assumed: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # what could be otherwise, with its flag
    skipped: list[Skip] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.quats_xyzw)

    def elapsed(self, sample: int) -> float | None:
        return None if self.seconds is None else float(self.seconds[sample] - self.seconds[0])


class Recording(NamedTuple):
    format: str  # a key of FORMATS
    tracks: list[Track]


FORMATS = {"tum": "TUM trajectory", "kitti": "KITTI poses", "bvh": "BVH", "table": "table"}


def check_size(samples: float, tracks: int) -> None:
    if tracks > MOST_TRACKS:
        raise UnreadableError(f"has over {MOST_TRACKS:,} tracks, which is the limit. Export fewer.")
    if samples * tracks > MOST_SAMPLES:
        raise UnreadableError(
            f"has over {MOST_SAMPLES:,} samples in all, which is the limit. Split it into parts."
        )
