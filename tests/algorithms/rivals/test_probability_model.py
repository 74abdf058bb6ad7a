from collections import Counter

import numpy as np
import pytest
from numpy.random import PCG64

from dhpfsp import Instance, Solution

INSTANCE = Instance([[[1], [1]]] * 2)


def placed(*factories):
    return Solution([0, 1], factories, [[0], [0]])


def test_the_update_by_hand(ops):
    elite = [placed(0, 1), placed(0, 1), placed(0, 1), placed(0, 0)]
    model = ops.update_model(INSTANCE, [[0.5, 0.5], [0.8, 0.2]], elite, 0.1)
    assert model == pytest.approx(np.array([[0.55, 0.45], [0.745, 0.255]]))


def test_the_moves_follow_the_model(ops):
    """The model is sure that both jobs belong in the second factory, and only J1 is not there.

    J1 is the misfit unless both draws are J2: 3/4. A transfer, half of all moves, then mends it.
    An exchange swaps the factories if its misfits differ: 2 · 3/4 · 1/4 of the other half.
    """
    moved = ops.guided_moves(INSTANCE, [placed(0, 1)] * 1600, [[0, 1], [0, 1]], PCG64(1))
    counts = Counter(tuple(solution.factory.tolist()) for solution in moved)
    shares = {factories: count / len(moved) for factories, count in counts.items()}
    assert shares == pytest.approx({(1, 1): 6 / 16, (1, 0): 3 / 16, (0, 1): 7 / 16}, abs=0.03)


def test_a_model_of_another_shape_and_an_empty_elite_are_refused(ops):
    with pytest.raises(ValueError, match="model must have shape"):
        ops.guided_moves(INSTANCE, [placed(0, 1)], [[1], [1]], PCG64(1))
    with pytest.raises(ValueError, match="at least one elite"):
        ops.update_model(INSTANCE, [[1, 0], [0, 1]], [], 0.1)
