"""What the Recording view says about a recording."""

from collections.abc import Sequence

import numpy as np

from gimbal_lab.commands.kinds import Command, PickRankedOrder, PickTrack
from gimbal_lab.errors import plain
from gimbal_lab.recordings.analysis import verdict
from gimbal_lab.recordings.analysis.jumps import KINDS
from gimbal_lab.rotations.chain import NEAR_LOCK
from gimbal_lab.scene.ink import Ink
from gimbal_lab.scene.rect import Rect
from gimbal_lab.scene.typeface import shorten
from gimbal_lab.views.recording.open_recording import OpenRecording, Study
from gimbal_lab.widgets.sheet import BODY, LINE, SMALL
from gimbal_lab.widgets.sidebar import Sidebar
from gimbal_lab.widgets.words import degrees


def summary(study: Study, is_example: bool, track: str | None) -> str:
    """Whether the motion meets lock, and what helps. A guessed order is named as a guess."""
    analysis, (best, most) = study.analysis, study.analysis.ranking[0]
    subject = "this example flight" if is_example else plain(track, 24) if track else "your log"
    order = analysis.order.letters + " (assumed)" * bool(analysis.if_y_is_up)
    least = degrees(analysis.least, 1 if analysis.least < NEAR_LOCK else 0)
    if analysis.least >= NEAR_LOCK:
        return f"Does {subject} meet gimbal lock? No: in {order} it stays {least} or more away."
    cure = (
        f"{best.letters} stays {degrees(most, 0)} away" if most >= NEAR_LOCK else "No order is safe"
    )
    return f"Does {subject} meet gimbal lock? In {order} it comes within {least}. {cure}."


def advice(study: Study) -> str:
    if (other := study.analysis.if_y_is_up) and study.analysis.least < NEAR_LOCK:
        closest = degrees(other.least)
        return f"Its order is only assumed. It looks Y-up, and in YXZ the closest is {closest}."
    return verdict.advice(study.analysis)


def jump_text(study: Study, sample: int) -> str | None:
    """The jump that ends at this sample, if one does."""
    jumps = study.analysis.jumps
    first, end = np.searchsorted(jumps.samples, (sample, sample + 1)).tolist()
    if end == first:
        return None
    name = list(KINDS.values())[jumps.kinds[first]]
    return f"{name[0].upper()}{name[1:]}: {verdict.jump_text(study.analysis, first)}."


def jump_at(side: Sidebar, study: Study, sample: int) -> None:
    sheet = side.section(20 + 2 * LINE, f"Sample {sample:,} of {len(study.track):,}", "jumps")
    count = len(study.analysis.jumps.samples)
    elsewhere = f"No jump here. The left chart marks {verdict.counted(count, 'jump')}."
    text = jump_text(study, sample) or (elsewhere if count else "The angles never jump.")
    sheet.paragraph(Rect(0, 20, sheet.w, 2 * LINE), text, size=SMALL)


def _choices(
    side: Sidebar, title: str, rows: Sequence[tuple[str, float, Command]], current: int
) -> None:
    """A click picks one."""
    sheet, places = side.rows(title, len(rows), current)
    for i, row in places.items():
        name, distance, command = rows[i]
        sheet.text(6, row.centre[1], shorten(name, row.w - 70, BODY))
        ink = Ink.LOCK if distance < NEAR_LOCK else Ink.TEXT
        sheet.text(row.w - 6, row.centre[1], degrees(distance), ink, align="right")
        sheet.hotspot(row, command)


def track_list(side: Sidebar, recording: OpenRecording, current: int) -> None:
    rows = [(a.track.name, a.least, PickTrack(i)) for i, a in enumerate(recording.analyses)]
    noun = "Joint" if recording.format == "bvh" else "Track"
    _choices(side, f"{noun} {current + 1} of {len(rows)}: closest to lock", rows, current)


def order_list(side: Sidebar, study: Study) -> None:
    ranking = study.analysis.ranking
    rows = [(o.letters, least, PickRankedOrder(i)) for i, (o, least) in enumerate(ranking)]
    own = [order.ring_axes for order, _ in ranking].index(study.analysis.order.ring_axes)
    _choices(side, "Intrinsic orders: closest to lock", rows, own)
