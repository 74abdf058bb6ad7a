from itertools import permutations

import numpy as np
import pytest
from numpy.random import PCG64

import dhpfsp


def test_pmx_by_hand(ops):
    # The middles pair 2 with 5, 3 with 2, 4 with 0 and 5 with 7. So 7 leads to 5, 2, and then 3.
    first, second = [0, 1, 2, 3, 4, 5, 6, 7], [3, 6, 5, 2, 0, 7, 1, 4]
    assert ops.pmx(first, second) == [4, 1, 5, 2, 0, 7, 6, 3]
    assert ops.pmx(second, first) == [7, 6, 2, 3, 4, 5, 1, 0]


def test_pmx_equals_swapping_each_middle_job_into_place(ops):
    """Another way to the same child, tried on every order of five jobs."""
    first = [3, 0, 4, 2, 1]
    for second in permutations(range(5)):
        child = first.copy()
        for place in (1, 2, 3):
            found = child.index(second[place])
            child[place], child[found] = child[found], child[place]
        assert ops.pmx(first, second) == child


def test_the_children_share_out_the_factories_and_speeds_of_their_parents(ops):
    instance, rng = dhpfsp.load("20_5_2"), PCG64(1)
    first, second = ops.initialise(instance, 2, rng)
    one, two = ops.pmx_crossover(instance, [(first, second)], rng)
    assert one.sequence.tolist() == ops.pmx(first.sequence, second.sequence)
    assert two.sequence.tolist() == ops.pmx(second.sequence, first.sequence)
    for part in ("factory", "speed_level"):
        genes = [getattr(each, part) for each in (first, second, one, two)]
        assert np.array_equal(np.sort(genes[:2], axis=0), np.sort(genes[2:], axis=0))
        assert not any(np.array_equal(genes[2], parent) for parent in genes[:2])


def test_parents_of_different_lengths_are_refused(ops):
    with pytest.raises(ValueError, match="same jobs"):
        ops.pmx([0, 1], [0, 1, 2])
