from collections import Counter

import pytest
from hypothesis import given, settings

import dhpfsp
from dhpfsp import Instance, Solution
from tests.strategies import instances


def test_the_jobs_with_most_to_lose_choose_first(ops):
    # The regrets are 1, 8, 4 and 2, and all four jobs prefer the first factory, which takes two.
    instance = Instance([[[1], [1], [1], [3]], [[2], [9], [5], [5]]])
    assert ops.assignment_by_regret(instance) == [1, 0, 0, 1]


@settings(max_examples=20)
@given(instances(jobs=12))
def test_no_factory_gets_more_than_its_share(ops, instance):
    fullest = max(Counter(ops.assignment_by_regret(instance)).values())
    assert (fullest - 1) * instance.factories < instance.jobs


def test_best_place_by_hand(ops):
    # With J3 first, second or last, the makespans are 13, 10 and 11.
    instance = Instance([[[1, 4], [4, 1], [4, 4]]])
    assert ops.best_place(instance, 0, [0, 1], 2) == 1
    assert ops.best_place(instance, 0, [], 2) == 0


def test_of_equal_places_the_first_is_taken(ops):
    assert ops.best_place(Instance([[[2, 2]] * 3]), 0, [0, 1], 2) == 0


def test_best_place_gives_the_known_neh_makespan_of_ta001(ops):
    instance, order = dhpfsp.load("ta001"), []
    for job in (-instance.processing_times[0].sum(axis=1)).argsort(kind="stable").tolist():
        order.insert(ops.best_place(instance, 0, order, job), job)
    assert dhpfsp.evaluate(instance, Solution(order, [0] * 20, [[0] * 5] * 20))[0] == 1286


def test_best_place_refuses_what_the_instance_lacks(ops):
    instance = Instance([[[1], [2]]])
    with pytest.raises(ValueError, match="factory"):
        ops.best_place(instance, 1, [0], 1)
    with pytest.raises(ValueError, match="jobs"):
        ops.best_place(instance, 0, [0], 2)


def test_the_ladder_by_hand(ops):
    instance = Instance([[[1, 1]] * 3] * 2, speeds=[1, 2, 3])
    solution = Solution([2, 1, 0], [0, 1, 0], [[1, 2]] * 3)
    ladder = ops.speed_ladder(instance, [solution] * 5)
    # The first factory has J3 and then J1. The second has J2 alone, and its halves round down.
    by_job = [[0, 0, 0], [0, 0, 1], [1, 1, 1], [1, 1, 2], [2, 2, 2]]
    assert ladder == [solution.replace(speed_level=[[v, v] for v in rung]) for rung in by_job]
