"""The stages of the sweep. Each runs until the share `until` of the budget is spent.

A stage is a generator that yields after each compiled call, so that a run can be watched and
stopped. Its numbers were tuned on the benchmark, and depend on an instance only through its size.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, takewhile

from dhpfsp.algorithms.frontier import Frontier, at_level
from dhpfsp.algorithms.run import Run
from dhpfsp.algorithms.sweep.pacing import capacity, cycle, cycles, is_open, pay
from dhpfsp.problem.solution import Solution

Stage = Iterator[None]

# The evaluations that a step counts for: about the passes over all operations that it makes.
REINSERTION, TUNING, REBUILDING, SETTLING, FITTING = 3, 3, 18, 1, 50
MOVES_IN_A_ROUND = 8
ROUND = TUNING + MOVES_IN_A_ROUND * REINSERTION

#: The deadlines on the walk, and those that are fitted afterwards. A rich budget does more.
VISITS, FITS = 32, 800
#: The softness and heat through which speeds are frozen before they are fitted.
FREEZING = ((0.2, 0.06), (0.13, 0.04), (0.09, 0.03), (0.055, 0.02), (0.03, 0.01))


def shorten(run: Run, front: Frontier, until: float, enough: float = -1) -> Stage:
    """The fast end: at top speed, seek the least makespan, or one that is `enough`."""
    # The annealing is at its best in long factories, and iterated greedy in short ones.
    share = min(0.8, 0.04 * run.instance.jobs / run.instance.factories)
    switch = run.spent + share * (until - run.spent)
    if front.shortest > enough:
        steps = chain(_race(run, front, switch), _rebuild(run, front, until))
        yield from takewhile(lambda _: front.shortest > enough, steps)


def walk(run: Run, front: Frontier, until: float, deadline: float | None) -> Stage:
    """Anneal at one deadline after another, to each end of the front and back, twice over.

    Given a `deadline`, anneal at that one again and again.
    """
    instance, fastest = run.instance, front.best_by(0)
    front.record(at_level(fastest, 0))
    least, most = front.shortest, 1.08 * front.longest
    middling = at_level(fastest, (instance.levels - 1) // 2)
    walker = Walker(run, front, middling, prices=[1.0] * instance.factories)
    if deadline is not None:
        while is_open(run, until, ROUND):
            yield from walker.visit(deadline, until, softness=0.7, heat=0.35)
        return

    warm = run.spent + (until - run.spent) / 5
    yield from walker.visit(_between(least, most, 0.5), warm, softness=0.7, heat=0.35)
    span = (until - warm) / VISITS
    while is_open(run, until, ROUND):
        progress = max(0.0, (run.spent - warm) / (until - warm))
        stop = _between(least, most, _zigzag(0.5 + 4 * progress))
        # The more moves a visit has for each job, the more heat it can recover from, and the less
        # it needs a very soft makespan to guide it.
        moves = max(1.0, capacity(run) * span / REINSERTION / instance.jobs)
        softness, heat = max(0.2, 0.6 * moves**-0.24), min(0.4, max(0.08, 0.06 * moves**0.3))
        yield from walker.visit(stop, min(until, run.spent + span), softness, heat)


def economise(run: Run, front: Frontier, until: float, deadline: float | None) -> Stage:
    """The slow end: seek the least energy of all, then the least by ever earlier deadlines.

    Given a `deadline`, seek the least by that one.
    """
    if deadline is not None:
        while is_open(run, until, SETTLING):
            yield from _settle(run, front, front.best_by(deadline), deadline, until, heat=0.15)
        return

    switch = run.spent + 0.4 * (until - run.spent)
    while is_open(run, switch, SETTLING):
        slowest = at_level(front.best_by(math.inf), 0)
        yield from _settle(run, front, slowest, math.inf, switch, heat=0.2)

    least, most = min(slow_from(run, front), front.longest), front.longest
    while is_open(run, until, SETTLING):
        stop = _between(most, least, min(1.0, (run.spent - switch) / (until - switch)))
        end = min(until, run.spent + (until - switch) / 12)
        yield from _settle(run, front, front.best_by(stop), stop, end, heat=0.08)


def fill(run: Run, front: Frontier, until: float, deadline: float | None) -> Stage:
    """Fit speeds to many deadlines, each from its neighbour: down the front, then up again.

    Given a `deadline`, fit the best schedule for that one again and again.
    """
    instance, began, least, most = run.instance, run.spent, front.shortest, front.longest
    _fit(run, front, front.best_by(0), least, rounds=4)
    while is_open(run, until, FITTING):
        progress = min(1.0, (run.spent - began) / (until - began))
        stop = _between(least, most, _zigzag(1 + 2 * progress)) if deadline is None else deadline
        descending = deadline is None and progress < 0.5
        origin = front.first_after(stop) if descending else front.best_by(stop)
        # With a handful of jobs the best order changes from point to point, and a guess finds it.
        if run.ops.uniform(run.rng) < min(0.7, 16 / instance.jobs**2):
            [origin] = run.ops.neighbours(instance, [origin], run.rng)
        rounds = capacity(run) * (until - began) / FITS / FITTING
        _fit(run, front, origin, stop, min(rounds, instance.jobs * instance.machines / 4))
        yield


def slow_from(run: Run, front: Frontier) -> float:
    """Return the deadline from which nearly everything can run at the lowest speed."""
    return 0.95 * front.shortest * run.instance.speeds[-1] / run.instance.speeds[0]


@dataclass
class Walker:
    """The solution that is annealed, with its factories' prices of time."""

    run: Run
    front: Frontier
    solution: Solution
    prices: list[float]

    def visit(self, deadline: float, until: float, softness: float, heat: float) -> Stage:
        """Cool from this softness and heat, then freeze a copy and fit it to the deadline."""
        run, instance, anneal = self.run, self.run.instance, self.run.ops.anneal
        sharpest, operations = min(0.25, 0.6 * softness), instance.jobs * instance.machines
        for progress, rounds in cycle(run, until, ROUND, 10 * instance.jobs**2):
            climate = _falling(softness, sharpest, progress), _falling(heat, 0.08, progress)
            effort = rounds, MOVES_IN_A_ROUND
            self.solution, self.prices = anneal(
                instance, self.solution, deadline, self.prices, *climate, *effort, run.rng
            )
            yield

        frozen, prices = self.solution, self.prices
        for climate in FREEZING:
            if rounds := pay(run, 8, TUNING):
                frozen, prices = anneal(
                    instance, frozen, deadline, prices, *climate, rounds, 0, run.rng
                )
        _fit(run, self.front, frozen, deadline, rounds=max(3, min(50, 5000 / operations)))
        yield


