"""Known motions, written as a table in a random layout."""

import json
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

ROWS = 30
BODIES = ("hand", "foot", "head")
# The product of the three columns a, b, c, as SciPy's order and each letter's column and sign.
TOOL_ORDERS = {
    "aircraft": ("ZYX", (2, 1, 0), (1, 1, 1)),
    "unity": ("YXZ", (1, 0, 2), (1, 1, 1)),
    "three.js": ("XYZ", (0, 1, 2), (1, 1, 1)),
    "kuka": ("ZYX", (0, 1, 2), (1, 1, 1)),
    "unreal": ("ZYX", (1, 0, 2), (1, -1, -1)),
    "w3c": ("ZXY", (0, 1, 2), (1, 1, 1)),
}
EXTRAS = (
    ("px", "py", "pz"),
    ("gyro_x", "gyro_y", "gyro_z"),
    ("roll_rate", "pitch_rate", "yaw_rate"),
    ("volts",),
)
STRAY_LINES = ("", "# paused", "calibrating...", "WARNING low battery", "sensor reset, code 7")


class Form(NamedTuple):
    names: list[str]
    values: np.ndarray
    is_stated: bool  # the names alone settle how it is read


class Written(NamedTuple):
    text: str
    motions: list[Rotation]
    is_stated: bool  # nothing is left open, so the reading must be right and certain
    has_one_form: bool


def motion(rng):
    seconds = np.linspace(0, 1, ROWS)[:, None]
    waves = np.sin(
        [rng.uniform(1, 3) for _ in "xyz"] * seconds + [rng.uniform(0, 6) for _ in "xyz"]
    )
    start = Rotation.from_quat([rng.gauss(0, 1) for _ in "xyzw"])
    return start * Rotation.from_rotvec(0.7 * waves)


def quaternion(rng, poses, stated):
    parts = rng.choice(["wxyz", "xyzw", "xyzw", "zyxw"])
    values = poses.as_quat()[:, ["xyzw".index(part) for part in parts]]
    if stated or parts == "zyxw":
        pattern = rng.choice(["q{}", "quat_{}", "orientation.{}", "rot_{}"])
        return Form([pattern.format(part) for part in parts], values, True)
    first = rng.choice([0, 1])
    return Form([f"q{first + i}" for i in range(4)], values, False)


def matrix(rng, poses, stated):
    by_columns = rng.random() < 0.5
    values = (poses.inv() if by_columns else poses).as_matrix().reshape(-1, 9)
    places = [(j, i) if by_columns else (i, j) for i in "123" for j in "123"]
    names = [f"r{i}{j}" for i, j in places] if stated else [f"rot[{i}]" for i in range(9)]
    return Form(names, values, stated)


def rotvec(rng, poses, stated):
    names = [f"rotvec_{c}" if stated else f"r{c}" for c in "xyz"]
    return Form(names, poses.as_rotvec(), stated)


def angles(rng, poses, stated):
    degrees, tool = rng.random() < 0.6, rng.choice(list(TOOL_ORDERS))
    letters, columns, signs = TOOL_ORDERS[tool]
    own = poses.as_euler(letters, degrees=degrees)
    unit = "_deg" if degrees else "_rad"
    if stated:
        return Form([f"intrinsic_{letters}_{i}{unit}" for i in "123"], own, True)
    values = (own * signs)[:, np.argsort(columns)]
    values = values % 360 if tool == "unity" and degrees else values
    by_axes = [f"{rng.choice(['euler_', 'rot_'])}{{}}".format] * (tool in ("unity", "three.js"))
    names = rng.choice(
        [
            ["alpha", "beta", "gamma"],
            ["euler_1", "euler_2", "euler_3"],
            *([name(c) for c in "xyz"] for name in by_axes),
            *[["roll", "pitch", "yaw"]] * 3 * (tool == "aircraft"),
        ]
    )
    suffix = rng.choice(["", unit])
    return Form([name + suffix for name in names], values, False)


def forms_of(rng, motions):
    """For each body, one form or two. Mostly every body is written in the same way."""
    kinds = [rng.choice([quaternion, quaternion, matrix, rotvec, angles, angles])]
    kinds += [angles] * (kinds[0] in (quaternion, matrix) and rng.random() < 0.3)
    seed, stated, bodies = rng.random(), rng.random() < 0.5, []
    for poses in motions:
        own = type(rng)(seed)
        bodies.append([kind(own, poses, stated and not i) for i, kind in enumerate(kinds)])
    return bodies


def cells_of(values):
    return [[f"{value:.7f}" for value in row] for row in values]


