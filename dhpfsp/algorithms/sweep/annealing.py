"""Annealing under the soft makespan: the least energy by a deadline.

`softness` is given as a share of the mean duration, and `heat` as a share of what an operation
costs, so that the same values suit every instance.
"""

import math
from collections.abc import Sequence

from numpy.random import PCG64

from dhpfsp import checks
from dhpfsp.algorithms.sweep.plan import Plan
from dhpfsp.algorithms.sweep.reinsertion import Reinsertion
from dhpfsp.algorithms.sweep.soft_line import RANGE, SoftLine
from dhpfsp.operators.draws import below
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution

#: A factory's price changes by this share of its lateness in each round.
PRICE_STEP = 0.5
#: The range of a price, as a multiple of the usual: the energy used, for each tick allowed.
LEAST_PRICE, GREATEST_PRICE = 0.01, 30.0
#: Speeds are tuned this much hotter than jobs are moved, lest they fit one order too closely.
SPEED_HEAT = 1.5


def anneal(
    instance: Instance,
    solution: Solution,
    deadline: float,
    prices: Sequence[float],
    softness: float,
    heat: float,
    rounds: int,
    moves: int,
    rng: PCG64,
) -> tuple[Solution, list[float]]:
    """Lower energy plus priced time, while the prices steer each factory's end to the deadline.

    A round tunes all speeds, corrects each factory's price, and reinserts `moves` random jobs.
    Returns where the search stands, which may be a little late, and the prices to go on with.
    They are multiples of the usual price, so start from 1 for each factory.
    """
    plan = Plan(instance, solution)
    limit = float(max(instance.ticks.last_tick_by(checks.number("deadline", deadline, 0)), 1))
    softness, heat = checks.number("softness", softness, 0, 10), checks.number("heat", heat, 0, 10)
    rounds, moves = checks.steps("rounds", rounds), checks.steps("moves", moves)
    factories = range(instance.factories)

    ends, energies = zip(*(plan.measure(factory) for factory in factories), strict=True)
    usual = max(sum(energies), 1) / (instance.factories * limit)
    softness = max(softness * plan.mean_duration(), max(limit, *ends) / RANGE)
    lines = [SoftLine(plan, factory, softness, reach=limit) for factory in factories]
    for line, price in zip(lines, prices, strict=True):
        line.price = usual * checks.number("a price", price, 1e-9, 1e30)
    per_operation = max(sum(energies), 1) / (instance.jobs * instance.machines)

    for _ in range(rounds):
        # Where time is dear, so is every move. The temperature follows part of the way.
        mean_price = 0.0
        for line in lines:
            mean_price += line.price / instance.factories
        temperature = heat * per_operation * math.sqrt(mean_price / usual)

        for line in lines:
            line.tune_all(SPEED_HEAT * temperature, rng)
            end, _ = plan.measure(line.factory)
            line.aim = line.length - end + limit
            price = line.price * (1 + PRICE_STEP * min(end / limit - 1, 0.3))
            # Even with time to spare, a longer factory idles for longer.
            floor = max(plan.rebate(line.factory, 0, first=True, last=True), LEAST_PRICE * usual)
            line.price = max(floor, min(price, GREATEST_PRICE * usual))

        for _ in range(moves):
            Reinsertion(lines, temperature, rng, tuning=True).move(below(rng, instance.jobs))
    return plan.solution(), [line.price / usual for line in lines]
