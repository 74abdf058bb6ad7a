"""The player for decoding."""

from collections.abc import Iterator

from dhpfsp.players.inputs import instance_and_solution
from dhpfsp.players.pictures.factory import factories
from dhpfsp.players.pictures.gantt import Flag, Gantt
from dhpfsp.players.pictures.genes import genes
from dhpfsp.players.player import Player
from dhpfsp.players.step import Step
from dhpfsp.players.tracing import Moment, statement, watch
from dhpfsp.players.words import listed, named, number, operation, own_names, time
from dhpfsp.problem.decode import decode
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution


def decoding(
    instance: Instance | None = None, solution: Solution | None = None, *, seed: int | None = None
) -> Player:
    """Step through decoding. Without a `solution`, a random one is drawn from `seed`."""
    instance, solution = instance_and_solution(instance, solution, seed)
    legend = "Each job has its own colour, and ×3 means speed 3. Violet marks what this step uses."
    return Player("Decoding", legend + own_names(instance), list(_steps(instance, solution)))


def _steps(instance: Instance, solution: Solution) -> Iterator[Step]:
    opening, dealing, starting, ending, closing = (
        statement(decode, text)
        for text in ("= [[] for", "].append(job)", "begin = max(", "end = begin +", "return ")
    )
    with watch(opening, dealing, starting, ending, closing) as trace:
        schedule = decode(instance, solution)
    placed: list[tuple[int, int]] = []
    stage: dict[int, float] = {}

    def chart() -> Gantt:
        gantt = Gantt(instance, schedule.makespan)
        looks = dict.fromkeys(placed, "")
        if moment.statement == ending:
            looks[placed[-1]] = "now"
        gantt.bars(schedule, solution, lambda *here: looks.get(here))
        return gantt

    for moment in trace:
        marked: list[tuple[object, ...]] = []
        values, chapter = {}, "Share out the jobs"
        if moment.statement == opening:
            gantt = chart()
            why = (
                "A solution gives an order of the jobs, a factory for each job and a speed for "
                "each operation. Decoding finds the start times. First, every factory needs "
                "its queue of jobs."
            )
        elif moment.statement == dealing:
            job, factory = moment.job, moment.factory_of[moment.job]
            gantt, marked = chart(), [("JS", job), ("FA", job)]
            why = (
                f"J{job + 1} is {'first' if job == solution.sequence[0] else 'next'} in the "
                f"sequence. Its factory is F{factory + 1}, so it joins the end of that queue."
            )
            orders = ("[" + ", ".join(named("J", order)) + "]" for order in moment.orders)
            values = {"job": f"J{job + 1}", "orders": ", ".join(orders)}
        elif moment.statement == closing:
            stage, chapter = dict.fromkeys(range(instance.jobs), instance.machines), "Makespan"
            gantt = chart()
            gantt.flags(Flag(schedule.makespan, "makespan"))
            ends = (f"F{f + 1} at {time(instance, end)}" for f, end in enumerate(schedule.ends))
            why = (
                f"Every operation has its place. The factories finish: {listed(ends)}. The "
                f"makespan is the latest of these times, {time(instance, schedule.makespan)}."
            )
        else:
            job, machine, lane = moment.job, moment.machine, (moment.factory, moment.machine)
            chapter = f"Schedule F{moment.factory + 1}"
            stage = dict.fromkeys(stage, instance.machines) | {job: machine}
            times = {
                "job_free": moment.job_free,
                "machine_free[machine]": moment.machine_free[machine],
                "begin": moment.begin,
            }
            if moment.statement == starting:
                gantt, why = chart(), _why_it_starts(instance, moment)
                gantt.flags(
                    Flag(moment.job_free, f"J{job + 1} is free at", "blue", lane),
                    Flag(
                        moment.machine_free[machine], f"M{machine + 1} is free at", "orange", lane
                    ),
                )
                gantt.panel.box(
                    gantt.area(*lane, moment.begin, moment.begin), "now", key=(job, machine)
                )
            else:
                placed.append((job, machine))
                gantt, why = chart(), _why_it_ends(instance, moment)
                gantt.flags(Flag(moment.end, "ends at", lane=lane))
                marked, times["end"] = [("SS", job, machine)], moment.end
            values = {"job": f"J{job + 1}", "machine": f"M{machine + 1}"}
            values |= {name: time(instance, ticks) for name, ticks in times.items()}
        moving = [] if moment.statement in (opening, closing) else [moment.job]
        halls = factories(instance, moment.orders, stage, moving)
        picture = genes(instance, solution, marked), halls, gantt.panel
        yield Step(chapter, moment.statement, why, picture, values)


def _why_it_starts(instance: Instance, moment: Moment) -> str:
    job_free, machine_free = moment.job_free, moment.machine_free[moment.machine]
    job = f"J{moment.job + 1} is ready at 0"
    if moment.machine > 0:
        job = f"J{moment.job + 1} leaves M{moment.machine} at {time(instance, job_free)}"
    machine = f"M{moment.machine + 1} is free from 0"
    if place := moment.order.index(moment.job):
        earlier = f"J{moment.order[place - 1] + 1}"
        machine = f"M{moment.machine + 1} finishes {earlier} at {time(instance, machine_free)}"
    return (
        f"An operation needs both its job and its machine. {job}, and {machine}. So the operation "
        f"starts at the later of these times, {time(instance, moment.begin)}."
    )


def _why_it_ends(instance: Instance, moment: Moment) -> str:
    job, machine = moment.job, moment.machine
    base = number(instance.processing_times.item(moment.factory, job, machine))
    speed = number(instance.speeds[moment.level[job][machine]])
    return (
        f"{operation(job, machine)} has the base time {base} in this factory. At speed {speed} it "
        f"takes {base} / {speed} = {time(instance, moment.end - moment.begin)}, so it ends at "
        f"{time(instance, moment.end)}. Both the job and the machine are busy until then."
    )
