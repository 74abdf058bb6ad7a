import hashlib
import warnings
from itertools import pairwise

import moocore
import numpy as np
import pytest

import dhpfsp
from dhpfsp.twins import Components
from tests.oracles import outside_values

INSTANCE = dhpfsp.load("20_5_2")


def traced(names, **arguments):
    """Run CCSPEA, and return a (name, arguments, outcome) for each call of these components."""
    ops, calls = Components(), []

    def spy_on(name):
        def spy(*given):
            calls.append((name, given, getattr(ops, name)(*given)))
            return calls[-1][-1]

        return spy

    with warnings.catch_warnings():
        # These spies change nothing, and some are there to show that a step is skipped.
        warnings.filterwarnings("ignore", "replacing 'objectives'|the replacement for")
        dhpfsp.solve(INSTANCE, seed=1, replace={name: spy_on(name) for name in names}, **arguments)
    return calls


def test_a_seed_keeps_its_result():
    """A change here changes every result that anyone has published with a seed."""
    result = dhpfsp.solve(INSTANCE, seed=1)
    genes = [
        part.tolist()
        for each in result.solutions
        for part in (each.sequence, each.factory, each.speed_level)
    ]
    assert len(result.front) == 124
    assert result.front[[0, -1]].tolist() == [[154.4, 44409.71666666667], [865.0, 9951.5]]
    assert hashlib.sha256(repr(genes).encode()).hexdigest()[:16] == "70d6908f5beacb81"


def test_a_generation_takes_the_steps_of_algorithm_1_in_order():
    steps = [
        *("compete", "cooperative_pairs", "self_pairs", "mutate"),
        *("survivors", "non_dominated", "save_energy", "neighbours"),
    ]
    calls = traced(steps, evaluations=1000, energy_saving_threshold=0)
    assert [name for name, _, _ in calls[:16]] == 2 * steps


def test_there_are_two_children_a_producer_and_only_the_winners_children_mutate():
    calls = traced(["crossover", "mutate", "survivors"], evaluations=200, population_size=7)
    learners, explorers, mutants, survivors = calls[:4]
    assert (len(learners[2]), len(explorers[2])) == (2 * 3, 2 * 4)
    assert mutants[1][1] == explorers[2]
    assert (len(survivors[1][0]), len(survivors[2])) == (3 * 7, 7)


def test_energy_is_saved_only_past_the_threshold_and_once_for_each_member():
    evaluations, first_saving, have_had_it = 0, None, set()
    for name, (_, solutions), outcome in traced(["objectives", "save_energy"], evaluations=8000):
        if name == "objectives":
            evaluations += len(solutions)
        else:
            first_saving = first_saving or evaluations
            assert not have_had_it & set(solutions)
            have_had_it = set(outcome)
    assert 7200 < first_saving < 7200 + 400
    assert evaluations == 8000


@pytest.mark.parametrize(
    ("switch", "component"), [("local_search", "neighbours"), ("energy_saving", "save_energy")]
)
def test_a_step_can_be_switched_off(switch, component):
    assert traced([component], evaluations=5000)
    assert not traced([component], evaluations=5000, **{switch: False})


@pytest.mark.parametrize("budget", [100, 150, 310, 1050])
def test_what_was_evaluated_before_the_budget_ended_counts(budget):
    calls = traced(["objectives"], evaluations=budget)
    seen = np.concatenate([points for _, _, points in calls])
    best = np.unique(moocore.filter_dominated(seen), axis=0)
    assert np.array_equal(dhpfsp.solve(INSTANCE, seed=1, evaluations=budget).front, best)


def test_the_archive_never_gets_worse():
    seen = []
    dhpfsp.solve(INSTANCE, seed=1, evaluations=5000, callback=seen.append)
    for earlier, later in pairwise(result.front for result in seen):
        assert (later[:, None] <= earlier).all(axis=2).any(axis=0).all()


def test_a_population_of_one_mates_with_itself(backend):
    assert (
        dhpfsp.solve(INSTANCE, "ccspea", 1, 50, None, backend, population_size=1).evaluations == 50
    )


@pytest.mark.parametrize("name", ["20_5_2", "50_10_2", "100_5_3"])
def test_fronts_are_as_good_as_those_of_the_authors_program(name):
    theirs = [np.array(run) for run in outside_values("authors_fronts")[name]]
    ours = [dhpfsp.solve(dhpfsp.load(name), seed=seed).front for seed in range(1, 11)]
    everything = np.concatenate(theirs + ours)
    least, span = everything.min(axis=0), np.ptp(everything, axis=0)

    def mean_hypervolume(fronts):
        return np.mean([moocore.hypervolume((f - least) / span, ref=(1.1, 1.1)) for f in fronts])

    ratio = mean_hypervolume(ours) / mean_hypervolume(theirs)
    print(f"{name}: {ratio:.4f} of the authors' mean hypervolume")
    assert ratio >= 0.99
