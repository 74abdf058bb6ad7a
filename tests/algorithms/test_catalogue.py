"""What holds for every algorithm in the catalogue."""

import dataclasses
import json
import os
import subprocess
import sys

import numpy as np
import pytest

import dhpfsp
from dhpfsp import Instance
from dhpfsp.algorithms.catalogue import ALGORITHMS
from dhpfsp.problem.example import worked_example
from dhpfsp.twins import Components
from tests.oracles import assert_valid

# These tests count evaluations through a stand-in for `objectives` that changes nothing.
pytestmark = pytest.mark.filterwarnings("ignore:replacing 'objectives'", "ignore:the replacement")
EXAMPLE, _ = worked_example()
TINY = Instance([[[4, 2], [1, 3], [2, 2]], [[3, 3], [2, 1], [1, 4]]], speeds=(1, 2))
DEGENERATE = {
    "one operation": Instance([[[5]]]),
    "one job": Instance([[[3, 1, 2]], [[2, 2, 2]]]),
    "one machine": Instance([[[3], [1], [2]], [[2], [2], [2]]]),
    "one factory": Instance([[[3, 1], [1, 2], [2, 2]]], speeds=(1, 2)),
    "one speed": TINY.replace(speeds=[1]),
    "more factories than jobs": Instance(np.arange(16).reshape(4, 2, 2), speeds=(1, 2)),
    "zero times": Instance(np.zeros((2, 3, 2)), speeds=(1, 2)),
    "free energy": TINY.replace(processing_power=0, idle_power=0),
    "near-duplicates": Instance([[[0.1, 0.2]] * 2, [[0.15, 0.15]] * 2], speeds=(1, 2, 3)),
}

# `exact` ends by itself and takes only small instances. The others search until they are stopped.
SEARCHES = [name for name in ALGORITHMS if name != "exact"]
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)
every_search = pytest.mark.parametrize("algorithm", SEARCHES)


def population(algorithm, size):
    has_one = hasattr(ALGORITHMS[algorithm].settings, "population_size")
    return {"population_size": size} if has_one else {}


def assert_valid_front(result):
    front = result.front
    assert front.dtype == np.float64
    assert front.shape == (len(result.solutions), 2)
    assert len(front) > 0
    # Strictly ordered, and by more than rounding.
    assert (np.diff(front, axis=0) * [1, -1] > 1e-9).all()
    for point, solution in zip(front.tolist(), result.solutions, strict=True):
        assert_valid(result.instance, solution)
        assert dhpfsp.evaluate(result.instance, solution, "python") == tuple(point)


@every_search
@pytest.mark.parametrize("budget", [1, 99, 101, 1050])
def test_the_budget_is_never_passed(algorithm, budget):
    evaluated = []

    def counting(instance, solutions):
        evaluated.extend(solutions)
        return Components().objectives(instance, solutions)

    arguments = {"replace": {"objectives": counting}, **population(algorithm, 100)}
    result = dhpfsp.solve(EXAMPLE, algorithm, 1, budget, **arguments)
    assert len(evaluated) <= result.evaluations <= budget
    assert result.stopped_by == ("evaluations" if result.evaluations == budget else "done")
    assert_valid_front(result)


@every_algorithm
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances_give_a_valid_front(algorithm, name):
    assert_valid_front(
        dhpfsp.solve(DEGENERATE[name], algorithm, 1, 400, **population(algorithm, 7))
    )


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if population(name, 1)])
@pytest.mark.parametrize("size", [2, 3, 11])
def test_small_and_odd_populations_spend_the_budget(algorithm, size):
    result = dhpfsp.solve(EXAMPLE, algorithm, 1, 300, population_size=size)
    assert result.evaluations == 300
    assert_valid_front(result)


@every_search
@pytest.mark.parametrize("seconds", [1e-9, 0.03])
def test_a_time_limit_alone_ends_the_run(algorithm, seconds):
    result = dhpfsp.solve(dhpfsp.load("20_5_2"), algorithm, seed=1, seconds=seconds)
    assert (result.stopped_by, result.evaluation_limit) == ("seconds", None)
    assert result.elapsed >= seconds
    assert_valid_front(result)


@every_search
def test_a_callback_watches_without_changing_the_run(algorithm):
    seen = []
    result = dhpfsp.solve(EXAMPLE, algorithm, 1, 600, callback=seen.append)
    assert result == dhpfsp.solve(EXAMPLE, algorithm, 1, 600)
    spent = [so_far.evaluations for so_far in seen]
    assert spent == sorted(spent)
    assert dataclasses.replace(seen[-1], stopped_by=result.stopped_by) == result
    assert_valid_front(seen[0])


@every_algorithm
def test_a_callback_can_end_the_run(algorithm):
    seen = []
    result = dhpfsp.solve(TINY, algorithm, 1, callback=lambda so_far: not seen.append(so_far))
    assert seen == [dataclasses.replace(result, stopped_by="running")]
    assert result.stopped_by == "callback"
    assert_valid_front(result)


@every_algorithm
def test_a_result_holds_all_that_is_needed_to_repeat_it(algorithm):
    first = dhpfsp.solve(TINY, algorithm, evaluations=300)
    parameters = json.loads(json.dumps(first.parameters))
    assert dhpfsp.solve(TINY, first.algorithm, first.seed, 300, **parameters) == first


@every_algorithm
def test_every_parameter_is_checked(algorithm):
    for parameter in dataclasses.fields(ALGORITHMS[algorithm].settings):
        for wrong in ("much", -1, float("nan"), [1]):
            with pytest.raises(ValueError, match=parameter.name):
                dhpfsp.solve(TINY, algorithm, 1, 10, **{parameter.name: wrong})


def test_ties_are_broken_alike_in_every_process():
    script = f"""
import dhpfsp
six_identical_jobs = dhpfsp.Instance([[[3, 3]] * 6] * 2)
for algorithm in {SEARCHES}:
    result = dhpfsp.solve(six_identical_jobs, algorithm, seed=1, evaluations=3000)
    print(result.front.tolist(), result.solutions)
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}, timeout=300
        )
        for seed in "12"
    )
    assert first == second
    assert len(first.splitlines()) == len(SEARCHES)
