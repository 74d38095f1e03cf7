"""The FIGURE flags, which `screenshot` and `record` share."""

import argparse

from gimbal_lab.cli.parser import Parser, note
from gimbal_lab.session.export.figure import Figure
from gimbal_lab.session.state.state import State


def add_figure_flags(parser: Parser) -> None:
    group = parser.add_argument_group("figure")
    one = group.add_mutually_exclusive_group().add_argument
    one("--panel", type=int, metavar="N", help="fill the picture with one panel")
    one("--chart", type=int, metavar="N", help="fill the picture with one chart or map")
    group.add_argument("--bare", action="store_true", help="only the drawing, framed to fill it")
    group.add_argument("--transparent", action="store_true", help="leave out the background")


def figure_from_flags(flags: argparse.Namespace) -> Figure:
    return Figure(flags.panel, flags.chart, flags.bare, flags.transparent)


def print_notes(flags: argparse.Namespace, state: State) -> None:
    """Say on stderr what the user should know about the picture that was saved."""
    if flags.transparent and flags.theme is None and state.theme == "dark":
        note("the text is light, for a dark slide. For a white one add --theme light.")
    if state.notice:
        note(state.notice)
