import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

from gimbal_lab.graphics.render.canvas import Canvas
from gimbal_lab.session.state.screenshot_file import open_screenshot
from support import gap, matrices, state_from

SMALL = "--size 320x180 --fps 12 --seconds 0.5"


def test_a_gif_loops_keeps_time_matches_the_pngs_and_is_the_same_every_time(draw):
    for out in ("a.gif", "b.gif", "frames"):
        assert draw(f"record {out} --view interpolate {SMALL}") == (
            0,
            f"Saved {out}: 6 frames\n",
            "",
        )
    assert Path("a.gif").read_bytes() == Path("b.gif").read_bytes()
    pngs, total = sorted(Path("frames").iterdir()), 0
    with Image.open("a.gif") as gif:
        assert gif.info["loop"] == 0
        for frame, png in zip(ImageSequence.Iterator(gif), pngs, strict=True):
            assert np.abs(np.asarray(frame.convert("RGB"), int) - Image.open(png)).mean() < 1.5
            total += frame.info["duration"]
    assert total == 500
    assert [open_screenshot(png).view.at for png in pngs] == pytest.approx(np.linspace(0, 1, 6))


@pytest.mark.parametrize("view", ["compare", "follow"])
def test_a_script_is_played_out_to_where_a_screenshot_has_it(draw, view):
    state = f"--view {view} --angles 0 0 0 --keys 'a:90 s:30'"
    assert draw(f"record . {state} {SMALL}").code == 0
    poses = [matrices(open_screenshot(png)) for png in sorted(Path().iterdir())]
    assert gap(poses[0], np.eye(3)) == 0
    assert gap(poses[-1], matrices(state_from(state))) < 1e-12
    assert 0.1 < gap(poses[2], poses[-1]) < gap(poses[0], poses[-1])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("a.gif", "Nothing moves"),
        ("a.gif --view follow --fps 0", "limit"),
        ("a.gif --view follow --fps 60", "limit"),
        ("a.gif --view follow --seconds nan", "finite"),
        ("a.gif --view follow --seconds 500", "3,600"),
        ("a.gif --keys a:99999", "3,600"),
        ("a.gif --view follow --size 8000x8000", "limit"),
        ("a.mov --view follow", ".gif"),
        ("no/such/folder --view follow", "Cannot write"),
        ("no/a.gif --view follow", "Cannot write"),
    ],
)
def test_a_bad_request_is_refused_and_leaves_nothing(cli, line, words):
    assert cli(f"record {line}").refused(words)
    assert not list(Path().iterdir())


def test_frames_are_never_overwritten(draw):
    assert draw(f"record out --view follow {SMALL}").code == 0
    assert draw(f"record out --view follow {SMALL}").refused("already holds")


@pytest.mark.parametrize("out", ["old.gif", "frames", "."])
def test_ctrl_c_leaves_no_broken_file(draw, monkeypatch, out):
    Path("old.gif").write_text("old")
    image, calls = Canvas.image, iter(range(9))

    def interrupted(canvas):
        if next(calls) == 3:
            raise KeyboardInterrupt
        return image(canvas)

    monkeypatch.setattr(Canvas, "image", interrupted)
    assert draw(f"record {out} --view follow {SMALL}").code == 130
    assert [path.read_text("utf-8") for path in Path().iterdir()] == ["old"]


def test_a_terminal_gets_a_progress_bar(draw, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "50%" in draw(f"record a.gif --view optimize {SMALL}").err


def test_at_starts_the_clip_part_of_the_way_along_the_timeline(draw):
    assert draw("record . --view interpolate --at 0.5 --size 64x36 --fps 3 --seconds 1").code == 0
    moments = [open_screenshot(png).view.at for png in sorted(Path().iterdir())]
    assert moments == pytest.approx([0.5, 0.75, 1])
