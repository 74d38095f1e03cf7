"""Finding one's way through the tour, a teacher's own lesson, and pictures for slides."""

import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from gimbal_lab.input.command import Command
from gimbal_lab.page import Page
from gimbal_lab.scene.ink import EDGE_INKS, THEMES, Ink
from gimbal_lab.stored import open_screenshot
from gimbal_lab.views import all_views
from support import (
    ROOT,
    click,
    controls_for,
    drop,
    lab_from,
    layout_faults,
    matrices,
    prose,
    tap,
    wait,
)

OWN = re.search(r"```toml\n(.*?)```", (ROOT / "docs" / "lessons.md").read_text("utf-8"), re.S)[1]


def place(controls):
    guide = controls.lab.guide
    return guide and (guide.lesson.name, guide.index + 1)


def test_the_keys_lead_through_the_tour_and_back_to_the_users_own_state():
    controls = controls_for("--keys 'a:33 s:12' --order ZXY")
    before = controls.lab.save()
    tap(controls, "t", "down", "enter", "enter", "pagedown", "backspace")
    assert place(controls) == ("aircraft", 2)
    tap(controls, *["enter"] * 5)  # past the end, the menu offers the next lesson
    assert place(controls) == ("one-effect", 1)
    tap(controls, "esc")
    assert (controls.lab.save(), controls.wants_to_quit) == (before, False)


def test_the_mouse_does_too():
    controls = controls_for()
    controls.lab.page = Page((800, 520))
    click(controls, Command("lessons"))
    assert layout_faults(controls.frame()) == []
    for command in (Command("start lesson", 10), Command("lesson step", 1), Command("show me")):
        click(controls, command)
    wait(controls, 2)
    assert (place(controls), "DONE" in prose(controls.frame())) == (("4d", 2), True)
    click(controls, Command("leave"))
    assert place(controls) is None


def test_a_task_is_noticed_and_r_starts_it_again():
    controls = controls_for("--lesson quaternions --step 2", moving=True)
    controls.key_down("a")
    wait(controls, 0.9)
    assert "YOUR TURN" in prose(controls.frame())
    wait(controls, 0.2)
    assert "DONE" in prose(controls.frame())
    controls.key_up("a")
    tap(controls, "r")
    assert "YOUR TURN" in prose(controls.frame())


def test_a_key_takes_over_from_a_motion():
    controls = controls_for("--lesson one-effect", moving=True)
    wait(controls, 0.8)
    tap(controls, "q")
    pose = matrices(controls.lab)
    wait(controls, 2)
    assert (matrices(controls.lab) == pose).all()
    assert place(controls) == ("one-effect", 1)


def test_a_dropped_screenshot_of_a_lesson_can_be_left_and_recorded(draw):
    draw("screenshot a.png --lesson one-effect --size 100x70")
    controls = controls_for("--keys a:33")
    before = controls.lab.save()
    drop(controls, Path("a.png"))
    tap(controls, "esc", "esc")
    assert controls.lab.save() == before
    draw("record out --from a.png --fps 1")
    assert open_screenshot(max(Path("out").iterdir())).view.chain.locked


