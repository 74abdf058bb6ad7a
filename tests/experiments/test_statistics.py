import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from dhpfsp.experiments.statistics import (
    critical_difference,
    friedman,
    holm,
    rank_sum_mark,
    signed_rank,
)

PAPER = json.loads((Path(__file__).parents[2] / "docs/studies/published.json").read_text("utf-8"))
INDICATORS = pytest.mark.parametrize("indicator", ["hv", "gd", "spread"])


def test_the_stored_means_are_the_papers(shared):
    rows = [line.split(",") for line in (shared / "paper/tables.csv").read_text().splitlines()[1:]]
    assert len(rows) == 22 * 3 * (4 + 5)
    for table, indicator, instance, algorithm, mean, *_ in rows:
        study = PAPER["ablation" if int(table) < 5 else "comparison"]
        row = study[indicator]["means"][PAPER["instances"].index(instance)]
        assert row[study["algorithms"].index(algorithm)] == float(mean)


@INDICATORS
@pytest.mark.parametrize(("study", "within"), [("comparison", 0.005), ("ablation", 0.08)])
def test_the_papers_means_give_its_ranks(study, within, indicator):
    table = PAPER[study][indicator]
    test = friedman(table["means"], more_is_better=indicator == "hv")
    assert test.ranks == pytest.approx(table["ranks"], abs=within)


@INDICATORS
def test_the_papers_means_give_its_signed_ranks_but_for_rounding(indicator):
    table = PAPER["comparison"][indicator]
    *others, control = np.transpose(table["means"])
    for other, sums in zip(others, table["signed_rank"], strict=True):
        test = signed_rank(control, other, more_is_better=indicator == "hv")
        assert [test.plus, test.minus] == pytest.approx(sums, abs=1.5)


@INDICATORS
def test_the_comparisons_published_p_is_beyond_any_table_of_its_size(indicator):
    unanimous = friedman([range(5)] * 22, more_is_better=False)
    assert unanimous.statistic == pytest.approx(22 * 4)
    assert PAPER["comparison"][indicator]["p"] < unanimous.p


def test_friedman_by_hand():
    # Rank sums 5, 8 and 11, so 12 / (4 · 3 · 4) · (25 + 64 + 121) - 48 = 4.5.
    test = friedman([[1, 2, 3], [1, 2, 3], [1, 3, 2], [2, 1, 3]], more_is_better=False)
    assert test.ranks == (1.25, 2, 2.75)
    assert (test.statistic, test.p) == pytest.approx((4.5, np.exp(-4.5 / 2)))


def test_friedman_of_two_counts_wins_and_ignores_ties():
    test = friedman([[2, 1]] * 7 + [[1, 2]] + [[1, 1]] * 2, more_is_better=True)
    assert test.ranks == (1.2, 1.8)
    assert (test.statistic, test.p) == pytest.approx((4.5, stats.chi2.sf(4.5, 1)))


def test_equal_scores_differ_in_no_test():
    assert friedman(np.ones((4, 3)), more_is_better=True).p == 1
    test = signed_rank([1, 2, 3], [1, 2, 3], more_is_better=True)
    assert (test.plus, test.minus, test.p) == (3, 3, 1)
    assert rank_sum_mark([1] * 9, [1] * 9, more_is_better=True) == "="


def test_signed_rank_p_is_the_share_of_sign_patterns_as_extreme():
    lead = np.array([5, -1, 7, 3, -4, 6, 2, 8])
    test = signed_rank(lead, np.zeros(8), more_is_better=True)
    sums = [np.dot(signs, range(1, 9)) for signs in itertools.product((0, 1), repeat=8)]
    assert (test.plus, test.minus) == (31, 5)
    assert test.p == pytest.approx(np.mean([total <= 5 or total >= 31 for total in sums]))


def test_equal_differences_tie_despite_floats():
    test = signed_rank([0.3, 0.1], [0.2, 0.2], more_is_better=True)
    assert test.plus == test.minus


@pytest.mark.parametrize(
    ("other", "more_is_better", "mark"),
    [
        ([1, 2, 3, 4], True, "-"),
        ([1, 2, 3, 4], False, "+"),
        ([9, 10, 11, 12], True, "+"),
        ([1, 2, 3, 5.5], True, "="),  # p = 4 / 70
    ],
)
def test_marks(other, more_is_better, mark):
    assert rank_sum_mark([5, 6, 7, 8], other, more_is_better=more_is_better) == mark


def test_three_tied_runs_earn_no_mark():
    # The normal approximation, which ties call for, would give p = 0.047.
    assert rank_sum_mark([2, 2, 2], [1, 1, 1], more_is_better=True) == "="


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]


@pytest.mark.parametrize(("algorithms", "q"), [(2, 1.960), (4, 2.569), (5, 2.728), (10, 3.164)])
def test_critical_difference_follows_nemenyis_table(algorithms, q):
    expected = q * (algorithms * (algorithms + 1) / (6 * 22)) ** 0.5
    assert critical_difference(algorithms, 22) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: friedman([[1], [2]], more_is_better=True), "two algorithms"),
        (lambda: friedman([1, 2, 3], more_is_better=True), "a row of scores"),
        (lambda: friedman([[1, np.nan]], more_is_better=True), "finite"),
        (lambda: signed_rank([1], [1, 2], more_is_better=True), "each instance"),
        (lambda: rank_sum_mark([], [1], more_is_better=True), "a list of scores"),
        (lambda: holm([1.5]), "from 0 to 1"),
    ],
)
def test_bad_scores_are_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([1] * 10, [1] * 6 + [0.9, 0.8, 0.7, 0.6]),
        ([1] * 500, [1] * 496 + [0.9, 0.8, 0.7, 0.6]),
        ([1] * 4, [0] * 3),
        ([1] * 20, [0]),
        ([1] * 39, [0]),  # p is 0.05 exactly.
    ],
)
def test_ties_and_tiny_samples_earn_no_mark_that_the_exact_p_denies(first, second):
    assert rank_sum_mark(first, second, more_is_better=True) == "="
    assert rank_sum_mark(second, first, more_is_better=True) == "="


def test_a_tiny_sample_is_marked_where_the_exact_p_allows():
    assert rank_sum_mark([1] * 5, [0] * 3, more_is_better=True) == "-"  # p = 2 / 56
    assert rank_sum_mark([0], [1] * 40, more_is_better=True) == "+"  # p = 2 / 41


def test_five_wins_among_many_ties_are_not_significant():
    assert signed_rank([1] * 5 + [0] * 9, [0] * 14, more_is_better=True).p == 2 / 32


def test_four_wins_of_four_are_not_significant_by_friedman():
    test = friedman([[2, 1]] * 4, more_is_better=True)
    assert test.p < 0.05 < test.best_p == 2 / 16


def test_means_that_differ_only_by_float_noise_are_tied():
    noisy, plain = [0.1 + 0.2] * 8, [0.3] * 8
    assert signed_rank(noisy, plain, more_is_better=True).p == 1
    assert rank_sum_mark(noisy, plain, more_is_better=True) == "="
    assert friedman(np.transpose([noisy, plain]), more_is_better=True).ranks == (1.5, 1.5)
