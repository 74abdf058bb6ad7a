"""Measure how close the searches and the bound come to proved fronts, for docs/beyond/exact.md.

The proved fronts are stored with the results and used again, as they take most of the time.
"""

import argparse
import os

import numpy as np

import dhpfsp
from dhpfsp.io.benchmarks.taillard import SEEDS, flow_shop
from tests.benchmarks.gaps import BEYOND, gaps_to_bound, least_energy, load_rows, save_rows

STORE = BEYOND / "true-fronts.json"
#: Jobs, machines, factories and speeds.
SIZES = [(3, 2, 2, 5), (3, 5, 1, 2), (5, 3, 2, 2)]
REPEATS = 3


def instances():
    """Yield random instances from Taillard's generator, with his first seeds."""
    for jobs, machines, factories, levels in SIZES:
        for repeat in range(REPEATS):
            seeds = SEEDS[20, 5][repeat * factories :][:factories]
            times = [flow_shop(jobs, machines, seed) for seed in seeds]
            yield dhpfsp.Instance(times, speeds=range(1, levels + 1)), repeat


def prove(instance):
    # Processor time, with that of the solver's process.
    started = sum(os.times()[:4])
    result = dhpfsp.solve(instance, "exact")
    if result.stopped_by != "done":
        raise RuntimeError(f"the front of {instance} is not proved")
    ticks = instance.ticks
    whole = np.rint(result.front * [ticks.per_time, ticks.per_energy]).astype(int)
    return {"seconds": round(sum(os.times()[:4]) - started, 1), "ticks_and_quanta": whole.tolist()}


def closeness(front, true):
    """Compare a front with the true one: points found, and excess energy at 50 even deadlines."""
    deadlines = np.linspace(true[0, 0], true[-1, 0], 50)
    met = deadlines[deadlines >= front[0, 0]]
    return {
        "found": len(set(map(tuple, front.tolist())) & set(map(tuple, true.tolist()))) / len(true),
        "excess": float(np.mean(least_energy(front, met) / least_energy(true, met) - 1)),
        "missed": 1 - len(met) / len(deadlines),
    }


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.benchmarks.true_fronts", description=__doc__
    )
    parser.add_argument("--prove", action="store_true", help="solve the MILPs afresh too")
    parser.add_argument("--algorithms", nargs="*", default=["sweep", "ccspea"])
    arguments = parser.parse_args()

    rows = {} if arguments.prove else load_rows(STORE)
    for instance, repeat in instances():
        name = f"{instance.name}, {instance.levels} speeds, number {repeat + 1}"
        proof = rows[name]["proof"] if name in rows else prove(instance)
        scale = [instance.ticks.per_time, instance.ticks.per_energy]
        true = np.array(proof["ticks_and_quanta"]) / scale
        row = {"size": instance.describe(), "bound": np.mean(gaps_to_bound(instance, true))}
        for algorithm in arguments.algorithms:
            row[algorithm] = closeness(dhpfsp.solve(instance, algorithm, seed=1).front, true)
        print(name, len(true), "points", proof["seconds"], "s", row, flush=True)
        rows[name] = row | {"proof": proof}
        save_rows(STORE, rows)


if __name__ == "__main__":
    main()
