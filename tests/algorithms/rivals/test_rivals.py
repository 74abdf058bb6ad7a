"""What sets each rival of CCSPEA apart. `test_catalogue` has what they all share."""

import numpy as np
import pytest
from numpy.random import PCG64

import dhpfsp
from dhpfsp.algorithms.catalogue import ALGORITHMS
from dhpfsp.algorithms.rivals.ccnsga import rank_and_evolve
from dhpfsp.algorithms.rivals.kca import neh
from dhpfsp.algorithms.run import Run
from dhpfsp.problem.population import Population
from dhpfsp.twins import Components
from tests.algorithms.test_ccspea import INSTANCE, traced

# These tests count evaluations through a stand-in for `objectives` that changes nothing.
pytestmark = pytest.mark.filterwarnings("ignore:replacing 'objectives'", "ignore:the replacement")

RIVALS = ["brce", "brce-pox", "ccnsga", "nsga2", "moead", "kca", "pmma"]


def points_of(solutions):
    return Components().objectives(INSTANCE, solutions)


@pytest.mark.parametrize(("name", "used"), [("brce", "pmx_crossover"), ("brce-pox", "crossover")])
def test_in_brce_every_producer_mates_and_any_child_may_mutate(name, used):
    steps = ["initialise", "compete", "dominance_tournaments", "crossover", "pmx_crossover"]
    start, mates, crossing, mutation = traced(
        [*steps, "mutate"], algorithm=name, evaluations=21, population_size=7
    )
    producers = start[2]
    assert crossing[0] == used
    assert crossing[1][1] == [(producers[i], producers[mate]) for i, mate in enumerate(mates[2])]
    assert mutation[1][1] == crossing[2]
    assert len(crossing[2]) == 14


@pytest.mark.parametrize(("crowding", "winners"), [(True, [2, 4, 3]), (False, [1, 2, 3])])
def test_in_ccnsga_fronts_and_then_crowding_choose_the_winners(crowding, winners):
    # The first point is dominated. Of the rest, (0, 10) and (10, 0) are the ends.
    points = np.array([(9.0, 9), (1, 9), (0, 10), (5, 5), (10, 0)])
    ops, seen = Components(), []
    run = Run(INSTANCE, ops, PCG64(1))
    solutions = ops.initialise(INSTANCE, 5, run.rng)
    ops.self_pairs = lambda chosen, rng: seen.extend(chosen) or []
    settings = ALGORITHMS["ccnsga"].configure({"crowding": crowding})
    rank_and_evolve(run, Population(solutions, points), settings)
    assert seen == [solutions[i] for i in winners]


@pytest.mark.parametrize("name", ["brce", "brce-pox", "ccnsga", "nsga2"])
def test_crowding_can_be_turned_off(name):
    calls = traced(["survivors"], algorithm=name, evaluations=700, crowding=False)
    assert {arguments[2] for _, arguments, _ in calls} == {False}


def test_nsga2_breeds_one_child_a_parent_and_keeps_no_archive():
    calls = traced(["objectives"], algorithm="nsga2", evaluations=70, population_size=7)
    assert [len(arguments[1]) for _, arguments, _ in calls] == [7] * 10
    assert len(dhpfsp.solve(INSTANCE, "nsga2", 1, 2000, population_size=7).front) <= 7


def test_moead_pays_for_every_child_and_answers_with_the_best_of_them_all():
    start, *generations = traced(
        ["objectives", "evolve_subproblems"], algorithm="moead", evaluations=1050
    )
    found = np.vstack([start[2], *(points for _, _, (_, points, _) in generations)])
    assert len(found) == 1050
    best = found[Components().non_dominated(found)]
    assert dhpfsp.solve(INSTANCE, "moead", 1, 1050).front.tolist() == sorted(best.tolist())


@pytest.mark.parametrize("budget", [5, 40, 100, 1000])
def test_kca_pays_for_every_place_that_neh_tries(budget):
    ops, decoded, tried = Components(), 0, 0

    def objectives(instance, solutions):
        nonlocal decoded
        decoded += len(solutions)
        return ops.objectives(instance, solutions)

    def best_place(instance, factory, order, job):
        nonlocal tried
        tried += len(order) + 1
        return ops.best_place(instance, factory, order, job)

    spies = {"objectives": objectives, "best_place": best_place}
    dhpfsp.solve(INSTANCE, "kca", 1, budget, replace=spies)
    assert decoded + tried == budget
    # Two factories of ten jobs take 2 · (2 + 3 + ... + 10) tries, if half the budget allows.
    assert tried == 108 if budget == 1000 else tried < budget / 2 + 10


def test_neh_by_hand(ops):
    # J3 is longest. J1 then goes before it (9 against 12), and J2 last (13, 13 and 10).
    run = Run(dhpfsp.Instance([[[1, 4], [4, 1], [4, 4]]]), ops, PCG64(1))
    built = neh(run, dhpfsp.Solution([0, 1, 2], [0] * 3, [[0, 0]] * 3))
    assert (built.sequence.tolist(), run.evaluations) == ([0, 2, 1], 5)


def test_kca_slows_down_its_share_of_the_neighbours():
    calls = traced(["neighbours", "save_energy"], algorithm="kca", evaluations=1000)
    assert [len(outcome) for _, _, outcome in calls[:5]] == [10, 100, 60, 100, 60]


def test_pmma_learns_from_eight_and_finds_where_the_jobs_belong():
    # The even jobs are ten times as long in the second factory, and the odd ones in the first.
    times = np.where((np.arange(10)[:, None] + np.arange(2)[:, None, None]) % 2, [50, 70], [5, 7])
    ops, updates = Components(), []

    def update_model(instance, model, elite, rate):
        updates.append((len(elite), rate, ops.update_model(instance, model, elite, rate)))
        return updates[-1][2]

    arguments = {"replace": {"update_model": update_model}, "initial_rules": False}
    dhpfsp.solve(dhpfsp.Instance(times), "pmma", 1, 8000, **arguments)
    elite, rate, model = updates[-1]
    assert (elite, rate) == (8, 0.1)
    assert (model[range(10), np.arange(10) % 2] > 0.9).all()


def test_only_the_reconstructions_are_labelled_so():
    labelled = [name for name in RIVALS if ALGORITHMS[name].label.endswith("(reconstruction)")]
    assert labelled == ["kca", "pmma"]


@pytest.mark.parametrize("name", RIVALS)
def test_a_population_of_one_spends_the_budget(name):
    assert dhpfsp.solve(INSTANCE, name, 1, 300, population_size=1).evaluations == 300


@pytest.mark.parametrize("name", RIVALS)
def test_ctrl_c_in_mid_generation_carries_a_true_front(name):
    ops, calls = Components(), iter(range(4))
    step = "evolve_subproblems" if name == "moead" else "objectives"

    def interrupted(*arguments):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return getattr(ops, step)(*arguments)

    with pytest.raises(dhpfsp.Interrupted) as caught:
        dhpfsp.solve(INSTANCE, name, 1, replace={step: interrupted})
    assert np.array_equal(points_of(caught.value.result.solutions), caught.value.result.front)
