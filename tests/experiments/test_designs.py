from itertools import combinations

import numpy as np
import pytest

from dhpfsp.experiments import designs
from dhpfsp.experiments.designs import L9


def test_the_array_is_the_standard_l9():
    standard = "111 122 133 212 223 231 313 321 332"
    assert " ".join("".join(str(level + 1) for level in row) for row in L9) == standard
    for first, second in combinations(range(3), 2):
        assert len({(row[first], row[second]) for row in L9}) == 9


def test_main_effects_recover_an_additive_model():
    planted = np.array([[-1, 0, 1], [20, -30, 10], [0.5, 0.25, -0.75]])
    response = np.array([100 + planted[range(3), row].sum() for row in L9])
    assert designs.main_effects(response) == pytest.approx(100 + planted)
    cells = designs.interaction(response, 1, 2)
    assert cells.mean(axis=1) == pytest.approx(100 + planted[1])
    assert cells.mean(axis=0) == pytest.approx(100 + planted[2])
