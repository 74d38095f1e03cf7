"""The choice of a finish for moving frames. Costs are given, not measured."""

from gimbal_lab.window.pacing import FINISHES, Quality


def test_each_return_to_shadows_waits_twice_as_long_as_the_last():
    quality, waits = Quality((1280, 720), software=False), []
    for _ in range(3):
        for _ in range(20):
            quality.note_cost(0.05)
        finishes = []
        for _ in range(500):
            finishes.append(quality.finish)
            quality.note_cost(0.001)
        waits.append(finishes.index(FINISHES[0]))
    assert 0 < 4 * waits[0] == 2 * waits[1] == waits[2]
