"""Exact p-values of the rank tests, as permutation tests.

If the algorithms do not differ, every way to deal the observed ranks out to them is equally likely.
The p-value is the share of those ways that are at least as extreme as the observed one. SciPy
counts them only where there are no ties, or by listing every way, which is too slow for 20 runs.
Its normal approximation gives too small a p for small samples and for many ties.

Tied scores share a rank that may end in a half, so the counting works with doubled ranks.
"""

from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from dhpfsp.problem.ticks import Floats

#: The most steps that counting may take. Beyond it, the normal approximation is close.
MAX_WORK = 100_000_000
#: By the number of algorithms, the most instances for which the Friedman test is counted.
FRIEDMAN_LIMITS = {2: 1000, 3: 30, 4: 12, 5: 6, 6: 3}


def rank_sum_p(ranks: Floats, size: int) -> float:
    """Return the two-sided p of the sum of the first `size` ranks: twice its smaller tail.

    >>> round(rank_sum_p(np.array([1, 2, 3, 4, 5, 6]), 3), 3)  # 2 of the 20 ways
    0.1
    """
    doubled = _doubled(ranks)
    sample = min(doubled[:size], doubled[size:], key=len)
    size = len(sample)
    # The commonest rank needs no counting, so a sample that is mostly ties is cheap at any size.
    values, counts = np.unique(doubled, return_counts=True)
    commonest = values[counts.argmax()]
    others = doubled[doubled != commonest]
    if len(others) == 0:
        return 1.0
    least = others.min()
    step = max(1, np.gcd.reduce(others - least))
    steps, most = (others - least) // step, min(size, len(others))
    width = np.sort(steps)[-most:].sum() + 1
    if len(others) * most * int(width) > MAX_WORK:
        spread = doubled.std(ddof=1) * np.sqrt(size * (1 - size / len(doubled)))
        return _normal_p(sample.sum() - size * doubled.mean(), spread, np.diff(values).max())

    # given[k, s]: the chance that k of the other ranks, drawn at random, have s steps in all.
    given = np.zeros((most + 1, width))
    given[0, 0] = 1
    chosen = np.arange(most + 1)[:, None]
    for seen, shift in enumerate(steps, 1):
        # Of the ranks seen so far, a draw of k includes the newest with chance k / seen.
        with_newest = given[:-1, : width - shift] * (chosen[1:] / seen)
        given *= 1 - chosen / seen
        given[1:, shift:] += with_newest
    chances = given * stats.hypergeom.pmf(chosen, len(doubled), len(others), size)
    sums = chosen * least + step * np.arange(width) + (size - chosen) * commonest
    return _twice_the_smaller_tail(chances, sums, sample.sum())


def signed_rank_p(ranks: Floats, plus: float) -> float:
    """Return the two-sided p of `plus`, if each of the ranks joins that sum by a fair coin.

    >>> signed_rank_p(np.array([1, 2, 3, 4]), plus=10)  # 2 of the 16 ways
    0.125
    """
    doubled = _doubled(ranks)
    total = int(doubled.sum())
    if len(doubled) * total > MAX_WORK:
        spread = np.linalg.norm(doubled) / 2
        return _normal_p(2 * plus - total / 2, float(spread), np.gcd.reduce(doubled))
    chances = np.zeros(total + 1)
    chances[0] = 1
    for rank in doubled:
        chances[rank:] += chances[:-rank]
        chances /= 2
    return _twice_the_smaller_tail(chances, np.arange(total + 1), round(2 * plus))


def friedman_p(ranks: Floats) -> float | None:
    """Return the p of a table with a row of ranks for each instance, or `None` if it is too large.

    >>> friedman_p(np.array([[1, 2]] * 4))  # 2 of the 16 ways
    0.125
    """
    instances, algorithms = ranks.shape
    if instances > FRIEDMAN_LIMITS.get(algorithms, 1):
        return None
    # The statistic is the same in any order of the algorithms, so the rank sums are kept sorted.
    first, *rows = _doubled(ranks)
    sums = np.sort(first)[None]
    chances: NDArray[Any] = np.ones(1)
    for row in rows:
        orders = np.array(sorted(set(permutations(row.tolist()))))
        grown = np.sort(sums[:, None] + orders).reshape(-1, algorithms)
        keys = np.ravel_multi_index(grown.T, [grown.max() + 1] * algorithms)
        _, places, merged = np.unique(keys, return_index=True, return_inverse=True)
        sums = grown[places]
        chances = np.bincount(merged, chances.repeat(len(orders))) / len(orders)
    observed = (_doubled(ranks).sum(axis=0) ** 2).sum()
    return min(1.0, float(chances[(sums**2).sum(axis=1) >= observed].sum()))


def _doubled(ranks: Floats) -> NDArray[np.int64]:
    return np.rint(2 * ranks).astype(np.int64)


def _twice_the_smaller_tail(chances: Floats, sums: NDArray[np.int64], observed: int) -> float:
    tails = chances[sums <= observed].sum(), chances[sums >= observed].sum()
    return min(1.0, 2 * float(min(tails)))


def _normal_p(deviation: float, spread: float, step: float) -> float:
    """Approximate the p of a sum that moves by up to `step`, with a continuity correction."""
    return min(1.0, 2 * float(stats.norm.sf((abs(deviation) - step / 2) / spread)))
