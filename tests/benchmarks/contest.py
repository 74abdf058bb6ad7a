"""The compiled path against pymoo with Numba, and against our own reference."""

import moocore
import numpy as np
from numba import njit
from numpy.random import PCG64

import dhpfsp
from dhpfsp.algorithms.catalogue import paper_budget
from dhpfsp.twins import Components
from tests.benchmarks import peer
from tests.benchmarks.timing import INSTANCES, alternate, ratio, summary

SHORT_BUDGET = 2_000


def against_pymoo(rounds=5):
    """Time whole runs at the paper's budget, and score their fronts."""
    return {name: _against_pymoo(dhpfsp.load(name), rounds) for name in INSTANCES}


def _against_pymoo(instance, rounds):
    budget, fronts = paper_budget(instance), {"ours": {}, "peer": {}}
    peer.solve(instance, 1, 2 * peer.POPULATION)  # Numba compiles here, outside the timing

    def ours(seed):
        fronts["ours"][seed] = dhpfsp.solve(instance, seed=seed, backend="cython").front

    def theirs(seed):
        fronts["peer"][seed] = peer.solve(instance, seed, budget).F

    times = alternate({"ours": ours, "peer": theirs}, rounds)
    points = np.concatenate([front for runs in fronts.values() for front in runs.values()])
    least, span = points.min(axis=0), np.ptp(points, axis=0)

    def hypervolume(front):
        return moocore.hypervolume((front - least) / span, ref=(1.1, 1.1)) / 1.21

    return {
        "evaluations": budget,
        "ratio": ratio(times["peer"], times["ours"]),
        "seconds": {who: summary(taken) for who, taken in times.items()},
        "hypervolume": {
            who: summary([hypervolume(front) for front in runs.values()])
            for who, runs in fronts.items()
        },
    }


def against_reference(full=False):
    """Time the same run on both back ends: a short one, or with `full` the paper's."""
    instances = {name: dhpfsp.load(name) for name in INSTANCES}
    return {
        name: on_both_back_ends(each, *(paper_budget(each), 1) if full else (SHORT_BUDGET, 3))
        for name, each in instances.items()
    }


def on_both_back_ends(instance, budget, rounds):
    solutions = {}

    def on(backend):
        def run(seed):
            result = dhpfsp.solve(instance, seed=seed, evaluations=budget, backend=backend)
            solutions[backend] = result.solutions

        return run

    times = alternate({"ours": on("cython"), "reference": on("python")}, rounds)
    assert solutions["cython"] == solutions["python"]
    return {
        "evaluations": budget,
        "ratio": ratio(times["reference"], times["ours"]),
        "seconds": {who: summary(taken) for who, taken in times.items()},
    }


def against_numba(rounds=9):
    """Time the evaluation of a population, for each operation that it decodes."""
    return {name: _against_numba(dhpfsp.load(name), rounds) for name in INSTANCES}


def _against_numba(instance, rounds):
    ops, rng, base_times = Components("cython"), PCG64(1), peer.Shop(instance).times
    # Several populations in turn, so that the processor cannot learn one's branches by heart.
    populations = [ops.initialise(instance, peer.POPULATION, rng, False) for _ in range(8)]
    matrices = [peer.rows_of(instance, population) for population in populations]
    operations = 8 * peer.POPULATION * instance.jobs * instance.machines
    contenders = {
        "ours": lambda _: [ops.objectives(instance, population) for population in populations],
        "peer": lambda _: [peer.evaluate(matrix, base_times) for matrix in matrices],
        "limit": lambda _: two_dependent_instructions(operations, 12345),
    }
    assert np.array_equal(contenders["ours"](0), contenders["peer"](0))
    contenders["limit"](0)
    times = alternate(contenders, rounds)
    return {
        "ratio": ratio(times["peer"], times["ours"]),
        "nanoseconds": {
            who: summary([1e9 * each / operations for each in taken])
            for who, taken in times.items()
        },
    }


@njit
def two_dependent_instructions(steps, value):
    """Take two cycles a step, as a maximum and an addition must when each waits for the other."""
    chain = 0
    for _ in range(steps):
        chain = (chain ^ value) + steps
    return chain
