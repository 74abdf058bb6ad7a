import numpy as np
import pytest
from numpy.random import PCG64

from dhpfsp import Instance, Solution

IDEAL, NADIR = (10, 100), (20, 500)
# Scaled: (1, 0), (0.75, 0.25), (0.5, 0.5), (0.25, 0.75) and (0, 1).
HELD = [(20, 100), (17.5, 200), (15, 300), (12.5, 400), (10, 500)]


def test_weights_are_even_and_never_zero(ops):
    weights = [ops.weight_vector(i, 5) for i in range(5)]
    assert weights == [(1e-6, 1), (0.25, 0.75), (0.5, 0.5), (0.75, 0.25), (1, 1e-6)]
    assert ops.weight_vector(0, 1) == (0.5, 0.5)


def test_neighbourhoods(ops):
    assert ops.neighbourhood(0, 100, 10) == list(range(10))
    assert ops.neighbourhood(50, 100, 10) == list(range(45, 55))
    assert ops.neighbourhood(99, 100, 10) == list(range(90, 100))
    assert ops.neighbourhood(1, 3, 10) == [0, 1, 2]


def test_tchebycheff_by_hand(ops):
    values = [
        ops.tchebycheff(at, ops.weight_vector(i, 5), IDEAL, NADIR) for i, at in enumerate(HELD)
    ]
    assert values == [1e-6, 0.1875, 0.25, 0.1875, 1e-6]


def test_a_flat_objective_divides_by_one(ops):
    assert ops.tchebycheff((7, 3), (0.5, 0.5), ideal=(5, 3), nadir=(5, 3)) == 1


@pytest.mark.parametrize(
    ("child", "near", "improved"),
    [
        # Scaled (0.4, 0.2) scores 0.2, 0.15, 0.2, 0.3 and 0.4 in the five subproblems.
        ((14, 180), [0, 1, 2, 3, 4], [1, 2]),
        ((14, 180), [2, 3, 4], [2]),
        # Scaled (0.2, 0.6) scores 0.6, 0.45, 0.3, 0.15 and 0.2.
        ((12, 340), [0, 1, 2, 3, 4], [3]),
        # A tie goes to the child.
        ((15, 300), [1, 2, 3], [2]),
        ((16, 340), [0, 1, 2, 3, 4], []),
    ],
)
def test_the_update_by_hand(ops, child, near, improved):
    assert ops.improved_subproblems(child, HELD, near, IDEAL, NADIR) == improved


def test_a_generation_by_hand(ops):
    """One operation and two speeds: slow is (4, 8), fast is (2, 16), and a mutant is the other.

    All three subproblems start slow, so the nadir point is (4, 8). The first child is fast, and
    moves the ideal point to (2, 8). It scales to (0, 8) against (1, 0), and takes only the last
    subproblem. With two neighbours, neither of the first two children reaches that one.
    """
    instance = Instance([[[4]]], speeds=[1, 2])
    slow, fast = (Solution([0], [0], [[level]]) for level in (0, 1))
    start = instance, [slow] * 3, [(4, 8)] * 3, (4, 8)

    children, points, holders = ops.evolve_subproblems(*start, 3, 1, 1, PCG64(1))
    assert (children, points.tolist(), holders) == ([fast], [[2, 16]], [0, 1, 3])

    children, _, holders = ops.evolve_subproblems(*start, 2, 1, 2, PCG64(1))
    assert (children, holders) == ([fast, fast], [0, 1, 2])


def test_a_child_can_be_a_parent_within_its_generation(ops):
    instance = Instance([[[4]]], speeds=[1, 2])
    slow, fast = (Solution([0], [0], [[level]]) for level in (0, 1))
    # The first child is slow, and the held points are so poor that it takes both subproblems.
    poor = np.full((2, 2), 99)
    children, _, _ = ops.evolve_subproblems(instance, [fast] * 2, poor, (2, 8), 2, 1, 2, PCG64(1))
    assert children == [slow, fast]


def test_points_and_solutions_must_match(ops):
    instance, solution = Instance([[[4]]]), Solution([0], [0], [[0]])
    with pytest.raises(ValueError, match="one point for each solution"):
        ops.evolve_subproblems(instance, [solution], HELD, IDEAL, 2, 0, 1, PCG64(1))
    with pytest.raises(ValueError, match="count"):
        ops.evolve_subproblems(instance, [solution], HELD[:1], IDEAL, 2, 0, 2, PCG64(1))
