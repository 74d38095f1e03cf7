"""The one table of keys. The window, the help overlay, the hints and the docs all read it."""

from typing import NamedTuple

from gimbal_lab.input.command import Command


class Binding(NamedTuple):
    label: str
    does: str
    keys: dict[str, Command]
    hint: str = ""  # its word in the bottom bar


def _turn(label: str, does: str, pair: int, minus: str, plus: str) -> Binding:
    keys = dict.fromkeys(minus.split(), Command("turn", pair, -1))
    return Binding(label, does, keys | dict.fromkeys(plus.split(), Command("turn", pair, 1)))


def _key(label: str, does: str, action: str, hint: str = "") -> Binding:
    return Binding(label, does, {label.lower(): Command(action)}, hint)


BINDINGS = (
    _turn("W / S, ↑ / ↓", "turn about X: − / +", 0, "w up", "s down"),
    _turn("A / D, ← / →", "turn about Y: − / +", 1, "a left", "d right"),
    _turn("Q / E", "turn about Z: + / −", 2, "e", "q"),
    Binding("Shift", "hold for slow, fine turns", {}),
    _key("L", "go to lock", "lock", "go to lock"),
    _key("R", "reset the pose and the camera", "reset", "reset"),
    Binding(
        "1–4",
        "swap that panel's controller",
        {str(panel + 1): Command("swap", panel) for panel in range(4)},
        "swap",
    ),
    _key("F", "increments about body or world axes", "frame", "body / world"),
    _key("O", "next order", "order", "order"),
    _key("Shift+O", "intrinsic or extrinsic", "extrinsic"),
    Binding("Drag, wheel", "orbit, zoom", {}),
    _key("P", "save a screenshot", "screenshot", "screenshot"),
    _key("H", "show all keys", "help", "all keys"),
    _key("Esc", "close what is open, else quit", "escape"),
)

KEYS = {key: command for binding in BINDINGS for key, command in binding.keys.items()}
TURN_KEYS = {key: command for key, command in KEYS.items() if command.action == "turn"}

# The two letters of each key pair, in the order in which they are shown.
PAIR_LETTERS = tuple(
    tuple(binding.label.split(",")[0].lower().split(" / "))
    for binding in BINDINGS
    if TURN_KEYS.keys() & binding.keys.keys()
)


def pair_name(pair: int) -> str:
    """For example `W/S`."""
    return "/".join(PAIR_LETTERS[pair]).upper()


def command_for(key: str, shift: bool) -> Command | None:
    return (KEYS.get(f"shift+{key}") if shift else None) or KEYS.get(key)
