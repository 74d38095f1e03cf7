"""Tells a file's format from its first bytes, and finds the tables in it."""

import contextlib
import importlib
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from gimbal_lab.errors import LabError, plain
from gimbal_lab.files import reading_from
from gimbal_lab.recordings.formats.bvh import is_bvh
from gimbal_lab.recordings.formats.known import FORMATS, advice_for, native_format
from gimbal_lab.recordings.formats.opened import Opened
from gimbal_lab.recordings.formats.table.kinds import are_mixed, tables_by_kind
from gimbal_lab.recordings.formats.table.producers import producer_in
from gimbal_lab.recordings.formats.table.table import Table, text_table
from gimbal_lab.recordings.formats.text import read_blocks, top
from gimbal_lab.recordings.track import UnreadableError


@contextlib.contextmanager
def naming_errors(path: Path) -> Iterator[None]:
    """Turn every failure to read `path` into a `LabError` that starts with its name."""
    try:
        with reading_from(path), np.errstate(all="ignore"):
            yield
    except UnicodeEncodeError as error:  # a stored path from another system
        raise LabError(f"Cannot read {plain(path)}: no file can have that name.") from error
    except UnreadableError as error:
        raise LabError(f"{plain(path, 120)} {error}") from error


def format_of(opened: Opened) -> str:
    """Return a key of FORMATS. Any text but BVH is a "table" until its columns are known."""
    if native := native_format(opened.head, opened.suffix):
        return native
    if advice := advice_for(opened.head):
        raise UnreadableError(f"is {advice}.")
    if not any(map(str.strip, lines := top(partial(read_blocks, opened)))):
        raise UnreadableError("is empty. Check that the recording was saved.")
    return "bvh" if is_bvh(lines) else "table"


def tables_in(opened: Opened, format_key: str) -> list[Table]:
    """Return the tables of a file in any format but BVH."""
    if module := FORMATS[format_key].module:
        # Late, since each needs libraries of its own. The name comes from FORMATS, not the file.
        found: list[Table] = importlib.import_module(f"{__package__}.native.{module}").tables(
            opened
        )
        return found
    text = partial(read_blocks, opened)
    lines = top(text)
    opened.refuse_too_many_lines()
    producer = producer_in("\n".join(lines[:60]))
    if (producer and (producer.kinds or producer.is_tagged)) or are_mixed(lines):
        return tables_by_kind(text, producer)
    if re.match(
        r'\s*(?:\[\s*)?\{\s*"|\s*\{\s*$', "".join(lines[:2])[:200]
    ) and opened.suffix.startswith(".json"):
        raise UnreadableError("is JSON. Save its rotations as CSV, one sample a line.")
    return [text_table(text, lines, before=opened.refuse_too_many_lines)]
