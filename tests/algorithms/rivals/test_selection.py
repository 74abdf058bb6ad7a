from collections import Counter

import pytest
from numpy.random import PCG64

DRAWS = 3000


def shares(positions, size):
    counts = Counter(positions)
    return [counts[position] / len(positions) for position in range(size)]


def test_random_members_are_equally_likely(ops):
    drawn = ops.random_members(4, DRAWS, PCG64(1))
    assert shares(drawn, 4) == pytest.approx([1 / 4] * 4, abs=0.03)


def test_two_members_differ_unless_there_is_only_one(ops):
    rng = PCG64(1)
    pairs = {ops.two_members(3, rng) for _ in range(100)}
    assert pairs == {(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)}
    assert ops.two_members(1, rng) == (0, 0)


def test_dominance_decides_a_tournament_and_otherwise_chance_does(ops):
    # Of the three meetings, the first point wins against the third, and two are a toss-up.
    winners = ops.dominance_tournaments([(1, 5), (9, 0), (2, 6)], DRAWS, PCG64(1))
    assert shares(winners, 3) == pytest.approx([1 / 2, 1 / 3, 1 / 6], abs=0.03)


def test_the_earlier_member_wins_a_ranked_tournament(ops):
    # Of the six meetings, the first member wins three and the last none.
    winners = ops.ranked_tournaments(4, DRAWS, PCG64(1))
    assert shares(winners, 4) == pytest.approx([3 / 6, 2 / 6, 1 / 6, 0], abs=0.03)
    assert 3 not in winners


def test_dominance_and_then_crowding_decide_a_crowded_tournament(ops):
    # (5, 5) dominates (6, 6) and (7, 5.5), but has less room than the ends of its own front.
    # Those two are the ends of the second front, and so toss up with the ends of the first.
    points = [(0, 9), (5, 5), (9, 0), (6, 6), (7, 5.5)]
    winners = ops.crowded_tournaments(points[:4], DRAWS, PCG64(1))
    assert shares(winners, 4) == pytest.approx([2.5 / 6, 1 / 6, 2.5 / 6, 0], abs=0.03)
    winners = ops.crowded_tournaments(points, DRAWS, PCG64(1))
    assert shares(winners, 5) == pytest.approx([0.25, 0.2, 0.25, 0.15, 0.15], abs=0.04)


def test_every_member_enters_two_crowded_tournaments_a_generation(ops):
    chain = [(i, i) for i in range(10)]
    for seed in range(20):
        winners = ops.crowded_tournaments(chain, 10, PCG64(seed))
        assert (winners.count(0), winners.count(9)) == (2, 0)


def test_nobody_can_be_drawn_from_no_members(ops):
    for select in (ops.random_members, ops.ranked_tournaments):
        with pytest.raises(ValueError, match="size"):
            select(0, 1, PCG64(1))
    with pytest.raises(ValueError, match="at least one point"):
        ops.dominance_tournaments([], 1, PCG64(1))
