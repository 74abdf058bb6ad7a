"""Energy saving (Algorithm 5) for any instance. It never makes either objective worse."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dhpfsp.problem.instance import Instance
from dhpfsp.problem.schedule import Schedule
from dhpfsp.problem.solution import Solution
from dhpfsp.variants.decoding import decode
from dhpfsp.variants.evaluation import objectives


def slow_down(instance: Instance, solution: Solution) -> Solution:
    """Let every operation grow into the gap beside it, while no objective gets worse.

    Nobody can know what a function of your own will make of that. So with one, the slower
    solution is compared with the original, and the original is returned if it is better in either.

    >>> instance = Instance([[[2, 8], [2, 2]]], speeds=[1, 2], timing="no-wait")
    >>> slow_down(instance, Solution([0, 1], [0, 0], [[1, 1], [1, 1]])).speed_level.tolist()
    [[1, 1], [0, 1]]
    """
    schedule, level = decode(instance, solution), solution.speed_level.copy()
    for factory in range(instance.factories):
        _grow_forwards(instance, schedule, factory, level)
        if instance.timing == "no-wait":
            _grow_backwards(instance, schedule, factory, level)
    slower = solution.replace(speed_level=level)
    if instance.has_own_function and slower != solution:
        before, after = objectives(instance, [solution, slower])
        return slower if (after <= before).all() else solution
    return slower


def save_energy(instance: Instance, solutions: Sequence[Solution]) -> list[Solution]:
    """Apply `slow_down` to each solution."""
    return [slow_down(instance, solution) for solution in solutions]


def _grow_forwards(
    instance: Instance, schedule: Schedule, factory: int, level: NDArray[np.uint8]
) -> None:
    """Let each operation end later, but in time for its job and for its machine's next setup."""
    ticks, order, start, finish = (
        instance.ticks,
        schedule.orders[factory],
        schedule.start,
        schedule.finish,
    )
    end = schedule.ends[factory]
    # A timing of your own may need time between two machines, as for transport. The least gap that
    # any job has there is the best guess at it.
    lag = [0] * instance.machines
    for machine in range(1, instance.machines) if callable(instance.timing) and order else []:
        lag[machine] = max(0, min(start[job][machine] - finish[job][machine - 1] for job in order))

    following: list[int | None] = [None] * instance.machines
    for job in reversed(order):
        job_needed = finish[job][-1]
        if instance.objective == "makespan":
            job_needed = end
        elif instance.objective == "tardiness":
            job_needed = max(job_needed, ticks.due.item(job))
        for machine in reversed(range(instance.machines)):
            if instance.skips_zeros and finish[job][machine] == start[job][machine]:
                continue
            needed, after = job_needed, following[machine]
            if after is not None:
                setup = ticks.setup_time(factory, machine, job, after)
                needed = min(needed, start[after][machine] - setup)
            _grow(instance, factory, job, machine, level, needed - finish[job][machine])
            job_needed, following[machine] = start[job][machine] - lag[machine], job


def _grow_backwards(
    instance: Instance, schedule: Schedule, factory: int, level: NDArray[np.uint8]
) -> None:
    """A job that may not wait has no gaps inside it. But it can start earlier and run slower."""
    ticks, order = instance.ticks, schedule.orders[factory]
    for before, job in pairwise(order):
        gap = schedule.start[job][0] - ticks.release_date(job)
        for machine in range(instance.machines - 1):
            ready = schedule.finish[before][machine] + ticks.setup_time(
                factory, machine, before, job
            )
            # A longer operation here moves all of the job's earlier ones too.
            gap = min(gap, schedule.start[job][machine] - ready)
            gap -= _grow(instance, factory, job, machine, level, gap)


def _grow(
    instance: Instance, factory: int, job: int, machine: int, level: NDArray[np.uint8], gap: int
) -> int:
    """Lower one operation's level while it grows by at most `gap`. Return by how much it grew."""
    takes: list[int] = instance.ticks.duration[factory, job, machine].tolist()
    old = new = int(level[job, machine])
    while new > 0 and takes[new - 1] - takes[old] <= gap:
        new -= 1
    level[job, machine] = new
    return takes[new] - takes[old]
