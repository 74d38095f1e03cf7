import os
import subprocess
import sys
from pathlib import Path

import moderngl
import pytest

from gimbal_lab.errors import LabError
from gimbal_lab.graphics.render import offscreen
from support import gap, oracle


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--keys a90", "KEY:DEGREES"),
        ("--keys 'a:90 p:3'", "Step 2"),
        ("--keys a:nan", "finite"),
        ("--keys a:1e300", "too large"),
        ("--keys 'a:\x1b[2J'", "finite"),
        (f"--keys '{'a:1 ' * 10_001}'", "limit"),
        ("--angles 0 nan 0", "finite"),
        ("--angles 0 -inf 0", "finite"),
        ("--angles 0 1", "three angles"),
        ("--size 0x0", "size"),
        ("--size 8193x100", "8192"),
        ("--size large", "1280x720"),
        ("--order XXY", "not an order"),
        ("--view nowhere", "compare"),
        ("--from missing.png", "missing.png"),
        ("--from .", "not an ordinary file"),
        ("--unknown", "--help"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_bad_flags_are_refused_and_nothing_is_written(cli, flags, words):
    assert cli(f"screenshot out.png {flags}").refused(words)
    assert os.listdir() == []


@pytest.mark.parametrize("out", ["missing/out.png", "file/out.png", "folder.png", "file"])
def test_a_place_that_cannot_be_written_is_refused(cli, out):
    Path("file").write_text("precious")
    Path("folder.png").mkdir()
    assert cli(f"screenshot {out}").refused(str(Path(out)))
    assert sorted(os.listdir()) == ["file", "folder.png"]
    assert Path("file").read_text("utf-8") == "precious"


def test_angles_set_every_panel_in_the_given_convention(draw):
    result = draw("screenshot é画.png --order ZYX --extrinsic --angles -1e1 −20° 30 --json")
    expected = oracle([30, -20, -10], "XYZ", degrees=True)
    assert gap([panel["matrix"] for panel in result.json["panels"]], expected) < 1e-14
    assert not result.err


def test_a_lower_case_order_is_intrinsic_and_earns_a_note(draw):
    lower, upper = (
        draw(f"screenshot a.png --order {o} --angles 1 2 3 --json") for o in ("zyx", "ZYX")
    )
    assert lower.json == upper.json
    assert "SciPy" in lower.err
    assert len(lower.err.splitlines()) == 1


def test_a_mistyped_command_and_a_tiny_window_are_refused(cli):
    assert cli("screnshot out.png").refused("screenshot")
    assert cli("--size 300x200").refused("800x520")


def test_missing_opengl_names_what_to_install(monkeypatch):
    def fail(*_, **__):
        raise Exception("libEGL.so.1 not loaded")

    monkeypatch.setattr(moderngl, "create_context", fail)
    with pytest.raises(LabError, match=r"OpenGL 3.3 .*Install"):
        offscreen.offscreen_renderer.__wrapped__()


def run_alone(*words, **environment):
    base = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    command = [sys.executable, "-m", "gimbal_lab", *words]
    return subprocess.run(
        command, env=base | environment, capture_output=True, text=True, timeout=60
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_with_no_display_the_window_points_to_screenshot_which_works(renderer, tmp_path):
    refused = run_alone()
    assert refused.returncode == 2
    assert "gimbal-lab screenshot" in refused.stderr
    assert len(refused.stderr.splitlines()) == 1
    assert run_alone("screenshot", str(tmp_path / "a.png")).returncode == 0


def test_an_old_opengl_is_named(desktop):
    refused = run_alone(DISPLAY=desktop.display, MESA_GL_VERSION_OVERRIDE="2.1")
    assert refused.returncode == 2
    assert "OpenGL 3.3" in refused.stderr
    assert len(refused.stderr.splitlines()) == 1
