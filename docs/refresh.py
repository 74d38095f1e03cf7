"""Remake the docs' pictures and tables of keys: python docs/refresh.py"""

import re
import shlex
from pathlib import Path

from gimbal_lab.cli import main
from gimbal_lab.input.bindings import CORE_BINDINGS, FURTHER_BINDINGS, Binding

DOCS = Path(__file__).resolve().parent
PICTURES = {
    "compare.gif": 'record --keys "a:90 s:50 e:50" --fps 20',
    "lock.png": 'screenshot --keys "a:90 s:30" --theme light --size 1024x576',
    "aircraft.png": "screenshot --lesson aircraft --step 3 --panel 1 --theme light --size 520x460",
    "any-axis.png": "screenshot --view any-axis --at 0.4 --theme light --size 1024x576",
    "keyframes.png": "screenshot --view interpolate --theme light --size 1024x576",
}


def refresh_keys(page: Path, bindings: tuple[Binding, ...]) -> None:
    head = "| Key | Does |\n|---|---|\n"
    rows = "".join(f"| {binding.label} | {binding.does} |\n" for binding in bindings)
    text = re.sub(re.escape(head) + r"(\|.*\n)*", head + rows, page.read_text("utf-8"))
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    refresh_keys(DOCS.parent / "README.md", CORE_BINDINGS)
    refresh_keys(DOCS / "usage.md", FURTHER_BINDINGS)
    for name, line in PICTURES.items():
        command, *flags = shlex.split(line)
        if main([command, str(DOCS / "pictures" / name), *flags]):
            raise SystemExit(1)
