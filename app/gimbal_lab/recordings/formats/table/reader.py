"""From a table's candidates to its tracks. A verdict needs enough evidence; otherwise it asks."""

from dataclasses import replace

import numpy as np

from gimbal_lab.recordings.formats.table.angles import read_angles
from gimbal_lab.recordings.formats.table.bodies import Bodies
from gimbal_lab.recordings.formats.table.candidates import (
    Candidate,
    NoRotationError,
    numbers_of,
    present_in,
    read_matrix,
    read_quaternion,
)
from gimbal_lab.recordings.formats.table.clock import Clock, clock_at, find_clock, timing
from gimbal_lab.recordings.formats.table.groups import Group
from gimbal_lab.recordings.formats.table.head import Head
from gimbal_lab.recordings.formats.table.names import LISTED_LAST, is_wish, shared_name
from gimbal_lab.recordings.formats.table.producers import BNO055, look_alike, matching
from gimbal_lab.recordings.formats.table.rows import Converter, Mask, Rows, skips
from gimbal_lab.recordings.formats.table.table import Table
from gimbal_lab.recordings.formats.table.twins import Twins
from gimbal_lab.recordings.formats.table.unnamed import TUM, given_columns, group_by_numbers
from gimbal_lab.recordings.track import (
    USUAL_ORDER,
    Options,
    Recording,
    Track,
    UnreadableError,
    check_size,
    inverted,
)

_PREFERRED = ("quaternion", "matrix", "rotvec", "no w", "angles")  # by how little they assume


def _named_groups(table: Table) -> list[Group]:
    head, producer = table.head, table.producer
    own = producer.groups(head.names) if producer else []
    taken = {column for group in own for column in group.columns}
    if producer and producer.only_named:
        return own
    return own + [group for group in head.groups if taken.isdisjoint(group.columns)]


def _find_clock(table: Table, taken: set[int], given: int | None) -> Clock | None:
    head, known = table.head, table.producer and table.producer.time
    if given is not None and given not in taken:
        return clock_at(head, given)
    for column, name in enumerate(head.names) if known else ():
        if known and matching(known[0], name):
            clock = clock_at(head, column)
            return clock if clock.spelled else clock._replace(unit=known[1])
    return find_clock(head, taken)


def _find_columns(table: Table, options: Options) -> tuple[str, list[Group], Clock | None]:
    head, kind, groups, time = table.head, "table", _named_groups(table), None
    if options.columns is not None:
        given, time = given_columns(head, options.columns, bool(options.order or options.tool))
        groups = [given] if given else groups
    if not groups:
        kind, group, first = group_by_numbers(head, options)
        groups, time = [group], first if time is None else time
    elif head.dialect.separator is None and head.dialect.width == 8 and groups[0].columns == TUM:
        kind = "tum"
    taken = {column for group in groups for column in group.columns}
    return kind, groups, _find_clock(table, taken, time)


def _candidate(group: Group, rows: Rows, table: Table, options: Options) -> Candidate:
    values, head = rows.stacked(group.columns), table.head
    present = present_in(values)
    if len(group.columns) == 3:  # as in −9999, −9999, −9999
        marked = (np.abs(values[:, 0]) >= 999) & (values[:, 0] == values[:, 1])
        present &= ~(marked & (values[:, 0] == values[:, 2]))
    if not present.any():
        raise NoRotationError(
            f"has no row with numbers in all of the columns {head.labels(group.columns)}."
        )
    values[~present] = 0.0
    if len(group.columns) == 3:
        return read_angles(group, values, present, table, options)
    if group.form == "matrix":
        return read_matrix(group, values, present, head)
    return read_quaternion(group, values, present, head, options)


def _is_wish(group: Group, table: Table) -> bool:
    return is_wish(table.head.names[min(group.columns)]) or is_wish(table.name.split("_")[-1])


def _candidates(groups: list[Group], rows: Rows, table: Table, options: Options) -> list[Candidate]:
    """Those whose numbers allow it, in the order of the columns, with set points last."""
    found, errors = [], []
    for group in groups:
        try:
            found.append(_candidate(group, rows, table, options))
        except UnreadableError as error:
            errors.append(error)
    if not found:
        raise min(errors, key=lambda error: isinstance(error, NoRotationError))
    kept, taken = [], set[int]()
    for candidate in sorted(found, key=lambda c: (len(c.group.columns) == 3, c.misfit)):
        if taken.isdisjoint(candidate.group.columns):
            taken.update(candidate.group.columns)
            kept.append(candidate)

    def place(candidate: Candidate) -> tuple[bool, int]:
        first = min(candidate.group.columns)
        return is_wish(table.head.names[first], LISTED_LAST), first

    return sorted(kept, key=place)


def _moves(candidate: Candidate) -> bool:
    quats, first = candidate.quats_xyzw, candidate.quats_xyzw[candidate.good.argmax()]
    return bool((candidate.good & (np.abs(quats @ first) < 1 - 1e-12)).any())


