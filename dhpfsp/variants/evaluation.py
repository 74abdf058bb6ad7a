"""Both objectives, for any instance."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dhpfsp.problem.energy import processing_energy
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.schedule import Schedule
from dhpfsp.problem.solution import Solution
from dhpfsp.variants import own
from dhpfsp.variants.criteria import flow_time, makespan, tardiness
from dhpfsp.variants.decoding import decode

_OBJECTIVES = {"makespan": makespan, "flow-time": flow_time, "tardiness": tardiness}


def first_objective(instance: Instance, completion: Sequence[int]) -> float:
    """Return the instance's objective in the user's units, given each job's completion in ticks."""
    ticks, ends = instance.ticks, np.array(completion, np.int64)
    if isinstance(instance.objective, str):
        total = int(_OBJECTIVES[instance.objective](ticks, ends))
        return _rounded(total, ticks.grain) / ticks.per_time
    times = np.array([_rounded(end, ticks.grain) / ticks.per_time for end in ends.tolist()])
    latest = float(times.max())
    return own.as_objective(instance, instance.objective(instance, times), latest)


def idle_energy(instance: Instance, schedule: Schedule) -> int:
    """Return the quanta used between operations, while waiting, blocked or being set up."""
    start, finish, total = schedule.start, schedule.finish, 0
    for factory, order in enumerate(schedule.orders):
        for machine in range(instance.machines):
            served = order
            if instance.skips_zeros:
                served = [job for job in order if finish[job][machine] > start[job][machine]]
            idle = sum(
                start[later][machine] - finish[earlier][machine]
                for earlier, later in pairwise(served)
            )
            total += int(idle * instance.ticks.idle_rate.item(factory, machine))
    return total


def objectives(instance: Instance, solutions: Sequence[Solution]) -> NDArray[np.float64]:
    """Return a row of (the instance's objective, total energy) for each solution.

    >>> instance = Instance([[[2, 8], [2, 4]]], [1], timing="no-wait", objective="flow-time")
    >>> objectives(instance, [Solution([0, 1], [0, 0], [[0, 0], [0, 0]])]).tolist()
    [[24.0, 38.0]]
    """
    ticks = instance.ticks
    rows = []
    for solution in solutions:
        schedule = decode(instance, solution)
        value = first_objective(instance, [finish[-1] for finish in schedule.finish])
        energy = processing_energy(instance, solution) + idle_energy(instance, schedule)
        rows.append((value, _rounded(energy, ticks.grain) / ticks.per_energy))
    return np.array(rows, dtype=np.float64).reshape(-1, 2)


def _rounded(count: int, grain: int) -> int:
    """Round to the nearest multiple of `grain`. That is 1 unless the timing is a function."""
    return max(0, count + grain // 2) // grain * grain
