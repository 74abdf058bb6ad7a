import numpy as np
import pytest
from hypothesis import given, settings
from numpy.random import PCG64

import dhpfsp
from dhpfsp import Instance, Solution
from dhpfsp.problem.example import worked_example
from dhpfsp.twins import Components
from tests import oracles
from tests.strategies import populations


def test_worked_example(ops):
    instance, solution = worked_example()
    per_energy = instance.ticks.per_energy
    assert ops.processing_energy(instance, solution) / per_energy == 442
    assert ops.idle_energy(instance, ops.decode(instance, solution)) / per_energy == 2.5
    assert ops.objectives(instance, [solution]).tolist() == [[11.5, 444.5]]


def test_only_the_gaps_between_operations_are_idle(ops):
    # The second machine waits 1 before its first operation and 4 between its two.
    # The first waits 1 after its last, and the second factory is empty.
    instance = Instance([[[1, 1], [5, 1]]] * 2, speeds=[1], processing_power=0, idle_power=3)
    solution = oracles.in_one_factory([[0, 0], [0, 0]])
    assert ops.objectives(instance, [solution]).tolist() == [[7, 4 * 3]]


def test_the_authors_program_gives_the_same_values(ops):
    rows = oracles.outside_values("authors_evaluations")
    assert len(rows) == 78
    for row in rows:
        instance = dhpfsp.load(row["instance"])
        solution = Solution(row["sequence"], row["factory"], row["speed_level"])
        # The twin decodes one solution alone, and many side by side.
        for copies in (1, 17 if ops.backend == "cython" else 2):
            points = ops.objectives(instance, [solution] * copies)
            np.testing.assert_allclose(points, [[row["makespan"], row["energy"]]] * copies, 1e-9)
        assert ops.decode(instance, solution).critical_factory == row["critical_factory"]


@settings(max_examples=40)
@given(populations(most=10))
def test_objectives_agree_with_exact_fractions(ops, case):
    instance, solutions = case
    points = ops.objectives(instance, solutions).tolist()
    for solution, point in zip(solutions, points, strict=True):
        expected = [float(value) for value in oracles.objectives(instance, solution)]
        assert point == (expected if instance.ticks.exact else pytest.approx(expected, rel=1e-9))


@pytest.mark.parametrize("time", [1092, 1093, 2**15 - 1, 2**15, 2**16, 2**31])
@pytest.mark.parametrize("speeds", [(1, 2, 3, 4, 5), (1,), (1, 2)])
def test_times_at_the_edge_of_each_integer_width(ops, time, speeds):
    instance = Instance([[[time, 1], [time - 1, time], [2, time]]], speeds)
    solutions = ops.initialise(instance, 17, PCG64(1))
    expected = [list(map(float, oracles.objectives(instance, each))) for each in solutions]
    assert ops.objectives(instance, solutions).tolist() == expected


@pytest.mark.parametrize(("jobs", "machines"), [(1_600, 20), (1_640, 20), (33_000, 1)])
def test_totals_on_either_side_of_32_bits(jobs, machines):
    time = 1092  # the longest whose duration fits 16 bits
    instance = Instance(np.full((1, jobs, machines), time))
    slowest = oracles.in_one_factory(np.zeros((jobs, machines)))
    points = Components("cython").objectives(instance, [slowest] * 16)
    assert points.tolist() == [[(jobs + machines - 1) * time, 2 * jobs * machines * time]] * 16
