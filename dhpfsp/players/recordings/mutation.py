"""The player for mutation."""

from collections.abc import Iterator

from numpy.random import PCG64

from dhpfsp.operators.mutation import change_speed, move_job, mutate, swap_jobs
from dhpfsp.players.inputs import instance_and_solution, stream
from dhpfsp.players.pictures.genes import genes
from dhpfsp.players.player import Player
from dhpfsp.players.step import Step
from dhpfsp.players.tracing import statement, watch
from dhpfsp.players.words import listed, named, number, operation, own_names
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution


def mutation(
    instance: Instance | None = None, solution: Solution | None = None, *, seed: int | None = None
) -> Player:
    """Step through the three mutations. `seed` makes the draws, and a `solution` if need be."""
    instance, solution = instance_and_solution(instance, solution, seed)
    steps = list(_steps(instance, solution, stream(seed, default=2)))
    return Player("Mutation", "Violet marks the genes that change." + own_names(instance), steps)


def _steps(instance: Instance, solution: Solution, rng: PCG64) -> Iterator[Step]:
    deciding, closing = statement(mutate, "< rate"), statement(mutate, "return ")
    swapping, moving, changing = (
        statement(swap_jobs, "sequence[there] = "),
        statement(move_job, "= other_than("),
        statement(change_speed, "= other_than("),
    )
    with watch(deciding, swapping, moving, changing, closing) as trace:
        mutate(instance, [solution], 1, rng)
    mutant = solution
    changed: list[tuple[object, ...]] = []
    for moment in trace:
        marked: list[tuple[object, ...]] = []
        if moment.statement == deciding:
            why = (
                "One random draw decides whether an offspring mutates. Here the mutation rate is "
                "1, so it does. It then gets one small change in each of its three parts."
            )
        elif moment.statement == swapping:
            jobs = moment.sequence[moment.there], moment.sequence[moment.here]
            mutant, marked = mutant.replace(sequence=moment.sequence), [("JS", j) for j in jobs]
            why = (
                f"The places {moment.here + 1} and {moment.there + 1} of the sequence are drawn, "
                f"so {listed(named('J', jobs))} swap."
            )
        elif moment.statement == moving:
            mutant, marked = mutant.replace(factory=moment.factory), [("FA", moment.job)]
            why = (
                f"J{moment.job + 1} is drawn, and then one of the other factories. The job moves "
                f"to F{moment.factory[moment.job] + 1}."
            )
        elif moment.statement == changing:
            here = moment.job, moment.machine
            mutant, marked = mutant.replace(speed_level=moment.level), [("SS", *here)]
            speed = number(instance.speeds[mutant.speed_level[here]])
            why = f"{operation(*here)} is drawn, and then one of the other speeds: {speed}."
        else:
            marked = changed
            why = (
                "Crossover can only mix what the parents have. Mutation brings in values that "
                "the whole population may have lost."
            )
        changed = changed + marked
        picture = (
            genes(instance, solution, marked, title="Before"),
            genes(instance, mutant, marked, title="After"),
        )
        yield Step("Three changes", moment.statement, why, picture)
