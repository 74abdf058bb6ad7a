"""The moves N2 to N5 for any instance.

They are the paper's moves, aimed at the operations that drive the instance's objective. Under flow
time or tardiness those can lie in several factories. A move then first draws one of the
operations, and works within that operation's factory.
"""

from collections.abc import Sequence

from numpy.random import PCG64

from dhpfsp.operators.draws import below, other_than
from dhpfsp.operators.mutation import swap_jobs
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution
from dhpfsp.variants.critical_path import critical_operations


def swap_critical_jobs(instance: Instance, solution: Solution, rng: PCG64) -> Solution:
    """N2: let two critical jobs swap places."""
    sequence, earlier, later = _two_critical_jobs(instance, solution, rng)
    sequence[earlier], sequence[later] = sequence[later], sequence[earlier]
    return solution.replace(sequence=sequence)


def insert_critical_job(instance: Instance, solution: Solution, rng: PCG64) -> Solution:
    """N3: take two critical jobs, and put the later one just before the earlier."""
    sequence, earlier, later = _two_critical_jobs(instance, solution, rng)
    sequence.insert(earlier, sequence.pop(later))
    return solution.replace(sequence=sequence)


def speed_up_critical_operation(instance: Instance, solution: Solution, rng: PCG64) -> Solution:
    """N4: raise one critical operation that is below top speed by one level."""
    level = solution.speed_level.copy()
    slow = [op for op in _path(instance, solution, rng) if level[op] < instance.levels - 1]
    if slow:
        level[slow[below(rng, len(slow))]] += 1
    return solution.replace(speed_level=level)


def move_critical_job(instance: Instance, solution: Solution, rng: PCG64) -> Solution:
    """N5: send a critical job to another factory."""
    path, factory = _path(instance, solution, rng), solution.factory.tolist()
    if path and instance.factories > 1:
        job, _ = path[below(rng, len(path))]
        factory[job] = other_than(rng, instance.factories, factory[job])
    return solution.replace(factory=factory)


def neighbours(instance: Instance, solutions: Sequence[Solution], rng: PCG64) -> list[Solution]:
    """Make one neighbour of each solution, by one of the five moves, drawn at random."""
    n2, n3 = swap_critical_jobs, insert_critical_job
    moves = swap_jobs, n2, n3, speed_up_critical_operation, move_critical_job
    return [moves[below(rng, len(moves))](instance, solution, rng) for solution in solutions]


def _path(instance: Instance, solution: Solution, rng: PCG64) -> list[tuple[int, int]]:
    """Return the critical operations of one factory. One with more of them is drawn more often."""
    critical, factory = critical_operations(instance, solution), solution.factory.tolist()
    if len({factory[job] for job, _ in critical}) < 2:
        return critical
    drawn, _ = critical[below(rng, len(critical))]
    return [(job, machine) for job, machine in critical if factory[job] == factory[drawn]]


def _two_critical_jobs(
    instance: Instance, solution: Solution, rng: PCG64
) -> tuple[list[int], int, int]:
    """Return the sequence and two places in it. With nothing to choose from, they are the same."""
    sequence, jobs = solution.sequence.tolist(), [job for job, _ in _path(instance, solution, rng)]
    if len(set(jobs)) < 2:
        return sequence, 0, 0
    first = jobs[below(rng, len(jobs))]
    others = [job for job in jobs if job != first]
    places = sequence.index(first), sequence.index(others[below(rng, len(others))])
    return sequence, min(places), max(places)
