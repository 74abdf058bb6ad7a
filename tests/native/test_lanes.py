"""The side-by-side path is taken where it may be, and gives what the reference gives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dhpfsp
from dhpfsp.twins import Components
from tests.strategies import seeds

REFERENCE, TWINS = Components("python"), Components("cython")


@pytest.mark.parametrize(
    ("changes", "fits"),
    [
        ({}, True),
        ({"speeds": (1, 2, 3, 4, 6, 8, 12, 24), "idle_power": 0.5}, True),
        ({"processing_times": np.full((2, 20, 5), 1092)}, True),
        ({"processing_times": np.full((2, 20, 5), 1093)}, False),  # 60 ticks each pass 16 bits
        ({"speeds": range(1, 10)}, False),
        ({"processing_power": np.arange(1, 11).reshape(2, 5)}, False),
        ({"idle_power": np.arange(10).reshape(2, 5)}, False),
    ],
)
def test_which_instances_are_narrow(changes, fits):
    assert (dhpfsp.load("20_5_2", **changes).ticks.narrow is not None) == fits


@given(
    st.tuples(st.integers(1, 4), st.integers(1, 12), st.sampled_from([1, 2, 5, 15, 16, 17, 33])),
    st.sampled_from([2, 4, 100, 1093]),
    st.sampled_from([(1,), (1, 2, 3, 4, 5), (1, 2, 3, 4, 6, 8, 12, 24)]),
    st.sampled_from([4, 15, 16, 17, 35]),
    seeds,
)
def test_lanes_agree_with_the_reference(shape, top, speeds, size, seed):
    random = np.random.RandomState(seed % 2**32)
    times = random.randint(0, top, shape)
    times[0, 0, 0] = top - 1
    instance = dhpfsp.Instance(times, speeds)
    assert instance.ticks.narrow is not None
    solutions = [
        solution.replace(factory=random.randint(0, instance.factories, instance.jobs))
        for solution in TWINS.initialise(instance, size, np.random.PCG64(seed))
    ]
    expected = REFERENCE.objectives(instance, solutions)
    assert np.array_equal(TWINS.objectives(instance, solutions), expected)

    # This finds all the paths side by side, and keeps them with the solutions.
    TWINS.neighbours(instance, solutions, np.random.PCG64(seed))
    for solution in solutions:
        path = REFERENCE.critical_operations(instance, solution)
        assert TWINS.critical_operations(instance, solution) == path
