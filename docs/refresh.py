"""Remake the docs' pictures, and the README's table of keys: python docs/refresh.py"""

import re
import shlex
from pathlib import Path

from gimbal_lab.cli import main
from gimbal_lab.input.bindings import BINDINGS

DOCS = Path(__file__).resolve().parent
PICTURES = {
    "compare.png": 'screenshot --keys "a:90 s:30"',
}


def refresh_keys() -> None:
    readme = DOCS.parent / "README.md"
    head = "| Key | Does |\n|---|---|\n"
    rows = "".join(f"| {binding.label} | {binding.does} |\n" for binding in BINDINGS)
    text = re.sub(re.escape(head) + r"(\|.*\n)*", head + rows, readme.read_text("utf-8"))
    readme.write_text(text, "utf-8")


if __name__ == "__main__":
    refresh_keys()
    for name, line in PICTURES.items():
        command, *flags = shlex.split(line)
        if main([command, str(DOCS / "pictures" / name), *flags]):
            raise SystemExit(1)
