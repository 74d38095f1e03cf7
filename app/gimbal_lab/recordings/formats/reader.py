"""Opens a recording of any kind."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from gimbal_lab.errors import LabError, listed, plain, quoted
from gimbal_lab.recordings.analysis.question import asking
from gimbal_lab.recordings.formats.bvh import read_bvh
from gimbal_lab.recordings.formats.contents import format_of, naming_errors, tables_in
from gimbal_lab.recordings.formats.opened import Opened
from gimbal_lab.recordings.formats.table.candidates import NoRotationError
from gimbal_lab.recordings.formats.table.names import is_rate, words_of
from gimbal_lab.recordings.formats.table.reader import read_table
from gimbal_lab.recordings.formats.table.table import Table
from gimbal_lab.recordings.track import (
    AmbiguousError,
    Choice,
    Options,
    Progress,
    Recording,
    Track,
    UnreadableError,
    check_size,
    inverted,
)

_MOST_CHOICES = 12

Reader = Callable[[Options], Recording]


def _of_tables(tables: list[Table], kind: str | None, options: Options) -> Recording:
    """The tracks of every table that has any. `kind` is the format, unless the table shows it."""
    names = [table.name for table in tables]
    by_place = options.columns and not re.search(
        r"[^\d\s,]", re.sub(r"(?i)time=[^,]*", "", options.columns)
    )
    if options.kind in names:
        tables = [tables[names.index(options.kind)]]
    elif by_place and len(tables) > 1:
        choices = [Choice(name, options._replace(kind=name)) for name in names]
        raise AmbiguousError(
            f"holds {listed(names, 6)}, whose columns need not mean the same.", choices
        )
    tracks, errors, found = list[Track](), list[tuple[str, UnreadableError]](), "table"
    for table in sorted(tables, key=lambda t: not (t.producer and t.producer.lead == t.name)):
        try:
            found, own = read_table(table, options)
        except UnreadableError as error:
            if len(names) == 1:
                raise
            errors.append((table.name, error))
            continue
        prefix = "" if len(names) == 1 and kind in ("numpy", "xlsx") else table.name
        tracks += [replace(one, name=f"{prefix} {one.name}".strip()) for one in own]
        check_size(sum(map(len, tracks)) / len(tracks), len(tracks))
    open_ones = [(name, error) for name, error in errors if not isinstance(error, NoRotationError)]
    if not tracks and open_ones and isinstance(asked := open_ones[0][1], AmbiguousError):
        choices = [Choice(m, o._replace(kind=open_ones[0][0])) for m, o in asked.choices]
        raise AmbiguousError(str(asked), choices)
    if not tracks:
        if open_ones or len(tables) == 1:
            raise (open_ones or errors)[0][1]
        raise UnreadableError(
            f"holds {listed(names, 8)}, and no rotation is named in any. Pick one with "
            f"--track, and its columns with --columns."
        )
    for name, reason in open_ones[:3]:
        tracks[0].doubts.append(f"{name} is not read: it {reason}")
    if len(names) > 1 or tables[0].producer:
        tracks.sort(key=lambda track: track.is_wish)
    return Recording(kind or found, tracks)


def _reader(opened: Opened) -> Reader:
    if (key := format_of(opened)) == "bvh":
        return partial(read_bvh, opened)
    return partial(_of_tables, tables_in(opened, key), None if key == "table" else key)


def _as_asked(track: Track, options: Options) -> Track:
    sense = "each rotation takes the body's axes to the world's (else give --invert)"
    if track.is_inverted:
        sense = "the file takes the world's axes to the body's, so each rotation is inverted"
    elif options.invert:
        track, sense = inverted(track), "each rotation is inverted, as --invert asks"
    listing = options.tool and options.tool.listing
    if order := options.order or (listing and listing.order):
        angles = track.angles if order == track.order else None
        track = replace(track, order=order, angles=angles, order_is_assumed=False)
    judged = f"nothing gives an order, so {track.order.letters} is judged (else give --order)"
    is_open = track.order_is_assumed and track.angles is None
    return replace(track, assumed=[*track.assumed, *[judged] * is_open, sense])


def _read(read: Reader, opened: Opened, options: Options) -> Recording:
    kind, tracks = read(options)
    named, seen = [], Counter[str]()
    stem = Path(opened.path.name.removesuffix(".gz")).stem
    hints = tuple(word for word in words_of(stem)[-3:] if word != "dot")  # DOT is a sensor
    for track in tracks:
        name = track.name or ("rotation" if len(tracks) > 1 else plain(stem, 80))
        seen[name] += 1
        name += f" ({seen[name]})" * (seen[name] > 1)
        doubts = ["The file is cut short. What it holds up to there is read."] * opened.is_cut
        if track.angles is not None and not track.signed and is_rate(hints):
            doubts.append("The file's name speaks of rates or errors. If so, these are no angles.")
        named.append(_as_asked(replace(track, name=name, doubts=doubts + track.doubts), options))
    return Recording(kind, named)


def _tried(read: Reader, opened: Opened, choices: list[Choice]) -> list[tuple[Choice, Recording]]:
    """Each way that gives a verdict. A further question is replaced by its answers."""
    tried: list[tuple[Choice, Recording]] = []
    while choices and len(tried) < _MOST_CHOICES:
        choice = choices.pop(0)
        try:
            tried.append((choice, _read(read, opened, choice.options)))
        except AmbiguousError as error:
            further = [
                Choice(f"{choice.meaning}, {m}", o) for m, o in error.choices if o != choice.options
            ]
            choices = further + choices
        except UnreadableError:
            continue
    return tried


def read_recording(path: Path, options: Options, progress: Progress = lambda _: None) -> Recording:
    with naming_errors(path):
        read = _reader(opened := Opened(path, progress))
        try:
            return _read(read, opened, options)
        except AmbiguousError as error:
            raise asking(path, str(error), _tried(read, opened, list(error.choices))) from error


def find_track(names: list[str], wanted: str) -> int:
    """By its name, in either case, by its first word, or by its place from 1."""
    folded = [name.casefold() for name in names]
    for spelled in (names, folded, [name.partition(" ")[0] for name in folded]):
        for spelling in (wanted, wanted.casefold()):
            if spelling in spelled:
                return spelled.index(spelling)
    if wanted in (places := [str(i + 1) for i in range(len(names))]):
        return places.index(wanted)
    some = ", ".join(names[:12]) + ", …" * (len(names) > 12)
    raise LabError(f"There is no track {quoted(wanted)}. Give --track one of: {some}.")
