"""A file's bytes, unpacked if it is gzip, and an early look at how much it holds."""

import gzip
import io
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from gimbal_lab.recordings.track import (
    MOST_SAMPLES,
    Progress,
    UnreadableError,
    check_bytes,
    check_size,
)

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_HEAD, _PIECE = 1 << 16, 1 << 22
_FAR_PAST = 1.05  # of a limit. An estimate that is beyond this is enough to refuse a file.


class _Unpacking(io.RawIOBase):
    """It stops at the size limit, and gives what there is of a file that is cut short."""

    def __init__(self, opened: "Opened") -> None:
        self._opened, self.packed = opened, opened.path.open("rb")
        self._file = gzip.GzipFile(fileobj=self.packed)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        room = memoryview(buffer)
        try:
            data = self._file.read1(len(room))
        except EOFError:
            data, self._opened.is_cut = b"", True
        except (zlib.error, gzip.BadGzipFile) as error:
            raise UnreadableError("is a damaged gzip file. Pack it again.") from error
        check_bytes(self._file.tell())
        room[: len(data)] = data
        return len(data)

    def close(self) -> None:
        self.packed.close()
        super().close()


class Opened:
    def __init__(self, path: Path, progress: Progress, only_start: bool = False) -> None:
        self.path, self.progress, self.is_cut = path, progress, False
        self.only_start = only_start  # for a preview: readers that can stop early do
        self.size = path.stat().st_size
        """Of a packed file, an estimate of what it unpacks to."""
        check_bytes(self.size)
        with path.open("rb") as file:
            self.head = file.read(_HEAD)
        self.is_packed = self.head.startswith(b"\x1f\x8b")
        if self.is_packed:
            self._look_inside()

    def _look_inside(self) -> None:
        raw = _Unpacking(self)
        with io.BufferedReader(raw) as file:
            start = file.read(16 * _PIECE if self.size > _PIECE // 8 else _PIECE)
            estimate = len(start) * self.size // max(raw.packed.tell(), 1)
            raw.packed.seek(max(self.size - 4, 0))
            stated = int.from_bytes(raw.packed.read(4), "little")  # only the last 32 bits of it
        self.head = start[:_HEAD]
        self.size = stated if 0.5 * estimate < stated < 2 * estimate else estimate
        check_bytes(self.size / _FAR_PAST)

    @property
    def suffix(self) -> str:
        return Path(self.path.name.lower().removesuffix(".gz")).suffix

    def open(self) -> BinaryIO:
        return io.BufferedReader(_Unpacking(self)) if self.is_packed else self.path.open("rb")

    def read(self) -> bytes:
        with self.open() as file:
            return file.read()

    def refuse_too_many_lines(self, tracks: int = 1) -> None:
        """Counting line ends is twenty times as quick as reading the rows."""
        end = b"\n" if b"\n" in self.head else b"\r"
        most = _FAR_PAST * MOST_SAMPLES / tracks + 1000
        if self.only_start or self.size * self.head.count(end) < most * len(self.head) / 4:
            return
        lines = done = 0
        with self.open() as file:
            while piece := file.read(_PIECE):
                done += len(piece)
                lines += int(np.count_nonzero(np.frombuffer(piece, np.uint8) == end[0]))
                if self.is_packed and done > 32 * _PIECE:  # unpacking it all would take too long
                    lines = lines * self.size // done
                    break
        if lines > most:
            check_size(lines, tracks)
