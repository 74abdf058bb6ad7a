"""Whole runs are identical on both back ends, solution for solution."""

import dataclasses

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dhpfsp
from dhpfsp.algorithms.catalogue import ALGORITHMS
from tests.strategies import instances, seeds, variants

# `exact` takes only small instances, so its whole runs are compared in its own tests.
SEARCHES = [name for name in ALGORITHMS if name != "exact"]


def assert_identical(instance, algorithm, **arguments):
    reference = dhpfsp.solve(instance, algorithm, backend="python", **arguments)
    twin = dhpfsp.solve(instance, algorithm, backend="cython", **arguments)
    assert twin.solutions == reference.solutions
    assert dataclasses.replace(twin, backend="python") == reference


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_identical_runs(algorithm):
    assert_identical(dhpfsp.load("20_5_2"), algorithm, seed=1, evaluations=1200)

    # Most steps of the sweep count as many evaluations, so it needs more to reach every stage.
    budgets = st.integers(1, 400).map(lambda budget: budget * (20 if algorithm == "sweep" else 1))

    @settings(max_examples=15)
    @given(instances(), seeds, budgets, st.integers(2, 21))
    def on_odd_instances(instance, seed, evaluations, size):
        has_population = hasattr(ALGORITHMS[algorithm].settings, "population_size")
        parameters = {"population_size": size} if has_population else {}
        assert_identical(instance, algorithm, seed=seed, evaluations=evaluations, **parameters)

    on_odd_instances()


@pytest.mark.parametrize(
    "algorithm", [name for name in SEARCHES if ALGORITHMS[name].follows_variants]
)
def test_identical_runs_on_variants(algorithm):
    @settings(max_examples=10)
    @given(variants(own=True), seeds, st.integers(150, 300))
    def compare(instance, seed, evaluations):
        has_population = hasattr(ALGORITHMS[algorithm].settings, "population_size")
        parameters = {"population_size": 10} if has_population else {}
        assert_identical(instance, algorithm, seed=seed, evaluations=evaluations, **parameters)

    compare()
