"""An analysis in plain lines, and as JSON."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from gimbal_lab.errors import listed
from gimbal_lab.recordings.analysis.approach import Analysis, worst_first
from gimbal_lab.recordings.analysis.jumps import (
    GAP,
    GLITCH,
    KINDS,
    MAGNIFIED,
    REAL_MOTION,
    SIGN_FLIP,
)
from gimbal_lab.recordings.formats.known import FORMATS
from gimbal_lab.recordings.track import Track, order_guess
from gimbal_lab.rotations.chain import NEAR_LOCK

MOST_LISTED = 10_000  # events or stretches of a track, in JSON
_JUMPS_SHOWN, _TRACKS_SHOWN, _DOUBTS_SHOWN = 6, 10, 4
_MAGNIFYING = math.radians(45.0)  # nearer to lock than this, an angle can outrun the body by half
_TRIFLE = math.radians(2.0)  # too small a gain to change the order for


def _degrees(angle: float, digits: int = 2) -> str:
    return f"{math.degrees(angle):,.{digits}f}°"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{('es' if noun.endswith('ch') else 's') * (count != 1)}"


def moment(track: Track, sample: int) -> str:
    elapsed = track.elapsed(sample)
    return f"sample {sample:,}" + ("" if elapsed is None else f" ({elapsed:,.2f} s)")


def headline(analysis: Analysis) -> str:
    """Return the verdict in a few words. It holds only under its `conditions`."""
    if analysis.locks:
        return "This is gimbal lock"
    return "It comes near lock" if analysis.least < NEAR_LOCK else "This is not gimbal lock"


def _as_assumed(guesses: Sequence[str]) -> str:
    return f", if {listed(guesses, 6)}{',' * (len(guesses) > 1)} as assumed" if guesses else ""


def conditions(analysis: Analysis) -> list[str]:
    """Return the guesses on which the headline depends, such as "its order is ZYX"."""
    track = analysis.track
    is_assumed = track.order_is_assumed and analysis.order == track.order
    found = [*[order_guess(track.order)] * is_assumed, *track.guesses]
    if analysis.least_without_glitches is not None:
        found.append(f"sample {analysis.closest:,} is sound")
    return list(dict.fromkeys(found))


def doubts(analysis: Analysis) -> list[str]:
    if (least := analysis.least_without_glitches) is None:
        return analysis.track.doubts
    doubt = (
        f"The closest approach, at sample {analysis.closest:,}, is in a glitch. Without the "
        f"glitches it is {_degrees(least)}."
    )
    return [doubt, *analysis.track.doubts]


def advice(analysis: Analysis) -> str:
    """Return which order to use, with any guess on which the rotations themselves depend."""
    guesses = analysis.track.guesses
    return _best_order(analysis) + f" That holds only{_as_assumed(guesses)[1:]}." * bool(guesses)


def _best_order(analysis: Analysis) -> str:
    (best, most), (order, distance) = analysis.ranking[0], analysis.recommended
    if most < NEAR_LOCK:
        return f"No order is safe: even {best} comes within {_degrees(most)}. Keep quaternions."
    if most < analysis.least + _TRIFLE and analysis.least >= NEAR_LOCK:
        return f"No other order stays {'much ' * (most > analysis.least + 1e-6)}further away."
    ahead = f" ({best.letters}: {_degrees(most)})" * (order != best)
    if order.ring_axes == analysis.order.ring_axes:
        return f"No other order stays much further away{ahead}."
    use = f"Use {order}: it" if analysis.least < NEAR_LOCK else f"A better order, {order},"
    return f"{use} stays {_degrees(distance)} or more away{ahead}."


def _conclusion(analysis: Analysis, has_doubts: bool) -> list[str]:
    track, other = analysis.track, analysis.if_y_is_up
    lines = [
        f"{headline(analysis)}{_as_assumed(conditions(analysis))}."
        + " See the checks at the end." * has_doubts,
        f"In {analysis.order} the closest approach to lock is {_degrees(analysis.least)}, at "
        f"{moment(track, analysis.closest)}.",
        *([_stay(analysis)] if analysis.near.any() else []),
    ]
    if not analysis.locks and analysis.least < _MAGNIFYING:
        lines.append(
            f"There the nearness of lock magnifies the angles: they can move "
            f"{1 / math.sin(analysis.least):,.1f} times as fast as the body."
        )
    if other:
        lines.append(
            f"The motion looks Y-up, as in a game engine or a headset. In the order usual there, "
            f"{other.order}, {headline(other).lower()}: the closest approach is "
            f"{_degrees(other.least)}. "
            "Give --order or --tool to settle it."
        )
    return [*lines, advice(analysis)]


def jump_text(analysis: Analysis, index: int) -> str:
    """Return what the angles and the body did in one jump."""
    _, kind, change, turn = (field[index] for field in analysis.jumps)
    body = f"the body turns {_degrees(turn, 1)}"
    if kind == REAL_MOTION:
        return f"{body} in one step"
    if kind == GLITCH:
        return f"the pose flips {_degrees(turn, 1)} and comes straight back, as no body does"
    if kind == GAP:
        seconds, sample = analysis.track.seconds, int(analysis.jumps.samples[index])
        if seconds is None or sample in analysis.track.joins:
            return "the time starts again here, so the step is no motion"
        return f"nothing was recorded for {seconds[sample] - seconds[sample - 1]:,.3g} s"
    if kind == SIGN_FLIP:
        return f"q becomes −q while {body}"
    return f"an angle moves {_degrees(change, 0)} while {body}"


def skipped_text(track: Track) -> str:
    total = sum(skip.rows for skip in track.skipped)
    kinds = (f"{s.rows:,} {s.reason} (from line {s.first_line:,})" for s in track.skipped)
    return f"Skipped {counted(total, 'row')}: {', '.join(kinds)}." if total else ""


def _stay(analysis: Analysis) -> str:
    track, near, stretches = analysis.track, int(analysis.near.sum()), analysis.stretches
    first, last = stretches[np.diff(stretches).argmax()].tolist()
    seconds = "" if analysis.seconds_near is None else f"{analysis.seconds_near:,.2f} s, "
    if near == 1:
        return f"Only that sample is within {_degrees(NEAR_LOCK, 0)}."
    return (
        f"It is within {_degrees(NEAR_LOCK, 0)} for {counted(near, 'sample')} ({seconds}"
        f"{near / len(track):.0%}) in {counted(len(stretches), 'stretch')}"
        f"{'; the longest is' * (len(stretches) > 1)} from sample {first:,} to {last:,}."
    )


def _jump_lines(analysis: Analysis) -> list[str]:
    jumps, names = analysis.jumps, list(KINDS.values())
    if analysis.track.pace == "unordered":
        return ["Jumps are not looked for, since the rows are in no order of time."]
    if not len(jumps.samples):
        return ["Jumps: none."]
    counts = (f"{n:,} × {KINDS[kind]}" for kind, n in jumps.counts().items() if n)
    # The first of each kind, and then the earliest.
    shown = np.unique(jumps.kinds, return_index=True)[1].tolist()
    shown = sorted(list(dict.fromkeys([*shown, *range(len(jumps.samples))[:9]]))[:_JUMPS_SHOWN])
    lines = [f"Jumps: {', '.join(counts)}."] + [
        f"  {moment(analysis.track, int(jumps.samples[i]))}: {names[jumps.kinds[i]]}; "
        + jump_text(analysis, i)
        for i in shown
    ]
    more = len(jumps.samples) - len(shown)
    return lines + [f"  and {more:,} more, which --json lists"] * bool(more)


def _track_table(each: list[Analysis], kind: str) -> list[str]:
    noun, shown = "joint" if kind == "bvh" else "track", each[:_TRACKS_SHOWN]
    width = max(len(name) for name in [noun, *(analysis.track.name for analysis in shown)])
    lines = [f"{noun.title():<{width}}  order  closest  samples near  best order"]
    for one in shown:
        best, distance = one.recommended
        lines.append(
            f"{one.track.name:<{width}}  {one.order.letters:<5}  {_degrees(one.least):>7}  "
            f"{one.near.sum():>12,}  {best.letters} {_degrees(distance):>6}"
            + "  none is safe" * (distance < NEAR_LOCK)
            + "  a set point" * one.track.is_setpoint
        )
    more = f"and {len(each) - len(shown):,} more. " * (len(each) > len(shown))
    return [*lines, f"{more}--track NAME gives any {noun} in full.", ""]


def checks(each: list[Analysis]) -> list[str]:
    """Return the first track's doubts, and then those that only other tracks have, by name."""
    own, others = doubts(each[0]), dict[str, list[str]]()
    for one in each[1:]:
        for doubt in doubts(one):
            if doubt not in own:
                others.setdefault(doubt, []).append(one.track.name)
    lines = [f"{listed(names, 3)}: {doubt}" for doubt, names in others.items()]
    more = ["Other tracks have more to check, which --json lists."] * (len(lines) > _DOUBTS_SHOWN)
    return [*own, *lines[:_DOUBTS_SHOWN], *more]


