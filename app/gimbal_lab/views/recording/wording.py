"""The sentences that the Your log view says about a recording."""

import numpy as np

from gimbal_lab.errors import listed, plain
from gimbal_lab.recordings.analysis import verdict
from gimbal_lab.recordings.analysis.jumps import KINDS
from gimbal_lab.recordings.analysis.question import _word
from gimbal_lab.recordings.track import Options, Track
from gimbal_lab.rotations.chain import NEAR_LOCK
from gimbal_lab.views.recording.open_recording import Study
from gimbal_lab.widgets.words import degrees


def flags(options: Options) -> str:
    """Return the flags that give these options, quoted for the user's shell."""
    return " ".join(map(_word, options.flags))


def _conditions(study: Study) -> list[str]:
    """Return what must be true for the verdict to hold. It is empty if nothing was guessed."""
    track, order = study.track, study.analysis.order
    is_assumed = track.order_is_assumed and (order == track.order or track.angles is not None)
    return [
        *["it is read rightly"] * bool(track.doubts),
        *[f"its order is {track.order.letters}"] * is_assumed,
    ]


def _approach(study: Study) -> str:
    least = study.analysis.least
    if least < NEAR_LOCK:
        return f"comes within {degrees(least, 1)}"
    return f"stays {degrees(least, 0)} or more away"


def summary(study: Study, is_example: bool, track: str | None) -> str:
    """Say whether the motion meets lock, and what helps. Any guess is stated as a condition."""
    analysis, (best, most) = study.analysis, study.analysis.ranking[0]
    subject = "this example flight" if is_example else plain(track, 24) if track else "your log"
    conditions = [] if is_example else _conditions(study)
    answer = f"in {analysis.order.letters} it {_approach(study)}."
    if analysis.least >= NEAR_LOCK:
        answer = f"no: {answer}"
    elif most >= NEAR_LOCK:
        answer += f" {best.letters} stays {degrees(most, 0)} away."
    else:
        answer += " No order is safe."
    if conditions:
        answer = f"if {listed(conditions, 3)}, {answer}"
    return f"Does {subject} meet gimbal lock? {answer[0].upper()}{answer[1:]}"


def trial_summary(study: Study) -> str:
    """Say how near to lock a reading comes that the user has not accepted yet."""
    near = study.analysis.least < NEAR_LOCK
    order = study.analysis.order.letters + " (assumed)" * study.track.order_is_assumed
    return f"Read this way, it {_approach(study)} {'of' if near else 'from'} lock in {order}."


def advice(study: Study) -> str:
    if (other := study.analysis.if_y_is_up) and study.analysis.least < NEAR_LOCK:
        closest = degrees(other.least)
        return f"Its order is only assumed. It looks Y-up, and in YXZ the closest is {closest}."
    return verdict.advice(study.analysis)


def jump_text(study: Study, sample: int) -> str | None:
    """Describe the jump that ends at this sample, or return None if there is none."""
    jumps = study.analysis.jumps
    first, end = np.searchsorted(jumps.samples, (sample, sample + 1)).tolist()
    if end == first:
        return None
    name = list(KINDS.values())[jumps.kinds[first]]
    return f"{name[0].upper()}{name[1:]}: {verdict.jump_text(study.analysis, first)}."


def on_opening(track: Track) -> str | None:
    """Return the message for a track that has just been opened. Doubts are shown elsewhere."""
    columns = [said for said in track.assumed if " in columns " in said]
    assumed = [] if track.doubts else [f"Assumed: {s}." for s in (columns or track.assumed)[:1]]
    return " ".join(filter(None, [verdict.skipped_text(track), *assumed])) or None
