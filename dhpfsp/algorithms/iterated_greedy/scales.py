"""The sizes that make temperatures and weights suit any instance and any objective."""

import math
from dataclasses import dataclass

import numpy as np

from dhpfsp.algorithms.frontier import Frontier
from dhpfsp.algorithms.run import Run
from dhpfsp.problem.solution import Solution

#: Goals are spaced by this power, so they lie closer at the fast end, where energy is steep.
SPACING = 1.5
#: The slope of the front is measured over this share of its length on each side.
SLOPE_SPAN = 0.15
#: A typical move delays this share of the jobs that count in a factory.
DELAYED_SHARE = 0.25


@dataclass(frozen=True)
class Scales:
    """What a move typically changes near one point of the front, in the user's units."""

    #: The change in the first objective when some jobs are delayed by one mean operation.
    objective: float
    #: The energy of a mean operation.
    energy: float
    #: How much of the first objective one unit of energy buys. It is the front's slope, inverted.
    exchange_rate: float


def goal_at(front: Frontier, position: float) -> float:
    """Return the goal at a position on the front, from 0 at the fast end to 1 at the slow end."""
    share = max(0.0, min(position, 1.0)) ** SPACING
    return float(front.shortest + share * (front.longest - front.shortest))


def position_of(front: Frontier, goal: float) -> float:
    """Do the reverse of `goal_at`."""
    share = (goal - front.shortest) / (front.longest - front.shortest or 1)
    return float(max(0.0, min(share, 1.0)) ** (1 / SPACING))


def scales_at(run: Run, front: Frontier, position: float, solution: Solution) -> Scales:
    """Measure the scales at a position on the front, given a solution from near there."""
    instance, points = run.instance, front.members.objectives
    points = points[points[:, 0].argsort()]
    low, high = goal_at(front, position - SLOPE_SPAN), goal_at(front, position + SLOPE_SPAN)
    more, less = np.interp([low, high], points[:, 0], points[:, 1]).tolist()
    energy = (more + less) / 2 / (instance.jobs * instance.machines)
    objective = _typical_change(run, solution, goal_at(front, position))
    if more <= less:  # the front is a single point so far
        return Scales(objective, energy, (objective or 1) / (energy or 1))
    # The steps weigh the end of every factory, and all of those must move for the makespan to move.
    ends = instance.factories if instance.objective == "makespan" else 1
    return Scales(objective, energy, ends * (high - low) / (more - less))


def energy_of_a_level(run: Run) -> float:
    """Return the energy that one speed level adds to a mean operation."""
    instance = run.instance
    at_speed_one = instance.processing_times.mean(axis=1) * instance.processing_power
    between_levels = (instance.speeds[-1] - instance.speeds[0]) / max(1, instance.levels - 1)
    return float(at_speed_one.mean() * between_levels)


def _typical_change(run: Run, solution: Solution, objective: float) -> float:
    instance, ticks = run.instance, run.instance.ticks
    times = instance.processing_times[solution.factory, np.arange(instance.jobs)]
    duration = float((times / np.asarray(instance.speeds)[solution.speed_level]).mean())
    if instance.objective == "makespan" or duration == 0:
        return duration
    if isinstance(instance.objective, str):
        # If k jobs of each factory count, and each is one duration later than the one before, then
        # they add up to k² / 2 durations. That tells k.
        counting = math.sqrt(2 * max(0.0, objective) / (instance.factories * duration))
        return duration * max(1, DELAYED_SHARE * min(counting, instance.jobs / instance.factories))

    # Nothing is known of a function of the user's, so delay all jobs and see what it says.
    ends = [finish[-1] for finish in run.ops.decode(instance, solution).finish]
    delayed = [end + round(duration * ticks.per_time) for end in ends]
    change = run.ops.first_objective(instance, delayed) - run.ops.first_objective(instance, ends)
    return DELAYED_SHARE * abs(change) / instance.factories
