"""The player for Algorithm 4."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from numpy.random import PCG64

from dhpfsp.algorithms.ccspea import search_locally
from dhpfsp.algorithms.run import Run
from dhpfsp.operators import local_search as reference
from dhpfsp.operators.mutation import swap_jobs
from dhpfsp.pareto.dominance import dominates
from dhpfsp.players.inputs import instance_and_solution, stream
from dhpfsp.players.pictures.gantt import Flag, Gantt
from dhpfsp.players.pictures.genes import genes
from dhpfsp.players.pictures.panel import Panel
from dhpfsp.players.pictures.space import Point, Space
from dhpfsp.players.player import Player
from dhpfsp.players.step import Step
from dhpfsp.players.tracing import Function, Moment, statement, watch
from dhpfsp.players.words import listed, named, number, operation, own_names, point
from dhpfsp.problem.critical_path import critical_operations
from dhpfsp.problem.decode import decode
from dhpfsp.problem.energy import objectives
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution
from dhpfsp.twins import Components

#: Each move: its name, what it does, and the text of the statements that choose and that change.
MOVES: dict[Function, tuple[str, str, str, str]] = {
    swap_jobs: ("N1", "swaps any two jobs", "= other_than(", "sequence[there] = "),
    reference.swap_critical_jobs: (
        "N2", "swaps two critical jobs", "= places", "sequence[later] = ",
    ),
    reference.insert_critical_job: (
        "N3", "puts one critical job just before an earlier one", "= places", ".insert(",
    ),
    reference.speed_up_critical_operation: (
        "N4", "speeds up one critical operation", "= candidates[", "] += 1",
    ),
    reference.move_critical_job: (
        "N5", "sends one critical job to another factory", "= critical[", "= other_than(",
    ),
}  # fmt: skip
HOPE = "In a new order, the machines may have to wait less."
#: With it, the example shows a worse, an equal and a better neighbour, and a trade-off.
EXAMPLE_SEED = 19


@dataclass(frozen=True)
class _Try:
    """One real call of Algorithm 4, on one consumer."""

    #: The choice and the change. There are none if the move had nothing to choose from.
    moments: list[Moment]
    moved: Solution
    repaired: Solution
    point: Point
    kept: bool


def local_search(
    instance: Instance | None = None, solution: Solution | None = None, *, seed: int | None = None
) -> Player:
    """Step through Algorithm 4, with one try of each move, all from the same `solution`.

    `seed` makes the draws, and a `solution` if need be.
    """
    instance, solution = instance_and_solution(instance, solution, seed)
    tries = _try_each_move(instance, solution, stream(seed, EXAMPLE_SEED))
    legend = (
        "Violet marks what moves, and an arrow shows from where. A red line marks the "
        "critical path, which decides the makespan. The origin dominates the shaded corner."
    )
    steps = list(_Recording(instance, solution, tries).steps())
    return Player("Algorithm 4: local search", legend + own_names(instance), steps)


def _try_each_move(instance: Instance, origin: Solution, rng: PCG64) -> dict[Function, _Try]:
    """Run Algorithm 4 on the origin until every move has been drawn, and keep the first of each."""
    run = Run(instance, Components("python"), rng)
    consumers = run.evaluate([origin])
    # Each move begins with a statement that always runs, and so tells which move was drawn.
    openings = {
        statement(move, "instance.check(" if move is swap_jobs else "(instance, solution"): move
        for move in MOVES
    }
    inside = [statement(move, text) for move, (_, _, *texts) in MOVES.items() for text in texts]
    judging = statement(search_locally, "accepted_neighbours(")
    tries: dict[Function, _Try] = {}
    while len(tries) < len(MOVES):
        with watch(*openings, *inside, judging) as trace:
            kept = search_locally(run, consumers)
        end = trace.once(judging)
        reached = end.tried.solutions[0], end.tried.objectives[0].tolist()
        tried = _Try(trace.at(*inside), end.moved[0], *reached, len(kept) == 1)
        tries.setdefault(openings[trace[0].statement], tried)
    return tries


class _Recording:
    """The origin and its neighbours so far."""

    def __init__(self, instance: Instance, origin: Solution, tries: dict[Function, _Try]) -> None:
        self.instance, self.origin, self.tries = instance, origin, tries
        self.start, self.schedule = (
            objectives(instance, [origin])[0].tolist(),
            decode(instance, origin),
        )
        reached = [solution for t in tries.values() for solution in (t.moved, t.repaired)]
        self.end = max(decode(instance, each).makespan for each in [origin, *reached])
        self.judged: list[Function] = []

    def picture(
        self, shown: Solution, marked: Sequence[tuple[Hashable, ...]] = (), judged: bool = False
    ) -> list[Panel]:
        instance, is_origin = self.instance, shown is self.origin
        space = Space([self.start, *(each.point for each in self.tries.values())], 160)
        space.shade(self.start, "red", better=False)
        space.dot(self.start, "", "origin")
        for move in self.judged:
            look = "green" if self.tries[move].kept else "red hollow"
            now = "now" * (judged and move == self.judged[-1])
            space.dot(self.tries[move].point, f"{look} {now}", MOVES[move][0])

        schedule, critical = decode(instance, shown), critical_operations(instance, shown)
        moving = [
            (job, machine)
            for job in range(instance.jobs)
            for machine in range(instance.machines)
            if {("JS", job), ("FA", job), ("SS", job, machine)} & set(marked)
        ]
        gantt = Gantt(instance, self.end)
        gantt.bars(
            schedule, shown, lambda *o: f"{'critical' * (o in critical)} {'now' * (o in moving)}"
        )
        flags = [Flag(self.schedule.makespan, "origin:", "")]
        if not is_origin:
            flags.append(Flag(schedule.makespan, "neighbour:"))
            # One arrow for each job is enough, since all its operations move together.
            for job, machine in dict(reversed(moving)).items():
                old, new = (
                    gantt.area(
                        solution.factory[job],
                        machine,
                        times.start[job][machine],
                        times.finish[job][machine],
                    )
                    for solution, times in ((self.origin, self.schedule), (shown, schedule))
                )
                if (old.x, old.y) != (new.x, new.y):
                    gantt.arrow(old, new)
        gantt.flags(*flags)
        return [genes(instance, shown, marked), space.finish(), gantt.panel]

    def steps(self) -> Iterator[Step]:
        why = (
            f"The origin is one solution of the archive, at {point(self.start)}. Its makespan "
            "falls only if its critical path (red) gets shorter, so four of the five moves aim at "
            "that path. A run draws one move. Here we watch one try of each."
        )
        drawing = statement(reference.neighbours, "return ")
        yield Step("Origin", drawing, why, self.picture(self.origin))
        for move in MOVES:
            yield from self.one_try(move)
        kept = listed((MOVES[move][0] for move in MOVES if self.tries[move].kept), "no move")
        why = (
            f"Of these five tries, the neighbours from {kept} join the archive. The origin stays "
            "too. In the next generation, the archive drops every dominated or repeated point."
        )
        yield Step(
            "All five",
            statement(search_locally, "accepted_neighbours("),
            why,
            self.picture(self.origin),
        )

    def one_try(self, move: Function) -> Iterator[Step]:
        (name, does, *_), tried = MOVES[move], self.tries[move]
        marked: list[tuple[Hashable, ...]] = []
        if tried.moments:
            choice, change = tried.moments
            marked, drawn, effect = self.describe(name, change)
            why = f"We start from the origin. Move {name} {does}. It draws {drawn}."
            yield Step(name, choice.statement, why, self.picture(self.origin, marked))
            yield Step(name, change.statement, effect, self.picture(tried.moved, marked))
        else:
            why = f"Move {name} {does}. Here it has nothing to choose from, so it changes nothing."
            yield Step(
                name, statement(reference.neighbours, "return "), why, self.picture(self.origin)
            )
        if tried.repaired is not tried.moved:
            differs = (tried.repaired.factory != self.origin.factory).nonzero()[0].tolist()
            marked = [*(m for m in marked if m[0] != "FA"), *(("FA", job) for job in differs)]
            why = "A factory is empty, so repair deals all jobs out to the factories again."
            repairing = statement(search_locally, ".repair(")
            yield Step(name, repairing, why, self.picture(tried.repaired, marked))

        self.judged.append(move)
        if not tried.kept:
            verdict = "The origin dominates it: the origin is no worse in both. So it is dropped."
        elif tried.point == self.start:
            verdict = (
                "That is the origin's own point. Equals do not dominate, so it is kept for now."
            )
        elif dominates(tried.point, self.start):
            verdict = "That is better than the origin, so it is kept."
        else:
            verdict = (
                "It is better in one objective and worse in the other. This trade-off is kept."
            )
        why = f"The makespan and energy of this neighbour are {point(tried.point)}. {verdict}"
        values = {"origin": point(self.start), "neighbour": point(tried.point)}
        judging = statement(reference.accepted_neighbours, "return ")
        yield Step(name, judging, why, self.picture(tried.repaired, marked, judged=True), values)

    def describe(self, name: str, change: Moment) -> tuple[list[tuple[Hashable, ...]], str, str]:
        """Return the genes that the move changes, what it drew, and what it did."""
        if name == "N4":
            here = change.job, change.machine
            speed = number(self.instance.speeds[change.level[change.job][change.machine]])
            effect = f"{operation(*here)} goes up to speed {speed}: less time, but more energy."
            return [("SS", *here)], operation(*here), effect
        if name == "N5":
            effect = (
                f"J{change.job + 1} moves to F{change.factory[change.job] + 1}, where its base "
                "times apply. It keeps its speeds and its place in the sequence. The critical "
                "factory now has less work, and the other has more."
            )
            return [("FA", change.job)], f"J{change.job + 1}", effect
        places = (change.here, change.there) if name == "N1" else (change.earlier, change.later)
        jobs = self.origin.sequence[list(places)].tolist()
        both = listed(named("J", jobs))
        if name == "N3":
            effect = f"J{jobs[1] + 1} is taken out, and put just before J{jobs[0] + 1}. {HOPE}"
            return [("JS", jobs[1])], both, effect
        effect = f"{both} swap places in the sequence."
        if self.origin.factory[jobs[0]] != self.origin.factory[jobs[1]]:
            effect += " They belong to different factories, and each stays in its own."
        elif name == "N2":
            effect += f" {HOPE}"
        return [("JS", job) for job in jobs], both, effect
