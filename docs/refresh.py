"""Remake the docs' pictures and tables of keys: python docs/refresh.py"""

import re
import shlex
from pathlib import Path

from gimbal_lab.cli import main
from gimbal_lab.commands.keys import CORE_BINDINGS, FURTHER_BINDINGS, Binding
from gimbal_lab.commands.kinds import NextLessonStep, ShowAnswer
from gimbal_lab.lab.lab import Lab
from gimbal_lab.state.state import State
from gimbal_lab.views import VIEWS

DOCS = Path(__file__).resolve().parent
PICTURES = {
    "compare.gif": 'record --keys "a:90 s:50 e:50" --fps 20',
    "lock.png": 'screenshot --keys "a:90 s:30" --theme light --size 1024x576',
    "aircraft.png": "screenshot --lesson aircraft --step 3 --panel 1 --theme light --size 520x460",
    "any-axis.png": "screenshot --view any-axis --at 0.4 --theme light --size 1024x576",
    "keyframes.png": "screenshot --view interpolate --theme light --size 1024x576",
}


def _where(binding: Binding) -> str:
    command = next(iter(binding.keys.values()))
    if isinstance(command, NextLessonStep | ShowAnswer):
        return "a lesson"
    titles = [view.title for name, view in VIEWS.items() if State(Lab(view=name)).works(command)]
    return "every view" if len(titles) == len(VIEWS) else ", ".join(titles)


def key_tables() -> dict[Path, str]:
    """Each page's table of keys, from the bindings."""
    core = [f"| {b.label} | {b.does} |" for b in CORE_BINDINGS]
    further = [f"| {b.label} | {b.does} | {_where(b)} |" for b in FURTHER_BINDINGS]
    return {
        DOCS.parent / "README.md": "\n".join(["| Key | Does |", "|---|---|", *core, ""]),
        DOCS / "usage.md": "\n".join(["| Key | Does | In |", "|---|---|---|", *further, ""]),
    }


if __name__ == "__main__":
    for page, table in key_tables().items():
        text = re.sub(r"\| Key \| Does \|.*\n(\|.*\n)*", table, page.read_text("utf-8"))
        page.write_text(text, "utf-8")
    for name, line in PICTURES.items():
        command, *flags = shlex.split(line)
        if main([command, str(DOCS / "pictures" / name), *flags]):
            raise SystemExit(1)
