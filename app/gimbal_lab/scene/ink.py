"""Colours by role. Views name a role; the frame's theme says what it looks like."""

from enum import IntEnum, auto

Rgb = tuple[float, float, float]


class Ink(IntEnum):
    PAGE = 0
    PANEL = auto()
    RAISED = auto()  # key caps, tracks and plates
    TEXT = auto()
    MUTED = auto()
    LOCK = auto()  # amber means lock and nothing else
    LOCK_MARK = auto()  # the same for arrows and bands, which need not be as dark as text
    X = auto()
    Y = auto()
    Z = auto()
    W = auto()
    V = auto()
    U = auto()
    ACCENT = auto()  # what belongs to no axis: trails and the rotation axis
    METAL = auto()
    STEEL = auto()
    DARK_METAL = auto()
    FRONT_X = auto()
    FRONT_Y = auto()
    FRONT_Z = auto()
    BACK_X = auto()
    BACK_Y = auto()
    BACK_Z = auto()


AXIS_INKS = (Ink.X, Ink.Y, Ink.Z)
EDGE_INKS = (*AXIS_INKS, Ink.W, Ink.V, Ink.U)
AXIS_COLOUR_NAMES = ("red", "green", "blue")
FRONT_INKS = (Ink.FRONT_X, Ink.FRONT_Y, Ink.FRONT_Z)
BACK_INKS = (Ink.BACK_X, Ink.BACK_Y, Ink.BACK_Z)

_DARK = {
    Ink.PAGE: "0e1016",
    Ink.PANEL: "191c25",
    Ink.RAISED: "2e3444",
    Ink.TEXT: "eef1f7",
    Ink.MUTED: "a9b1c4",
    Ink.LOCK: "ffc240",
    Ink.LOCK_MARK: "ffc240",
    Ink.X: "ff7468",
    Ink.Y: "58dc96",
    Ink.Z: "6aaaff",
    Ink.W: "d9a0ff",
    Ink.V: "5fe3ea",
    Ink.U: "dfe3ec",
    Ink.ACCENT: "d9a0ff",
    Ink.METAL: "e4e8f0",
    Ink.STEEL: "a3adc2",
    Ink.DARK_METAL: "687187",
    Ink.FRONT_X: "d23c38",
    Ink.FRONT_Y: "178a50",
    Ink.FRONT_Z: "2c68dc",
    Ink.BACK_X: "86302f",
    Ink.BACK_Y: "195c3d",
    Ink.BACK_Z: "27468c",
}

_LIGHT = {
    Ink.PAGE: "eef0f5",
    Ink.PANEL: "ffffff",
    Ink.RAISED: "d8dde8",
    Ink.TEXT: "151923",
    Ink.MUTED: "4a5368",
    Ink.LOCK: "9c5d00",
    Ink.LOCK_MARK: "f5a300",
    Ink.X: "c9252b",
    Ink.Y: "0a7a42",
    Ink.Z: "1b5bd6",
    Ink.W: "8a2fd0",
    Ink.V: "007684",
    Ink.U: "3d4557",
    Ink.ACCENT: "8a2fd0",
    Ink.METAL: "c3c9d6",
    Ink.STEEL: "8792a8",
    Ink.DARK_METAL: "5a6377",
    Ink.FRONT_X: "e5534b",
    Ink.FRONT_Y: "22a060",
    Ink.FRONT_Z: "4482f0",
    Ink.BACK_X: "86302f",
    Ink.BACK_Y: "195c3d",
    Ink.BACK_Z: "27468c",
}


def _palette(codes: dict[Ink, str]) -> tuple[Rgb, ...]:
    return tuple((r / 255, g / 255, b / 255) for r, g, b in (bytes.fromhex(codes[i]) for i in Ink))


THEMES = {"dark": _palette(_DARK), "light": _palette(_LIGHT)}