def verdict(name: str, kind: str, each: list[Analysis]) -> str:
    """Return the whole report. For several tracks it has a table, and then the worst in full."""
    each = worst_first(each)
    first, track = each[0], each[0].track
    elapsed, several = track.elapsed(-1), len(each) > 1 or kind == "bvh"
    ranking = [f"{order.letters} {_degrees(distance):>6}" for order, distance in first.ranking]
    to_check = checks(each)
    conclusion, *details = _conclusion(first, bool(to_check))
    lines = [
        f"{name}: {FORMATS[kind].title}, {counted(len(track), 'sample')}"
        + ("" if elapsed is None else f" over {elapsed:,.2f} s"),
        "",
        *(_track_table(each, kind) if len(each) > 1 else []),
        f"{track.name}: " * several + conclusion,
        *details,
        "",
        "Worst distance to lock in each intrinsic order (extrinsic: read the letters backwards):",
        *(f"  {'   '.join(ranking[i : i + 6])}" for i in (0, 6)),
        "",
        *_jump_lines(first),
        "",
        f"Assumed: {'; '.join(track.assumed)}.",
        *filter(None, [skipped_text(track)]),
        *(f"Check: {doubt}" for doubt in to_check),
    ]
    wrapper = textwrap.TextWrapper(100, subsequent_indent="  ", break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, lines)).rstrip()


