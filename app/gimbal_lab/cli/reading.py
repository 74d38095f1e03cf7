"""The flags that say how a recording is to be read."""

import argparse

from gimbal_lab.cli.parser import Parser, parse_order
from gimbal_lab.recordings.track import USUAL_ORDER, Options
from gimbal_lab.rotations.order import Order


def add_reading_flags(parser: Parser) -> None:
    group = parser.add_argument_group("reading a recording")
    group.add_argument(
        "--columns",
        metavar="A,B,C",
        help="names, or numbers from 1: three angles, a quaternion's W,X,Y,Z or a matrix by rows; "
        "time=COLUMN may be added",
    )
    units = group.add_mutually_exclusive_group()
    for unit in ("degrees", "radians"):
        units.add_argument(
            f"--{unit}", dest="unit", action="store_const", const=unit, help=f"angles are in {unit}"
        )
    group.add_argument("--invert", action="store_true", help="it holds world-to-body rotations")
    group.add_argument("--track", metavar="NAME", help="one joint or body")


def reading_options(flags: argparse.Namespace) -> Options:
    order = Order(USUAL_ORDER.letters, extrinsic=True) if flags.extrinsic else None
    if flags.order is not None:
        order = parse_order(flags.order, flags.extrinsic)
    return Options(flags.columns, order, flags.unit, flags.invert)
