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


CORE_BINDINGS = (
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
    _key("G", "flat rings or a mechanical gimbal", "rings", "rings"),
    _key("M", "cube, axes or aircraft", "model", "model"),
    _key("Space", "play or pause", "play"),
    Binding(
        "Tab",
        "next view; with Shift, the one before",
        {"tab": Command("next view", 1), "shift+tab": Command("next view", -1)},
    ),
    Binding("Drag, wheel", "orbit, zoom", {}),
    _key("P", "save a screenshot", "screenshot", "screenshot"),
    _key("T", "guided tour", "lessons", "tour"),
    _key("H", "show all keys", "help", "all keys"),
    _key("Esc", "close what is open, else quit", "escape"),
)

# A key may have several rows here. In each view it does what the first row that works there says.
FURTHER_BINDINGS = (
    Binding(
        "Enter, Page Down",
        "a lesson's next step",
        dict.fromkeys(("enter", "pagedown"), Command("lesson step", 1)),
    ),
    Binding(
        "Backspace, Page Up",
        "the step before",
        dict.fromkeys(("backspace", "pageup"), Command("lesson step", -1)),
    ),
    _key("Y", "play the step's motion, or its answer", "show me"),
    _key("Shift+T", "dark or light", "theme"),
    _key("Shift+M", "draw Y or Z pointing up", "up"),
    _key("Enter", "type a number", "type"),
    _key("J", "sweep the locked family", "sweep"),
    _key("K", "hide or show the other forms", "plain"),
    Binding(
        ", / .", "step back or on in time", {",": Command("step", -1), ".": Command("step", 1)}
    ),
    _key("J", "next example", "example"),
    _key("K", "pose the other end", "other end"),
    _turn("Z / X", "turn in the XW plane: − / +", 3, "z", "x"),
    _turn("C / V", "turn in the YW plane: − / +", 4, "c", "v"),
    _turn("B / N", "turn in the ZW plane: − / +", 5, "b", "n"),
    _turn("U / I", "turn in the picked plane: − / +", 6, "u", "i"),
    _key("K", "pick the next plane", "next plane"),
    Binding(
        "J",
        "one more dimension; with Shift, one fewer",
        {"j": Command("next size", 1), "shift+j": Command("next size", -1)},
    ),
    _key("L", "go to the sample closest to lock", "closest"),
    Binding(
        "J",
        "next jump; with Shift, the one before",
        {"j": Command("jump", 1), "shift+j": Command("jump", -1)},
    ),
    Binding(
        "K",
        "next joint or track; with Shift, the one before",
        {"k": Command("next track", 1), "shift+k": Command("next track", -1)},
    ),
)
BINDINGS = CORE_BINDINGS + FURTHER_BINDINGS

_KEYS = [(key, command) for binding in BINDINGS for key, command in binding.keys.items()]
TURN_KEYS = {key: command for key, command in _KEYS if command.action == "turn"}

# The two letters of each key pair, in the order in which they are shown.
PAIR_LETTERS = tuple(
    tuple(binding.label.split(",")[0].lower().split(" / "))
    for binding in BINDINGS
    if TURN_KEYS.keys() & binding.keys.keys()
)


def pair_name(pair: int) -> str:
    """For example `W/S`."""
    return "/".join(PAIR_LETTERS[pair]).upper()


def key_for(command: Command) -> str:
    """The label of a command's key cap."""
    return next(key for key, bound in _KEYS if bound == command).title()


def commands_for(key: str, shift: bool) -> list[Command]:
    """What a key may mean, in order of preference."""
    names = [f"shift+{key}"] * shift + [key]
    return [command for name in names for bound, command in _KEYS if bound == name]