def track_json(analysis: Analysis) -> dict[str, Any]:
    track, (best, distance), kinds = analysis.track, analysis.ranking[0], list(KINDS)
    other, counts = analysis.if_y_is_up, analysis.jumps.counts()
    # In JSON, magnified motion is real motion with a key of its own.
    counts["real_motion"] += counts.pop("magnified")
    kinds[MAGNIFIED] = kinds[REAL_MOTION]
    jumps = zip(*(field[:MOST_LISTED].tolist() for field in analysis.jumps), strict=True)
    return {
        "name": track.name,
        "samples": len(track),
        "order": analysis.order.letters,
        "extrinsic": analysis.order.extrinsic,
        "min_lock_distance_deg": math.degrees(analysis.least),
        "closest_sample": analysis.closest,
        "closest_time_s": track.elapsed(analysis.closest),
        "samples_near_lock": int(analysis.near.sum()),
        "seconds_near_lock": analysis.seconds_near,
        "near_lock": analysis.stretches[:MOST_LISTED].tolist(),
        "best_order": best.letters,
        "best_order_min_lock_distance_deg": math.degrees(distance),
        "recommended_order": analysis.recommended[0].letters,
        "order_assumed": track.order_is_assumed,
        "y_up": other
        and {"order": other.order.letters, "min_lock_distance_deg": math.degrees(other.least)},
        "set_point": track.is_setpoint,
        "duration_s": track.elapsed(-1),
        "keep_quaternions": distance < NEAR_LOCK,
        "orders": {order.letters: math.degrees(least) for order, least in analysis.ranking},
        "events": [
            {
                "kind": kinds[kind],
                "sample": sample,
                "time_s": track.elapsed(sample),
                "change_deg": math.degrees(change),
                "turn_deg": math.degrees(turn),
                "magnified": kind == MAGNIFIED,
            }
            for sample, kind, change, turn in jumps
        ],
        "event_counts": counts,
        "skipped_rows": sum(skip.rows for skip in track.skipped),
        "assumed": track.assumed,
        "doubts": doubts(analysis),
        "conditions": conditions(analysis),
        "columns": list(track.columns),
    }
