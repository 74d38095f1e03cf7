"""The STATE flags, which the window and the commands that make pictures share."""

import argparse
import re
from pathlib import Path

from gimbal_lab.cli.parser import Parser, parse_order
from gimbal_lab.controllers.protocol import TURN_FRAMES
from gimbal_lab.errors import LabError, quoted
from gimbal_lab.input.numbers import angle_from_degrees, parse_numbers
from gimbal_lab.input.script import parse_script
from gimbal_lab.lab import Lab
from gimbal_lab.page import LARGEST_SIDE, Page
from gimbal_lab.stored import open_screenshot
from gimbal_lab.views import all_views
from gimbal_lab.views.compare import Compare
from gimbal_lab.views.settings import LOOKS, MODELS, RING_STYLES, UP_AXES


def add_state_flags(parser: Parser) -> None:
    add = parser.add_argument_group("state").add_argument
    add("--from", dest="source", type=Path, metavar="FILE", help="start from a screenshot")
    add("--view", type=str.lower, choices=list(all_views()), help="the view to show")
    add("--order", metavar="XYZ", help="three axis letters; intrinsic unless --extrinsic")
    add("--extrinsic", action="store_true", help="turn about the fixed axes")
    add("--angles", nargs="+", metavar="DEG", help="every panel starts at this pose")
    add("--keys", default="", metavar="SCRIPT", help='then turn as keys do, e.g. "a:90 s:30"')
    add("--frame", choices=TURN_FRAMES, help="the axes that increments turn about")
    add(
        "--controller",
        action="append",
        default=[],
        metavar="N=NAME",
        help="put a built-in controller, or your MODULE:CLASS, in panel N (1 to 4)",
    )
    add("--rings", choices=RING_STYLES, help="flat rings, or a mechanical gimbal")
    add("--model", choices=MODELS, help="the body in the rings")
    add("--up", type=str.upper, choices=UP_AXES, help="the axis that is drawn pointing up")
    add("--size", metavar="WxH", help="in pixels; 1280x720, or the size stored in the screenshot")


def parse_size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    if not found or not all(1 <= int(side) <= LARGEST_SIDE for side in found.groups()):
        raise LabError(
            f"{quoted(text)} is not a possible size. Write it like 1280x720, "
            f"with each side from 1 to {LARGEST_SIDE}."
        )
    return int(found[1]), int(found[2])


def starting_lab(flags: argparse.Namespace) -> Lab:
    """The state that the flags describe, before the key script."""
    page = None if flags.size is None else Page(parse_size(flags.size))
    lab = open_screenshot(flags.source) if flags.source else Lab()
    lab.page = page or lab.page
    if flags.view:
        lab.show(flags.view)
    if flags.order is not None or flags.extrinsic:
        letters = lab.settings.order.letters if flags.order is None else flags.order
        lab.set_order(parse_order(letters, flags.extrinsic))
    lab.settings.frame = flags.frame or lab.settings.frame
    chosen = {part: choice for part in LOOKS if (choice := getattr(flags, part))}
    lab.view.look = lab.view.look._replace(**chosen)
    for choice in flags.controller:
        _install(lab, choice)
    if flags.angles:
        lab.view.set_angles([angle_from_degrees(a) for a in parse_numbers(flags.angles)])
    return lab


def lab_from_flags(flags: argparse.Namespace) -> Lab:
    lab = starting_lab(flags)
    for stroke in parse_script(flags.keys, lab.view.pairs):
        lab.strike(stroke)
    return lab


def _install(lab: Lab, choice: str) -> None:
    panel, _, name = choice.partition("=")
    if panel not in ("1", "2", "3", "4") or not name:
        raise LabError(
            f"--controller {quoted(choice)} is not N=NAME with N from 1 to 4. "
            "Write it like 4=euler-matrix or 4=my_module:MyClass."
        )
    compare = lab.open(Compare.name)
    assert isinstance(compare, Compare)
    compare.slots[int(panel) - 1].install(name)
