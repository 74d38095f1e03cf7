"""The docs match the code."""

import re

from docs.refresh import key_tables

from support import ROOT


def test_the_docs_list_every_key():
    for page, table in key_tables().items():
        assert table in page.read_text("utf-8"), "run: python docs/refresh.py"


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_commands_on_the_teachers_page_work(draw, ffmpeg):
    page = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    lines = re.findall(r"^gimbal-lab ((?:screenshot|record) .*)", page, re.MULTILINE)
    assert len(lines) >= 6
    for line in lines:
        brief = " --seconds 0.1" * line.startswith("record")
        assert draw(f"{line} --size 64x64{brief}").code == 0, line


def test_the_files_that_the_docs_name_exist():
    for page in (ROOT / "docs").glob("*.md"):
        for name in re.findall(r"`(\w+/[\w/]+\.\w+)`", page.read_text("utf-8")):
            if name.endswith((".py", ".vert", ".frag")):
                assert (ROOT / name).exists() or (ROOT / "app/gimbal_lab" / name).exists(), name