def _unused(candidate: Candidate, head: Head) -> str:
    group, order = candidate.group, candidate.order
    text = f"Columns {head.labels(group.columns)} are not used, and may hold another rotation."
    if candidate.question or group.numbered or group.listed:
        return f"{text} --columns picks them."
    columns = group.columns
    if order and group.axes and not order.repeats:
        columns = tuple(columns[group.axes.index(letter)] for letter in order.letters)
    flags = Options(numbers_of(columns), order, rotvec=group.form == "rotvec").flags
    return f"{text} To read them, give {' '.join(flags)}."


def _chosen(candidates: list[Candidate], rows: Rows, table: Table) -> list[Candidate]:
    wholes, threes = (
        [c for c in candidates if (len(c.group.columns) > 3) == w] for w in (True, False)
    )
    wholes, threes = Twins(rows, table.head).paired(wholes, threes)
    candidates = wholes + threes
    if len({c.group.form for c in candidates}) > 1 and any(map(_moves, candidates)):
        moving = {c.group.form for c in candidates if _moves(c)}  # a form may be left unfilled
        eligible = [c for c in candidates if c.group.form in moving]
    else:
        eligible = candidates
    eligible = [c for c in eligible if not _is_wish(c.group, table)] or eligible
    if not (settled := [c for c in eligible if c.question is None]):
        raise next(c.question for c in eligible if c.question)
    form = min((c.group.form for c in settled), key=_PREFERRED.index)
    is_used = [c.group.form == form and c.question is None for c in candidates]
    unused = [
        _unused(c, table.head) for c, used in zip(candidates, is_used, strict=True) if not used
    ]
    return [
        c._replace(doubts=(*c.doubts, *unused[:2]))
        for c, used in zip(candidates, is_used, strict=True)
        if used
    ]


def _track(candidate: Candidate, own: Mask, rows: Rows, table: Table, clock: Clock | None) -> Track:
    head, group, producer = table.head, candidate.group, table.producer
    good, skipped = candidate.good & own, list(rows.skipped)
    if not (good == own).all():
        present = present_in(rows.stacked(group.columns))
        skipped += skips(rows.lines, "with a value missing", own & ~present)
        skipped += skips(rows.lines, "with no rotation", own & present & ~good)
    seconds, said, doubts, joins = timing(head, clock, rows, good)
    if seconds is not None and (untimed := np.isnan(seconds)).any():
        skipped += skips(rows.lines[good], "with no time", untimed)
        good[good], seconds = ~untimed, seconds[~untimed]
    keep = slice(None) if good.all() else good
    name = group.name or shared_name([head.names[column] for column in group.columns])
    track = Track(
        name or "set point" * (is_wish(head.names[group.columns[0]]) and bool(table.name)),
        candidate.quats_xyzw[keep],
        candidate.order or USUAL_ORDER,
        None if candidate.angles is None else candidate.angles[keep],
        group.form == "quaternion",
        seconds,
        [
            *([f"it is from {producer.title}"] if producer and producer is not BNO055 else []),
            *([] if table.is_exact else [candidate.said, said]),
            *table.said,
        ],
        [*candidate.doubts, *doubts, *table.doubts],
        skipped,
        candidate.order_is_assumed and not (producer and producer.has_the_usual_order),
        _is_wish(group, table),
        pace="unordered" if producer and producer.unordered else table.pace,
        joins=joins,
        columns=() if table.is_exact else tuple(column + 1 for column in group.columns),
    )
    return inverted(track) if producer and producer.inverse and track.signed else track


def _tracks(
    candidate: Candidate, rows: Rows, table: Table, clock: Clock | None, bodies: Bodies | None
) -> list[Track]:
    apart = bodies.split(rows, candidate.quats_xyzw, candidate.good) if bodies else {}
    if not (bodies and apart):
        return [_track(candidate, np.ones_like(candidate.good), rows, table, clock)]
    said = f"{candidate.said}; column {table.head.label(bodies.column)} tells the bodies apart"
    candidate = candidate._replace(said=said)
    tracks = (_track(candidate, own, rows, table, clock) for own in apart.values())
    return [replace(t, name=f"{n} {t.name}".strip()) for n, t in zip(apart, tracks, strict=True)]


def read_table(table: Table, options: Options) -> Recording:
    head = table.head
    kind, groups, clock = _find_columns(table, options)
    check_size(0, len(groups))
    columns: dict[int, Converter | None] = dict(clock.columns) if clock else {}
    columns |= dict.fromkeys(column for group in groups for column in group.columns)
    rows, bodies = table.read(columns, len(groups))
    chosen = _chosen(_candidates(groups, rows, table, options), rows, table)
    tracks = [track for one in chosen for track in _tracks(one, rows, table, clock, bodies)]
    if not (options.invert or options.columns):
        tracks[0].doubts.extend(look_alike(head))
    by_layout = not (head.groups or options.columns or groups[0].listed or groups[0].numbered)
    if by_layout and groups[0].form == "quaternion":
        w, other = (
            ("last, as in TUM", "5,6,7,8") if kind == "tum" else ("first, as in EuRoC", "8,5,6,7")
        )
        said = f"no header says so, but w is {w} (else give --columns {other})"
        if head.dialect.separator is None:
            tracks[0].assumed.insert(1, said)
        else:  # TUM has spaces, so this may be any logger's file
            tracks[0].doubts.append(f"{said[0].upper()}{said[1:]}.")
    return Recording(kind, tracks)