def side_by_side(rng, bodies):
    """Return (body, name, cells) for each column."""
    columns = []
    for body, forms in zip(BODIES, bodies, strict=False):
        for form in forms:
            named = zip(form.names, cells_of(form.values.T), strict=True)
            columns += [(body * (len(bodies) > 1), name, cells) for name, cells in named]
    return columns


def one_under_another(rng, bodies):
    """Give each body rows of its own. The column that tells them apart may be missing."""
    count, in_turns = len(bodies), rng.random() < 0.7
    places = [(b, i) for b in range(count) for i in range(ROWS)]
    places = sorted(places, key=lambda place: place[::-1]) if in_turns else places
    each = [side_by_side(rng, [forms]) for forms in bodies]
    columns = [
        ("", name, [each[b][c][2][i] for b, i in places]) for c, (_, name, _) in enumerate(each[0])
    ]
    key = rng.choice(["sensor", "id", "unit", None])
    if key:
        columns.insert(0, ("", key, [BODIES[b] if key == "sensor" else str(b) for b, _ in places]))
    return columns, [i for _, i in places], in_turns and key is not None


def as_table(rng, columns):
    """Return the header's lines, the rows, and whether the header names every column."""
    separator = rng.choice([",", ",", ";", "\t", " ", ", "])
    style = rng.choice(["plain", "plain", "comment", "quoted", "two rows", "none", "short"])
    names = [f"{body}_{name}" if body else name for body, name, _ in columns]
    header = [separator.join(names)]
    if style == "comment":
        header = [f"# {header[0]}"]
    elif style == "quoted":
        header = [separator.join(f'"{name}"' for name in names)]
    elif style == "two rows" and separator != " " and any(body for body, _, _ in columns):
        header = [separator.join(column[i] for column in columns) for i in (0, 1)]
    elif style == "short":
        header = [separator.join(names[1:] if rng.random() < 0.5 else names[: len(names) // 2 + 1])]
    rows = [separator.join(row) for row in zip(*(cells for _, _, cells in columns), strict=True)]
    if separator in ";\t" and rng.random() < 0.3:
        rows = [row.replace(".", ",") for row in rows]
    return header * (style != "none"), rows, style not in ("none", "short")


def as_labelled(rng, columns):
    names = [f"{body}_{name}" if body else name for body, name, _ in columns]
    rows = [
        dict(zip(names, row, strict=True)) for row in zip(*(c[2] for c in columns), strict=True)
    ]
    style = rng.choice(["json", "{}: {}", "{}={}", "{}:{}"])
    if style == "json":
        typed = [{k: v if v.isalpha() else float(v) for k, v in row.items()} for row in rows]
        return [], list(map(json.dumps, typed)), True
    separator, prefix = rng.choice([", ", " ", "\t", "\n"]), rng.choice(["", "[INFO] "])
    return (
        [],
        [prefix + separator.join(style.format(*p) for p in row.items()) for row in rows],
        True,
    )


def written(rng):
    motions = [motion(rng) for _ in range(rng.choice([1, 1, 2, 3]))]
    bodies = forms_of(rng, motions)
    if len(bodies) > 1 and rng.random() < 0.4:
        columns, moments, is_stated = one_under_another(rng, bodies)
    else:
        columns, moments, is_stated = side_by_side(rng, bodies), range(ROWS), True
    for names in rng.sample(EXTRAS, rng.choice([0, 1, 2])):
        phase = rng.uniform(0, 6)
        values = [[2 * np.sin(phase + k + i / 9) for i in moments] for k in range(len(names))]
        extra = [("", *column) for column in zip(names, cells_of(values), strict=True)]
        columns = extra + columns if rng.random() < 0.5 else columns + extra
    # With no time, one body's rows after another's are a single motion that jumps.
    if rng.random() < 0.8 or not is_stated:
        columns.insert(0, ("", "time", [f"{i / 50:.3f}" for i in moments]))
    header, rows, is_named = (as_table if rng.random() < 0.75 else as_labelled)(rng, columns)
    for _ in range(rng.choice([0, 0, 1, 3])):
        rows.insert(rng.randrange(1, len(rows)), rng.choice(STRAY_LINES))
    lines = [*rng.choice([[], [], ["Trial 7, second day"], ["# logger 2.1", ""]]), *header, *rows]
    if rng.random() < 0.1:
        lines = [f"\x1b[32m{line}\x1b[0m" for line in lines]
    is_stated = is_stated and is_named and bodies[0][0].is_stated
    return Written("\n".join(lines) + "\n", motions, is_stated, len(bodies[0]) == 1)