def _race(run: Run, front: Frontier, until: float) -> Stage:
    instance, race = run.instance, run.ops.race
    current, prices = at_level(front.best_by(0), instance.levels - 1), [1.0] * instance.factories
    # With few jobs there are many cycles, and heat lets each end in another valley. With many, the
    # little disorder that heat leaves at each job adds up, so a cycle must end cold.
    hottest = min(0.3, max(0.15, 6 / instance.jobs))
    coldest = min(0.1, max(0.02, 40 / instance.jobs**2))
    for progress, moves in cycles(run, until, REINSERTION, 50 * instance.jobs**2):
        climate = _falling(0.2, 0.07, progress), _falling(hottest, coldest, progress)
        current, prices, best = race(instance, current, prices, *climate, moves, run.rng)
        front.record(best)
        yield


def _rebuild(run: Run, front: Frontier, until: float) -> Stage:
    current = at_level(front.best_by(0), run.instance.levels - 1)
    # Enough heat to wander far would undo the annealing's work on all but a small instance.
    hottest = min(1.0, max(0.1, 500 / run.instance.jobs**2))
    for progress, rounds in cycles(run, until, REBUILDING, 25 * run.instance.jobs**2):
        aim = front.shortest, _falling(hottest, max(0.07, 0.3 * hottest), progress)
        current, best = run.ops.rebuild(run.instance, current, *aim, rounds, run.rng)
        front.record(best)
        yield


def _settle(
    run: Run, front: Frontier, current: Solution, deadline: float, until: float, heat: float
) -> Stage:
    for progress, moves in cycle(run, until, SETTLING, 300 * run.instance.jobs**2):
        aim = deadline, _falling(heat, 0.02, progress)
        current, best = run.ops.settle(run.instance, current, *aim, moves, run.rng)
        front.record(best)
        yield


def _fit(run: Run, front: Frontier, solution: Solution, deadline: float, rounds: float) -> None:
    # The time to reach a distant deadline grows with the jobs and the square of the machines. On a
    # huge instance it would be seconds, so there a fit goes only part of the way.
    stride = 5e5 / (run.instance.jobs * run.instance.machines**2)
    if stride < 0.8:
        makespan = run.evaluate([solution]).objectives[:, 0].max(initial=0)
        deadline = max(deadline, (1 - stride) * makespan)
    if paid := pay(run, rounds, FITTING):
        front.record(run.ops.fit_deadline(run.instance, solution, deadline, paid, run.rng))


def _falling(first: float, last: float, progress: float) -> float:
    return float(first * (last / first) ** progress)


def _between(least: float, most: float, share: float) -> float:
    """Space deadlines by their square roots: closer at the fast end, where energy is steep."""
    return (math.sqrt(least) + share * (math.sqrt(most) - math.sqrt(least))) ** 2


def _zigzag(distance: float) -> float:
    """Go from 0 up to 1, down to 0, and so on."""
    return 1 - abs(distance % 2 - 1)
