"""Imports run one way, and the docs match the code."""

import ast
import re
import subprocess
import sys

import pytest
from docs.refresh import key_tables

from support import ROOT

PACKAGE = ROOT / "app" / "gimbal_lab"
GRAPHICS = {"pyglet", "moderngl"}
MAY_USE = {
    "rotations": set(),
    "controllers": {"rotations"},
    "motion": {"rotations"},
    "recordings": {"rotations"},
    "input": set(),
    "scene": {"rotations", "input"},
    "views": {"rotations", "recordings", "motion", "controllers", "input", "scene"},
    "render": {"scene", "moderngl"},
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = (
                [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
            )
            yield from (name.removeprefix("gimbal_lab.").split(".")[0] for name in names)


@pytest.mark.parametrize("layer", MAY_USE)
def test_a_layer_imports_only_from_below_and_reads_no_clock(layer):
    watched = {*MAY_USE, *GRAPHICS, "lab", "tour", "controls", "cli", "window", "time", "scipy"} - {
        layer
    }
    for path in (PACKAGE / layer).rglob("*.py"):
        assert set(imports(path)) & watched <= MAY_USE[layer], path


def test_the_library_loads_no_graphics():
    code = "import sys, gimbal_lab.rotations, gimbal_lab.controllers, gimbal_lab.cli.analyze;"
    code += "print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True).split()
    assert not {*GRAPHICS, "PIL", "scipy"} & set(loaded)


def test_the_docs_list_every_key():
    for page, table in key_tables().items():
        assert table in page.read_text("utf-8"), "run: python docs/refresh.py"


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
