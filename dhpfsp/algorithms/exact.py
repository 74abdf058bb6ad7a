"""The whole front of a small instance, by the ε-constraint method. Ours, not the paper's."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from dhpfsp.algorithms.run import Run
from dhpfsp.algorithms.sweep import search as sweep
from dhpfsp.exact.enumeration import batches, is_enumerable
from dhpfsp.exact.milp import Model, Steps, speed_choices
from dhpfsp.problem.population import Population
from dhpfsp.problem.solution import Solution

if TYPE_CHECKING:
    from dhpfsp.exact.highs import Answer

#: The most speed choices in a model that is started without a time limit, and with one.
MAX_CHOICES, MAX_TIMED_CHOICES = 1_000, 10_000


@dataclass(frozen=True)
class Settings:
    """The exact solver has no parameters."""


def exact(run: Run, settings: Settings) -> Iterator[Population]:
    """Find every Pareto-optimal point, and enter those that are proved in ``run.proved``."""
    _refuse_hopeless(run)
    if not Steps.of(run.instance).countable and is_enumerable(run.instance):
        yield from _try_all(run)
    else:
        yield from _tighten_deadline(run)


def _refuse_hopeless(run: Run) -> None:
    choices = speed_choices(run.instance)
    if choices > (MAX_CHOICES if run.time_limit is None else MAX_TIMED_CHOICES):
        timed = "set a time limit in seconds, or " if choices <= MAX_TIMED_CHOICES else ""
        raise ValueError(
            f"{run.instance.describe()}: too large for the exact solver, with {choices:,} speed "
            f"choices where it takes {MAX_CHOICES:,} ({MAX_TIMED_CHOICES:,} under a time limit); "
            f"{timed}use the sweep algorithm"
        )


def _tighten_deadline(run: Run) -> Iterator[Population]:
    """Take the least energy by a deadline, move the deadline before that schedule, and repeat.

    A point is proved once it is the cheapest by its deadline, and all that is faster costs more.
    """
    from dhpfsp.exact.highs import Highs  # Its processes and threads are slow to import.

    ticks, model = run.instance.ticks, Model(run.instance)
    deadline, all_sure = ticks.horizon, True
    candidate: tuple[float, float] | None = None
    with Highs() as highs:
        front = _first_front(run)
        yield front
        while not run.finished:
            left = None if run.time_limit is None else run.time_limit - run.elapsed
            answer = highs.solve(model.problem(deadline), left)
            makespan = energy = math.inf
            if answer.values is not None:
                # Not `run.evaluate`, which would drop what the solver found as time ran out.
                solutions = [model.solution(answer.values)]
                found = Population(solutions, run.ops.objectives(run.instance, solutions))
                run.charge(1)
                makespan, energy = found.objectives[0].tolist()
                front = run.prune(front + found)

            sure = _is_least(model, answer, deadline, (makespan, energy), front)
            if sure and candidate is not None and candidate[1] < energy:
                run.proved.add(candidate)
            candidate, all_sure = (makespan, energy) if sure else None, all_sure and sure
            yield front
            if answer.values is None or not answer.settled:
                # The solver's clock may be a moment ahead of the run's.
                late = left is not None and not answer.settled
                run.stopped_by = "done" if all_sure else "seconds" if late else "precision"
                return
            deadline = min(deadline, ticks.last_tick_by(makespan)) - round(model.steps.time)


def _is_least(
    model: Model, answer: "Answer", deadline: int, point: tuple[float, float], front: Population
) -> bool:
    """Say whether `point` surely has the least energy by the deadline; infinity means none is.

    The solver counts in floats, so it is believed only where exact evaluations bear it out.
    """
    ticks, (makespan, energy) = model.instance.ticks, point
    latest = deadline / ticks.per_time
    timely = front.objectives[front.objectives[:, 0] <= latest]
    if not (model.steps.countable and answer.settled) or (timely[:, 1] < energy).any():
        return False
    steps = energy * ticks.per_energy / model.steps.energy
    return answer.values is None or (makespan <= latest and steps < answer.bound + 0.9)


def _first_front(run: Run) -> Population:
    """Return something to give if the run is cut short: under a time limit, the sweep's front."""
    factories, jobs, machines, levels = run.instance.extent
    dealt = np.arange(jobs) % factories
    front = run.evaluate(
        [Solution(range(jobs), dealt, np.full((jobs, machines), v)) for v in (0, levels - 1)]
    )
    if run.time_limit is not None and run.evaluation_limit is None:
        search = Run(run.instance, run.ops, run.rng, time_limit=min(run.time_limit / 10, 0.5))
        front += deque(sweep.sweep(search, sweep.Settings()), maxlen=1)[0]
        run.charge(search.evaluations)
    return run.prune(front)


def _try_all(run: Run) -> Iterator[Population]:
    """Enumerate, for a tiny instance whose ticks are too fine for the solver to count."""
    front = Population()
    for batch in batches(run.instance):
        tried = run.evaluate(batch)
        front = run.prune(front + tried)
        yield front
        if len(tried) < len(batch):
            return
    run.proved.update((makespan, energy) for makespan, energy in front.objectives.tolist())
