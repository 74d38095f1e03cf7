"""A million quaternions to angles, beside SciPy."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks.measure import Result, interleaved
from gimbal_lab.rotations import euler_from_quat_xyzw


def results() -> Iterator[Result]:
    quats = np.random.default_rng(1).normal(size=(1_000_000, 4))
    rotations = Rotation.from_quat(quats)  # outside the timing, in SciPy's favour
    ours, theirs = interleaved(
        lambda: euler_from_quat_xyzw(quats, "ZYX"), lambda: rotations.as_euler("ZYX"), rounds=9
    )
    yield Result(
        "A million quaternions to angles",
        f"{theirs / ours:.1f}× as fast as SciPy ({1000 * ours:.0f} ms; {1000 * theirs:.0f} ms)",
        "≥ 3×",
        theirs >= 3 * ours,
    )
