import moocore
import numpy as np
import pytest

from dhpfsp.experiments.scoring import Yardstick, attainment_surface

NEAR, FAR = [(1, 3), (3, 1)], [(2, 4), (4, 2)]


def test_every_indicator_by_hand(backend):
    # In thirds, NEAR is (0, 2), (2, 0) and is the reference set. FAR lies (1, 1) behind it.
    yardstick = Yardstick([NEAR, FAR], backend)
    step = 2**0.5 / 3
    assert yardstick.score(FAR) == pytest.approx(
        {
            "hv": (2 * 0.1 * (1.1 - 1 / 3) - 0.01) / 1.21,
            "gd": (2 * step**2) ** 0.5 / 2,
            "spread": 2 * step / (2 * step + 2 * step),
            "igd-plus": step,
            "epsilon": 1 / 3,
        }
    )
    best = {"hv": 1 - (2 / 3) ** 2 / 1.21, "gd": 0, "spread": 0, "igd-plus": 0, "epsilon": 0}
    assert yardstick.score(NEAR) == pytest.approx(best)


def test_fronts_are_scaled_together_not_one_by_one():
    assert Yardstick([NEAR]).score(NEAR) == Yardstick([FAR]).score(FAR)
    together = Yardstick([NEAR, FAR])
    assert together.hypervolume(NEAR) > together.hypervolume(FAR)


def test_units_and_order_do_not_matter_and_hv_is_moocores():
    fronts = np.random.default_rng(1).random((4, 30, 2))
    other_units = fronts[::-1] * (60, 1e6) + (5, 1e4)
    yardstick = Yardstick(fronts)
    score = yardstick.score(fronts[0])
    assert Yardstick(other_units).score(other_units[-1]) == pytest.approx(score)
    area = moocore.hypervolume(yardstick.scale(fronts[0]), ref=(1.1, 1.1))
    assert score["hv"] == pytest.approx(area / 1.21)


def test_one_point_alone_scores_perfectly():
    score = Yardstick([[(5, 7)], [(5, 7)]]).score([(5, 7)])
    assert score == pytest.approx({"hv": 1, "gd": 0, "spread": 0, "igd-plus": 0, "epsilon": 0})


@pytest.mark.parametrize(("percent", "needed"), [(20, 1), (50, 3), (100, 5)])
def test_attainment_is_what_enough_runs_reach(percent, needed):
    fronts = np.random.default_rng(2).integers(0, 12, (5, 4, 2))
    corners = attainment_surface(fronts, percent)
    for goal in np.ndindex(12, 12):
        reached = (fronts <= goal).all(axis=2).any(axis=1).sum()
        assert (corners <= goal).all(axis=1).any() == (reached >= needed)
