import numpy as np

import dhpfsp
from dhpfsp.plot import plot_gantt


def transport(instance, factory, jobs, durations):
    start, free = np.zeros_like(durations), [0] * instance.machines
    for place in range(len(jobs)):
        arrives = 0
        for machine in range(instance.machines):
            start[place, machine] = max(arrives, free[machine])
            free[machine] = start[place, machine] + durations[place, machine]
            arrives = free[machine] + 12  # the journey to the next machine
    return start


if __name__ == "__main__":
    instance = dhpfsp.load("20_5_2", timing=transport)
    result = dhpfsp.solve(instance, seed=1, evaluations=5000)
    result.save("transport.json")
    plot_gantt(instance, result.pick()).figure.savefig("transport.png")
    study = {"algorithms": ["nsga2", "ig", "ccspea"], "runs": 5, "evaluations": 2000, "workers": 2}
    dhpfsp.experiment("comparison", "transport-study", instances=[instance], **study)