def test_lessons_are_listed(cli):
    lessons = cli("lessons --json").json["lessons"]
    assert len(lessons) == len(list((ROOT / "assets" / "lessons").iterdir()))
    assert lessons[0] == {"name": "quaternions", "title": "Quaternions lock too", "steps": 5}
    assert all(lesson["name"] in cli("lessons").out for lesson in lessons)
    assert cli("screenshot a.png --lesson nope").refused("apollo")
    assert cli("screenshot a.png --lesson apollo --step 0").refused("1 to 4")
    assert cli("screenshot a.png --step 2").refused("--lesson")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teachers_lesson_lives_on_in_a_screenshot(draw, encoding):
    Path("mine.toml").write_bytes(OWN.replace("\n", "\r\n").encode(encoding))
    first = draw("screenshot a.png --lesson mine.toml --step 2 --keys a:90 --theme light --json")
    assert first.json["lesson"]["done"]
    Path("mine.toml").unlink()
    assert draw("screenshot b.png --from a.png --json").json == first.json
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()
    controls = controls_for("--from b.png")
    tap(controls, "backspace", "t")
    assert (place(controls), "Our turret" in prose(controls.frame())) == (("mine", 1), True)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("angles =", "angels =", "step 1, angels: is not a key here. Did you mean angles?"),
        ("[0, -30, 0]", "[0, -30]", "step 1, angles: This view takes three"),
        ('"inspect"', '"nowhere"', "view: 'nowhere' is not one of compare"),
        ('"a:90"', '"j:90"', "step 2, motion: Step 1 of the key script"),
        ("lock_distance <", "__import__ <", "step 2, until: '__import__ < 1' is no test"),
        ("lock_distance <", "at <", "step 2, until: this step has no at"),
        ("angles = [0, -30, 0]", "at = 0.5", "step 1, at: at does nothing in Inspect"),
        ("lock_distance < 1", "rank = 3", "step 2, until: holds from the start"),
        ("lock_distance < 1", "turned > 100", "step 2, until: is never met"),
        ("Point the", "Point 漢 the", "step 2, task: the font has no"),
        ("Point the", "Point the" + " very long" * 9, "step 2, task: is too long"),
        ("angles = [0, -30, 0]", "angles = [0, -30, 0]]", "not valid TOML"),
    ],
)
def test_a_mistake_in_a_lesson_is_reported_with_its_place(cli, old, new, words):
    Path("mine.toml").write_text(OWN.replace(old, new), "utf-8")
    line = OWN[: OWN.index(old)].count("\n") + 1
    assert cli("screenshot a.png --lesson mine.toml").refused("mine.toml", f"line {line}", words)


def test_a_lesson_can_be_dropped_or_given_as_the_file(cli):
    Path("mine.toml").write_text(OWN, "utf-8")
    controls = controls_for()
    drop(controls, Path("mine.toml"))
    assert place(controls) == place(controls_for("--from mine.toml")) == ("mine", 1)


@pytest.mark.parametrize("flags", ["quaternions --step 2", "keyframes", "one-effect --step 4"])
def test_a_step_is_recorded(draw, flags):
    assert draw(f"record out --lesson {flags} --fps 1 --size 200x130").code == 0
    first, *_, last = (open_screenshot(path) for path in sorted(Path("out").iterdir()))
    assert first.guide.lesson.name == flags.split()[0]
    assert first.view.save() != last.view.save()
    assert last.guide.done == bool(last.guide.step.task)


@pytest.mark.parametrize("theme", THEMES)
def test_text_is_legible_in_each_theme(theme):
    def light(ink):
        return (np.array(THEMES[theme][ink]) ** 2.2) @ [0.2126, 0.7152, 0.0722] + 0.05

    for ink in (Ink.TEXT, Ink.MUTED, Ink.LOCK, Ink.ACCENT, *EDGE_INKS):
        for ground in (Ink.PAGE, Ink.PANEL):
            assert max(light(ink) / light(ground), light(ground) / light(ink)) > 4.5, ink


def test_shift_t_changes_the_theme_and_a_lesson_keeps_it():
    controls = controls_for()
    tap(controls, "shift+t", "t", "enter")
    assert controls.frame().theme == "light"


@pytest.mark.parametrize("view", all_views())
def test_one_panel_fills_a_transparent_picture(draw, view):
    panels = lab_from(f"--view {view}").view.report()
    flags = f"--view {view} --size 300x260 --transparent --json --panel"
    (panel,) = draw(f"screenshot a.png {flags} {len(panels)}").json["panels"]
    assert panel == panels[-1] | {"rect": [0, 0, 300, 260]}
    alpha = np.asarray(Image.open("a.png"))[..., 3]
    assert not alpha[[0, -1]].any()
    assert 0.02 < (alpha == 255).mean() < 0.5
    for number in (0, len(panels) + 1):
        assert draw(f"screenshot a.png {flags} {number}").refused("no panel")


def test_a_transparent_panel_on_its_background_is_the_opaque_one(draw):
    draw("screenshot a.png --panel 1 --keys a:90 --theme light --size 400x300")
    draw("screenshot b.png --panel 1 --keys a:90 --theme light --size 400x300 --transparent")
    laid = Image.alpha_composite(Image.new("RGBA", (400, 300), "white"), Image.open("b.png"))
    assert np.abs(np.asarray(laid, int)[..., :3] - np.asarray(Image.open("a.png"))).max() <= 4
