"""Our NSGA-II against pymoo's, with the same operators and budget.

python -m tests.algorithms.rivals.against_pymoo [SEEDS]
"""

import sys

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import dhpfsp
from dhpfsp.algorithms.catalogue import paper_budget
from dhpfsp.experiments.scoring import Yardstick
from dhpfsp.pymoo_adapter import Crossover, Mutation, Problem, Sampling, to_result

INSTANCES = ("20_5_2", "20_10_3", "50_5_2")


def pymoo_nsga2(instance, seed, evaluations):
    algorithm = NSGA2(100, sampling=Sampling(), crossover=Crossover(), mutation=Mutation())
    return to_result(minimize(Problem(instance), algorithm, ("n_eval", evaluations), seed=seed))


def hypervolumes(instance, seeds, evaluations):
    """Return the HV of each seed for ours and for pymoo's.

    As in the paper's comparison, CCSPEA's fronts are among those that set the scale.
    """
    ours, ccspea = (
        [dhpfsp.solve(instance, name, seed, evaluations) for seed in seeds]
        for name in ("nsga2", "ccspea")
    )
    theirs = [pymoo_nsga2(instance, seed, evaluations) for seed in seeds]
    assert {result.evaluations for result in ours + theirs} == {evaluations}
    yardstick = Yardstick(result.front for result in ours + theirs + ccspea)
    return [np.array([yardstick.hypervolume(r.front) for r in runs]) for runs in (ours, theirs)]


def difference(ours, theirs):
    """Return how far our mean lies above theirs, and its standard error, as shares of theirs."""
    error = np.sqrt((ours.var(ddof=1) + theirs.var(ddof=1)) / len(ours))
    return ours.mean() / theirs.mean() - 1, error / theirs.mean()


if __name__ == "__main__":
    seeds = range(1, 1 + int(sys.argv[1] if len(sys.argv) > 1 else 10))
    print("| Instance | Ours | pymoo | Difference | Standard error |\n|---|---|---|---|---|")
    for name in INSTANCES:
        instance = dhpfsp.load(name)
        ours, theirs = hypervolumes(instance, seeds, paper_budget(instance))
        lead, error = difference(ours, theirs)
        print(f"| {name} | {ours.mean():.4f} | {theirs.mean():.4f} | {lead:+.2%} | {error:.2%} |")
