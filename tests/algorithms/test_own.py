"""An algorithm of the user's own, warm starts, and replaced components."""

import numpy as np
import pytest

import dhpfsp
from dhpfsp.algorithms import ccspea
from dhpfsp.algorithms.catalogue import ALGORITHMS
from dhpfsp.problem.energy import objectives
from dhpfsp.problem.population import Population

INSTANCE = dhpfsp.load("20_5_2")
SEARCHES = [name for name in ALGORITHMS if name != "exact"]


def random_search(run, tries=30, note=(1, "a")):
    """It never looks at the budget."""
    archive = Population()
    while True:
        found = run.evaluate(run.ops.initialise(run.instance, tries, run.rng))
        found.objectives.min()  # fails on an empty population
        archive = run.prune(archive + found)
        yield archive


def test_it_gets_the_budget_the_seed_and_a_result(tmp_path):
    result = dhpfsp.solve(INSTANCE, random_search, 1, 100, tries=np.int64(40), note=[print, {}])
    assert (result.algorithm, result.evaluations) == ("random_search", 100)
    assert result.parameters == {"tries": 40, "note": ("print", "{}")}
    assert result.solutions == dhpfsp.solve(INSTANCE, random_search, 1, 100, tries=40).solutions
    result.save(tmp_path / "result.json")
    assert dhpfsp.load_result(tmp_path / "result.json") == result


def test_a_time_limit_ends_it():
    def endless(run):
        population = run.evaluate(run.ops.initialise(run.instance, 5, run.rng))
        while True:
            yield population

    assert dhpfsp.solve(INSTANCE, endless, seconds=0.01).stopped_by == "seconds"


def test_a_built_in_loop_gives_the_same_as_ones_own():
    ours = dhpfsp.solve(INSTANCE, ccspea.ccspea, 1, 1050, settings=ccspea.Settings())
    assert ours.solutions == dhpfsp.solve(INSTANCE, "ccspea", 1, 1050).solutions


def test_what_it_yields_after_its_loop_is_the_answer():
    def two_steps(run):
        found = run.evaluate(run.ops.initialise(run.instance, 50, run.rng))
        yield found.take([0])
        yield found

    assert len(dhpfsp.solve(INSTANCE, two_steps, 1, 50).front) > 1


def test_ctrl_c_keeps_the_front():
    def stopped(run):
        yield run.evaluate(run.ops.initialise(run.instance, 5, run.rng))
        raise KeyboardInterrupt

    with pytest.raises(dhpfsp.Interrupted) as caught:
        dhpfsp.solve(INSTANCE, stopped)
    assert caught.value.result.evaluations == 5


def some(run):
    return run.ops.initialise(run.instance, 3, run.rng)


@pytest.mark.parametrize(
    ("search", "parameters", "cause"),
    [
        (random_search, {"trie": 1}, "did you mean 'tries'"),
        (lambda: iter([]), {}, "the run as its first argument"),
        (lambda run, rate: iter([]), {}, "needs the parameter 'rate'"),
        (lambda run: run.evaluate(some(run)), {}, "must be a generator"),
        (lambda run: iter([some(run)]), {}, "must yield a Population"),
        (lambda run: iter([]), {}, "without yielding"),
        (lambda run: iter([Population(some(run))]), {}, "one point for each solution"),
        (lambda run: iter([Population(some(run), np.ones((3, 2)))]), {}, r"reports \(1.0, 1.0\)"),
        (lambda run: run.charge(10**9), {}, "would exceed the budget"),
    ],
)
def test_a_mistake_is_named(search, parameters, cause):
    with pytest.raises(ValueError, match=cause):
        dhpfsp.solve(INSTANCE, search, **parameters)


@pytest.fixture(scope="module")
def earlier():
    return dhpfsp.solve(INSTANCE, seed=2, evaluations=5000)


@pytest.mark.parametrize("algorithm", [*SEARCHES, random_search])
@pytest.mark.parametrize("extra", [0, 1, 700])
def test_a_warm_start_is_never_worse(earlier, algorithm, extra):
    budget = len(earlier.solutions) + extra
    result = dhpfsp.solve(INSTANCE, algorithm, 1, budget, initial=earlier.solutions)
    assert result.evaluations <= budget
    assert all((result.front <= point).all(axis=1).any() for point in earlier.front)


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_the_search_builds_on_a_warm_start(algorithm):
    good = dhpfsp.solve(INSTANCE, "kca", seed=2, evaluations=20_000)
    budget = 200_000 if algorithm in ("sweep", "ig") else 3000
    warm = dhpfsp.solve(INSTANCE, algorithm, 1, budget, initial=good.solutions)
    cold = dhpfsp.solve(INSTANCE, algorithm, 1, budget - len(good.solutions))
    assert set(warm.solutions) - {*good.solutions, *cold.solutions}


@pytest.mark.parametrize(
    ("initial", "cause"),
    [
        (lambda solutions: solutions[:11], "10 evaluations is too small to evaluate the 11"),
        (lambda solutions: solutions[0], "must be a list of solutions"),
        (lambda solutions: [1], "expected a Solution"),
        (lambda solutions: [dhpfsp.Solution([0], [0], [[0]])], "the solution has 1 jobs"),
    ],
)
def test_a_bad_warm_start_is_named(earlier, initial, cause):
    with pytest.raises(ValueError, match=cause):
        dhpfsp.solve(INSTANCE, evaluations=10, initial=initial(earlier.solutions))


def test_a_name_that_is_never_called_is_not_recorded():
    replace = {"decode": print, "mutate": lambda instance, solutions, rate, rng: solutions}
    with pytest.warns(UserWarning, match="'decode' was never called.*timing=") as warned:
        assert dhpfsp.solve(INSTANCE, evaluations=400, replace=replace).replaced == ("mutate",)
    assert [warning.filename for warning in warned] == [__file__]


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_every_search_honours_replaced_objectives(backend, algorithm):
    def shifted(instance, solutions):
        return objectives(instance, solutions) + np.array([7, 0])

    with pytest.warns(UserWarning, match="make a variant instead"):
        result = dhpfsp.solve(
            INSTANCE, algorithm, 1, 250, None, backend, replace={"objectives": shifted}
        )
    assert result.replaced == ("objectives",)
    assert result.front.tolist() == shifted(INSTANCE, result.solutions).tolist()
