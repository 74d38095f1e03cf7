"""Reads a stored state's recording again, or keeps what is left of it if the file has changed."""

from typing import NamedTuple

from gimbal_lab.errors import LabError
from gimbal_lab.fields import Json
from gimbal_lab.recordings.track import present_name
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.matrix import angle_between_matrices
from gimbal_lab.rotations.order import Order
from gimbal_lab.ui.views.recording.open_recording import OpenRecording, Source


class Remains(NamedTuple):
    """What a screenshot holds of a recording that cannot be read again."""

    stored: Json
    chains: list[Chain]
    sample: int
    file_name: str
    why: str


def reopened(
    source: Source | None, track: str, order: Order | None, sample: int, chain: Chain
) -> OpenRecording:
    """Read the file again. Raises LabError unless that sample of `track` is still at `chain`."""
    if source and str(source.path).startswith(("//", "\\\\")):
        raise LabError("A screenshot opens no file on another machine. Open it yourself.")
    recording = OpenRecording.shared(source)
    if (track := present_name(recording.names, track)) in recording.names:
        study = recording.study(recording.names.index(track), order)
        is_there = sample < len(study.track)
        if is_there and angle_between_matrices(study.chains(sample)[0].matrix, chain.matrix) < 1e-6:
            return recording
    raise LabError("The recording has changed since the screenshot was taken.")
