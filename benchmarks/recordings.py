"""`analyze` on a million-row TUM file, beside numpy.loadtxt. Each is a whole process."""

import contextlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import Result, interleaved, peak_megabytes
from gimbal_lab.rotations import quat_xyzw_from_euler


@contextlib.contextmanager
def tum_file(rows: int) -> Iterator[Path]:
    """A body that tumbles, at 200 samples a second, with a little noise."""
    seconds = np.arange(rows) / 200
    angles = np.outer(seconds, [0.31, 0.047, 0.13])
    angles += np.random.default_rng(1).normal(0, 1e-4, angles.shape)
    table = np.c_[1.4e9 + seconds, np.sin(angles), quat_xyzw_from_euler(angles, "YZX")]
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "trajectory.txt", table, "%.6f")
        yield path


def _analyze(path: Path) -> list[str]:
    return [sys.executable, "-m", "gimbal_lab", "analyze", str(path), "--json"]


def _refusal(whole: Path) -> Result:
    """One row too many is the slowest to refuse, since every line must be counted."""
    rows, path = whole.read_bytes(), whole.with_name("too_long.txt")
    with path.open("wb") as file:
        file.writelines([*[rows] * 10, rows[: rows.index(b"\n") + 1]])

    def refuse() -> None:
        run = subprocess.run(_analyze(path), capture_output=True, text=True)
        if "10,000,000 samples" not in run.stderr:
            raise RuntimeError(f"The file was not refused for its size: {run.stderr}")

    (seconds,) = interleaved(refuse)
    return Result("`analyze` refuses 10,000,001 rows", f"{seconds:.2f} s", "≤ 2 s", seconds <= 2)


def results() -> Iterator[Result]:
    with tum_file(1_000_000) as whole, tum_file(250_000) as quarter, tum_file(10) as few:
        loadtxt = [
            sys.executable,
            "-c",
            "import sys, numpy; numpy.loadtxt(sys.argv[1])",
            str(whole),
        ]
        commands = (loadtxt, *map(_analyze, (whole, quarter, few)))
        theirs, ours, part, start = interleaved(
            *(partial(subprocess.check_output, command) for command in commands)
        )
        memory, refusal = peak_megabytes(_analyze(whole)), _refusal(whole)
    yield Result(
        "`analyze`, a million TUM rows",
        f"{ours / theirs:.2f}× `numpy.loadtxt` ({ours:.2f} s; {theirs:.2f} s)",
        "≤ 1.3×",
        ours <= 1.3 * theirs,
    )
    growth = (ours - start) / (part - start)
    yield Result("The same: four times the rows", f"{growth:.1f}× the time", "< 5×", growth < 5)
    yield Result("The same: memory", f"{memory:.0f} MB", "< 500 MB", memory < 500)
    yield refusal
