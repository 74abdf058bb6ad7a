"""Where on the front each iteration of `ig` aims, and at what temperature.

Temperatures, ramps and weights are multiples of the `Scales`. They were tuned on a few of the
benchmark's and Taillard's instances, and depend on an instance only through its size.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from dhpfsp.algorithms.frontier import Frontier, at_level, energy_is_fixed
from dhpfsp.algorithms.iterated_greedy.aim import Aim, can_accelerate
from dhpfsp.algorithms.iterated_greedy.effort import (
    Effort,
    beam_widths,
    cycle,
    effort_for,
    ladder_rungs,
)
from dhpfsp.algorithms.iterated_greedy.scales import (
    Scales,
    energy_of_a_level,
    goal_at,
    position_of,
    scales_at,
)
from dhpfsp.algorithms.run import Run
from dhpfsp.problem.population import Population
from dhpfsp.problem.solution import Solution

#: The share of the budget that is spent when each phase ends. The walk has the rest.
FAST_END, SLOW_END, MIDDLE = 0.17, 0.24, 0.38
#: With one speed there is little to trade, and the first objective gets more of the budget.
FAST_END_AT_ONE_SPEED = 0.5

#: The first and last temperature of a cooling cycle, in the three phases that cool.
FAST_COOLING, SLOW_COOLING, MIDDLE_COOLING = (0.17, 0.035), (0.2, 0.03), (0.25, 0.05)
#: A factory with fewer jobs than this has few ways out of a local optimum, and is annealed hotter.
FEW_JOBS = 20
#: A cycle at the fast end takes at most this many evaluations times the cube of the jobs.
CYCLE_LENGTH = 1000
#: An iteration changes many jobs, so its outcome is accepted this much hotter than a single move.
ACCEPTANCE_FACTOR = 20
#: The moves for each job in one iteration: while speeds stay as they are, and while they change.
MOVES, MOVES_ON_THE_WALK = 10, 0.2
#: With several factories, time before the goal counts this much for each job that a factory has,
#: up to 1. A factory that ends early can then take in a job from one that ends late.
EARLY_TIME_WEIGHT = 0.04

#: Jobs are placed with energy weighted this much above the exchange rate, and with a penalty that
#: sets in over this ramp. A job can then move to a cheaper factory, and speeds restore the balance.
ENERGY_FIRST, RAMP = 2.5, 10
#: Speeds are adjusted with these small weights, so the goal is nearly a hard constraint.
SPEED_ENERGY_WEIGHT, SPEED_OBJECTIVE_WEIGHT = 0.3, 0.1
#: The temperatures on the walk. That of speeds is a multiple of the energy of one level.
WALK_TEMPERATURE, SPEED_TEMPERATURE = 0.08, 0.4
#: The walk has this many legs. Each starts from the archive, and measures the scales again.
LEGS = 40
#: Speeds fit the order that they were adjusted for, so only this share of the walk destroys it.
DESTROYING_SHARE = 0.1
#: With a handful of jobs the best order changes from point to point, and a guess finds it. The
#: chance that an iteration starts from one is this number over the square of the jobs.
GUESSING = 8
#: Beyond this position on the front, idle energy matters enough to be computed exactly at times.
IDLING_POSITION = 0.9
#: In a factory with no more operations than this, exact idle energy is cheap enough for every leg.
FEW_OPERATIONS = 30
#: The solutions in a speed ladder, which gives a first front for one evaluation each.
RUNGS = 33


@dataclass(frozen=True)
class Iteration:
    """What one pass through the loop of `ig` is to do."""

    #: A solution to start from, in place of the current one.
    restart: Solution | None
    #: The number of jobs to take out.
    destruction: int
    aim: Aim
    effort: Effort
    #: The aim for adjusting speeds. Without one they stay as they are.
    speed_aim: Aim | None = None
    #: Without one, every outcome is accepted.
    acceptance_temperature: float | None = None


@dataclass
class Phases:
    """Plans the iterations of a run: both ends of the front, its middle, and a walk along it."""

    run: Run
    front: Frontier
    destruction_size: int
    temperature_factor: float

    def start(self) -> Population:
        """Record the orders of two dispatching rules at top speed, and return a first solution."""
        instance, ticks = self.run.instance, self.run.instance.ticks
        factory = self.run.ops.assignment_by_regret(instance)
        work = instance.processing_times[factory, np.arange(instance.jobs)].sum(axis=1)
        top = np.full((instance.jobs, instance.machines), instance.levels - 1, np.uint8)
        earliest_date, shortest_time = (
            np.lexsort((work, ticks.due + ticks.release)),
            work.argsort(kind="stable"),
        )
        for order in (earliest_date, shortest_time):
            self.front.record(Solution(order, factory, top))
        return self.front.members.take([0])

    def __iter__(self) -> Iterator[Iteration]:
        instance = self.run.instance
        if instance.objective == "flow-time" and can_accelerate(instance):
            self.build_by_beam_search()
        if energy_is_fixed(instance):
            yield from self.fast_end(until=1)
            return
        self.climb_ladder(min(instance.levels, RUNGS))
        later = 0.0 if instance.levels > 1 else FAST_END_AT_ONE_SPEED - FAST_END
        yield from self.fast_end(until=FAST_END + later)
        self.climb_ladder(RUNGS)
        yield from self.slow_end(until=SLOW_END + later)
        yield from self.middle_and_walk(middle_until=MIDDLE + later)

    def build_by_beam_search(self) -> None:
        """Record orders from ever wider beams."""
        start = self.front.best_by(-math.inf)
        for width in beam_widths(self.run, start):
            self.front.record(self.run.ops.beam_search(self.run.instance, start, width))

    def climb_ladder(self, rungs: int) -> None:
        """Record the best order so far at speeds from the lowest to the top."""
        run = self.run
        if run.instance.levels > 1 and not run.finished:
            copies = [self.front.best_by(-math.inf)] * ladder_rungs(run.instance, rungs)
            for rung in run.ops.speed_ladder(run.instance, copies):
                self.front.record(rung)

    def fast_end(self, until: float) -> Iterator[Iteration]:
        """Minimise the first objective alone, in one cooling cycle after another."""
        run, front, instance = self.run, self.front, self.run.instance
        jobs = instance.jobs / instance.factories
        hotter = max(1, min(FEW_JOBS / jobs, 1 / FAST_COOLING[0]))
        # A short first cycle soon gives a good solution, and with it truer scales.
        end = run.spent + (until - run.spent) / LEGS
        while run.spent < until:
            start = front.best_by(-math.inf)
            top = front.record(at_level(start, instance.levels - 1))
            # Top speed is best, unless a function of the user's charges for being early.
            keep_top = len(top) > 0 and top.objectives[0, 0] <= front.shortest
            start = top.solutions[0] if keep_top else start
            unit = hotter * scales_at(run, front, 0, start).objective
            restart: Solution | None = start
            for progress in cycle(run, end, length=CYCLE_LENGTH * instance.jobs**3):
                if instance.objective == "tardiness" and front.shortest == 0:
                    return
                aim = Aim(temperature=unit * _falling(FAST_COOLING, progress))
                if instance.objective == "makespan" and instance.factories > 1:
                    goal = front.shortest - 1 / instance.ticks.per_time
                    aim = Aim(min(1, EARLY_TIME_WEIGHT * jobs), 0, goal, 0, aim.temperature)
                yield self.iteration(restart, aim, speed_aim=None if keep_top else aim)
                restart = None
            end = until

    def slow_end(self, until: float) -> Iterator[Iteration]:
        """Minimise energy alone: first by the estimate of idle energy, and then exactly."""
        run, front = self.run, self.front
        halfway = (run.spent + until) / 2
        for end, exact in ((halfway, False), (until, bool(run.instance.idle_power.any()))):
            restart: Solution | None = front.best_by(math.inf)
            least = front.members.objectives[:, 1].min().item()
            unit = least / (run.instance.jobs * run.instance.machines)
            speed_aim = Aim(objective_weight=0, energy_weight=1, exact=exact)
            for progress in cycle(run, end, exact):
                aim = replace(speed_aim, temperature=unit * _falling(SLOW_COOLING, progress))
                yield self.iteration(restart, aim, speed_aim)
                restart = None

    def middle_and_walk(self, middle_until: float) -> Iterator[Iteration]:
        """Anneal the order and the factories at one middle speed, then walk on from there."""
        run, front, instance = self.run, self.front, self.run.instance
        found = front.record(at_level(front.best_by(-math.inf), (instance.levels - 1) // 2))
        if not found:
            return
        goal, restart = found.objectives.item(0, 0), found.solutions[0]
        position = position_of(front, goal)
        scales = scales_at(run, front, position, restart)
        for number, progress in enumerate(cycle(run, middle_until)):
            aim = _trade_off(scales, goal, _falling(MIDDLE_COOLING, progress), exact=False)
            yield self.iteration(None if number else restart, aim, speed_aim=None)
        yield from self.walk(position)

    def walk(self, origin: float) -> Iterator[Iteration]:
        """Move the goal to the fast end, then to the slow end, and back to where it began."""
        run, front, instance = self.run, self.front, self.run.instance
        began, leg, level = run.spent, 0, energy_of_a_level(run)
        small = instance.jobs * instance.machines <= FEW_OPERATIONS * instance.factories

        def position() -> float:
            travelled = 2 * (run.spent - began) / (1 - began)
            return abs((origin - travelled + 1) % 2 - 1)

        while not run.finished:
            nearest = front.best_by(goal_at(front, position()))
            scales, restart = scales_at(run, front, position(), nearest), nearest if leg else None
            idling = leg % 2 == 1 and (position() > IDLING_POSITION or instance.levels == 1)
            exact = (small or idling) and bool(instance.idle_power.any())
            weight = SPEED_ENERGY_WEIGHT * scales.exchange_rate
            temperature = SPEED_TEMPERATURE * weight * level
            for _ in cycle(run, min(1, run.spent + (1 - began) / LEGS), exact):
                goal = goal_at(front, position())
                if run.ops.uniform(run.rng) < GUESSING / instance.jobs**2:
                    restart = self.guess(goal)
                aim = _trade_off(scales, goal, WALK_TEMPERATURE, exact)
                speed_aim = Aim(SPEED_OBJECTIVE_WEIGHT, weight, goal, 0, temperature, exact=exact)
                yield self.iteration(restart, aim, speed_aim, walking=True)
                restart = None
            leg += 1

    def guess(self, goal: float) -> Solution:
        """Return a mutant or a neighbour of the archive's member on either side of the goal."""
        run, front = self.run, self.front
        member = front.first_after(goal) if run.ops.below(run.rng, 2) else front.best_by(goal)
        if run.ops.below(run.rng, 2):
            return run.ops.mutate(run.instance, [member], 1.0, run.rng)[0]
        return run.ops.neighbours(run.instance, [member], run.rng)[0]

    def iteration(
        self, restart: Solution | None, aim: Aim, speed_aim: Aim | None, walking: bool = False
    ) -> Iteration:
        """Fit the aims to the effort that can be afforded, and draw the size of the destruction."""
        run, factor = self.run, self.temperature_factor
        effort = effort_for(run, MOVES_ON_THE_WALK if walking else MOVES, aim.exact)
        aim = replace(aim, reach=effort.reach, temperature=factor * aim.temperature)
        if speed_aim is not None and run.instance.levels > 1:
            temperature = factor * speed_aim.temperature
            speed_aim = replace(speed_aim, reach=effort.stretch, temperature=temperature)
        else:
            speed_aim = None

        destruction = 1 + run.ops.below(run.rng, min(self.destruction_size, effort.destruction))
        if not walking:
            acceptance = ACCEPTANCE_FACTOR * aim.temperature
            return Iteration(restart, destruction, aim, effort, speed_aim, acceptance)
        # The current solution was made for the last goal, so the new one always takes its place.
        destroys = run.ops.uniform(run.rng) < DESTROYING_SHARE
        return Iteration(restart, destruction if destroys else 0, aim, effort, speed_aim)


def _trade_off(scales: Scales, goal: float, temperature: float, exact: bool) -> Aim:
    weight = ENERGY_FIRST * scales.exchange_rate
    unit = scales.objective + weight * scales.energy
    return Aim(1, weight, goal, RAMP * scales.objective, temperature * unit, exact=exact)


def _falling(cooling: tuple[float, float], progress: float) -> float:
    first, last = cooling
    return float(first * (last / first) ** progress)
