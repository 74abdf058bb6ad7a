"""The exact p-values against listing every permutation, and against SciPy where it is exact."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy import stats

from dhpfsp.experiments import permutation
from dhpfsp.experiments.permutation import friedman_p, rank_sum_p, signed_rank_p


def two_sided(sums, observed):
    return min(1, 2 * min(np.mean(np.less_equal(sums, observed)), np.mean(sums >= observed)))


@pytest.mark.parametrize(
    ("first", "second", "p"),
    [
        ([1] * 10, [1] * 6 + [0.9, 0.8, 0.7, 0.6], 0.087),
        ([1] * 4, [0] * 3, 0.057),
        ([1] * 20, [0], 0.095),
    ],
)
def test_rank_sums_with_ties_and_tiny_samples(first, second, p):
    assert rank_sum_p(stats.rankdata(first + second), len(first)) == pytest.approx(p, abs=5e-4)


def test_rank_sum_p_is_the_share_of_all_deals():
    rng = np.random.default_rng(1)
    for _ in range(150):
        ranks = stats.rankdata(rng.integers(rng.integers(1, 12), size=rng.integers(2, 12)))
        size = rng.integers(1, len(ranks))
        sums = np.sum(list(combinations(ranks, size)), axis=1)
        assert rank_sum_p(ranks, size) == pytest.approx(two_sided(sums, ranks[:size].sum()))


def test_rank_sum_p_is_scipys_without_ties_and_fishers_for_two_values():
    first, second = np.random.default_rng(2).normal((0, 0.5), size=(30, 2)).T
    expected = stats.mannwhitneyu(first, second, method="exact").pvalue
    assert rank_sum_p(stats.rankdata([*first, *second]), 30) == pytest.approx(expected)

    ranks = stats.rankdata([1] * 1030 + [0] * 970 + [1] * 970 + [0] * 1030)
    tail = stats.fisher_exact([[1030, 970], [970, 1030]], alternative="greater").pvalue
    assert rank_sum_p(ranks, 2000) == pytest.approx(2 * tail)


def test_signed_rank_p_is_the_share_of_all_signs():
    rng = np.random.default_rng(3)
    for _ in range(50):
        ranks = stats.rankdata(rng.integers(5, size=rng.integers(1, 10)))
        sums = np.dot(list(product((0, 1), repeat=len(ranks))), ranks)
        plus = rng.choice(sums)
        assert signed_rank_p(ranks, plus) == pytest.approx(two_sided(sums, plus))


def test_beyond_the_limit_of_work_the_approximation_is_close(monkeypatch):
    scores = np.random.default_rng(4).normal((0, 0.5), size=(40, 2)).T.ravel()
    ranks = stats.rankdata(scores.round(2))
    exact = rank_sum_p(ranks, 40), signed_rank_p(ranks, 1200)
    monkeypatch.setattr(permutation, "MAX_WORK", 0)
    approximate = rank_sum_p(ranks, 40), signed_rank_p(ranks, 1200)
    assert approximate != exact
    assert approximate == pytest.approx(exact, abs=0.002)


@pytest.mark.parametrize("shape", [(6, 2), (4, 3), (2, 4), (1, 5)])
def test_friedman_p_is_the_share_of_all_orders(shape):
    for table in np.random.default_rng(5).integers(4, size=(5, *shape)):
        ranks = stats.rankdata(table, axis=1)
        tables = np.array(list(product(*map(permutations, ranks))))
        extreme = (tables.sum(axis=1) ** 2).sum(axis=1) >= (ranks.sum(axis=0) ** 2).sum()
        assert friedman_p(ranks) == pytest.approx(extreme.mean())


@pytest.mark.parametrize(("algorithms", "instances"), permutation.FRIEDMAN_LIMITS.items())
def test_friedman_p_up_to_its_limits(algorithms, instances):
    ranks = np.tile(np.arange(1, algorithms + 1), (instances + 1, 1))
    orders = np.prod(ranks[0], dtype=float)
    assert friedman_p(ranks[1:]) == pytest.approx(orders ** (1 - instances), rel=1e-9, abs=0)
    assert friedman_p(ranks) is None
