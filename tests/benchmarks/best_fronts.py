"""Write our best-known front of each published instance to instances/best."""

import dataclasses
import sys
from pathlib import Path

import numpy as np

import dhpfsp
from dhpfsp.algorithms.sweep.search import default_evaluations
from dhpfsp.io.benchmarks.taillard import PUBLISHED

FOLDER = Path(__file__).parents[2] / "instances" / "best"
EFFORT, POINTS = 4, 100


def thinned(result):
    """Keep the two ends, and the cheapest schedule by each of `POINTS` deadlines between them."""
    makespan = result.front[:, 0]
    deadlines = np.geomspace(makespan[0], makespan[-1], POINTS)
    kept = np.unique(np.searchsorted(makespan, deadlines, side="right") - 1)
    solutions = [result.solutions[i] for i in kept]
    return dataclasses.replace(result, front=result.front[kept], solutions=solutions)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in sys.argv[1:] or PUBLISHED:
        instance = dhpfsp.load(name)
        result = dhpfsp.solve(instance, "sweep", 1, EFFORT * default_evaluations(instance))
        thinned(result).save(FOLDER / f"{name}.json.xz")
        print(name, flush=True)
