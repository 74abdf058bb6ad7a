"""The player for the critical path."""

from collections.abc import Iterator

from dhpfsp.players.inputs import instance_and_solution
from dhpfsp.players.pictures.gantt import Flag, Gantt
from dhpfsp.players.player import Player
from dhpfsp.players.step import Step
from dhpfsp.players.tracing import Moment, statement, watch
from dhpfsp.players.words import counted, listed, operation, own_names, time
from dhpfsp.problem.critical_path import critical_operations
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution


def critical_path(
    instance: Instance | None = None, solution: Solution | None = None, *, seed: int | None = None
) -> Player:
    """Step through the search for the critical path. Without a `solution`, `seed` draws one."""
    instance, solution = instance_and_solution(instance, solution, seed)
    legend = (
        "A red line marks a critical operation. For any other operation, a thin strip in its "
        "colour shows the latest time at which it could run."
    )
    steps = list(_steps(instance, solution))
    return Player("The critical path", legend + own_names(instance), steps)


def _steps(instance: Instance, solution: Solution) -> Iterator[Step]:
    opening, measuring, listing, passing_on, closing = (
        statement(critical_operations, text)
        for text in ("makespan = ", "slack = min(", ".append(", "= start + slack", "return ")
    )
    with watch(opening, measuring, listing, passing_on, closing) as trace:
        critical = critical_operations(instance, solution)
    schedule = trace.once(opening).schedule
    factory, makespan = schedule.critical_factory, time(instance, schedule.makespan)
    slacks: dict[tuple[int, int], int] = {}

    def chart(current: tuple[int, int] | None = None) -> Gantt:
        def look(job: int, machine: int) -> str:
            if job not in schedule.orders[factory]:
                return "faded"
            on_path = slacks.get((job, machine)) == 0
            return f"{'critical' * on_path} {'now' * ((job, machine) == current)}"

        gantt = Gantt(instance, schedule.makespan)
        gantt.bars(schedule, solution, look)
        for (job, machine), slack in slacks.items():
            times = schedule.start[job][machine], schedule.finish[job][machine]
            late = gantt.area(factory, machine, times[0] + slack, times[1] + slack)
            if slack:
                strip = late._replace(y=late.y + late.height + 1, height=6)
                gantt.panel.box(strip, "", job=job)
        return gantt

    gantt = chart()
    gantt.flags(Flag(schedule.makespan, "makespan"))
    why = (
        f"F{factory + 1} is the critical factory, because no factory ends later. Which of its "
        f"operations could be delayed without ending after {makespan}? To find out, we go "
        "backwards, and push each operation as far to the right as it can go."
    )
    yield Step("The question", opening, why, [gantt.panel], {"makespan": makespan})

    for moment in trace.at(measuring, listing, passing_on):
        here, lane = (moment.job, moment.machine), (factory, moment.machine)
        times = {"start": moment.start, "finish": moment.finish, "slack": moment.slack}
        if moment.statement == measuring:
            needed = moment.machine_needed[moment.machine]
            times = {"job_needed": moment.job_needed, "machine_needed[machine]": needed} | times
            gantt, why = chart(here), _why_this_slack(instance, moment, schedule.orders[factory])
            gantt.flags(
                Flag(moment.job_needed, f"J{moment.job + 1} is needed at", "blue", lane),
                Flag(needed, f"M{moment.machine + 1} is needed at", "orange", lane),
            )
            gap = gantt.area(*lane, moment.finish, moment.finish + moment.slack)
            gantt.panel.box(gap, "ghost green")
        elif here in slacks:
            continue  # It is critical, and the step that listed it has told its latest start.
        else:
            slacks[here] = moment.slack
            gantt, why = chart(here), _why_critical_or_not(instance, moment)
            gantt.flags(Flag(moment.start + moment.slack, "latest start", "green", lane))
        values = {"job": f"J{moment.job + 1}", "machine": f"M{moment.machine + 1}"}
        values |= {name: time(instance, ticks) for name, ticks in times.items()}
        yield Step("Go backwards", moment.statement, why, [gantt.panel], values)

    gantt = chart()
    gantt.flags(Flag(schedule.makespan, "makespan"))
    why = (
        f"The critical path has {counted(len(critical), 'operation')}, marked in red. It runs "
        f"without a gap from 0 to {makespan}, so the schedule can only get shorter if this "
        "path does."
    )
    values = {"critical": listed(operation(*each) for each in critical)}
    yield Step("The path", closing, why, [gantt.panel], values)


def _why_this_slack(instance: Instance, moment: Moment, order: list[int]) -> str:
    job, machine = moment.job, moment.machine
    limits = []
    if machine + 1 < instance.machines:
        limits.append(
            f"{operation(job, machine + 1)} must start by {time(instance, moment.job_needed)}"
        )
    if job != order[-1]:
        needed = time(instance, moment.machine_needed[machine])
        limits.append(f"{operation(order[order.index(job) + 1], machine)} must start by {needed}")
    reason = listed(limits, "Nothing follows this operation, and only the makespan limits it")
    latest, finish = time(instance, moment.finish + moment.slack), time(instance, moment.finish)
    return (
        f"{reason}. So {operation(job, machine)} must end by {latest}. It ends at {finish}, which "
        f"leaves a slack of {latest} − {finish} = {time(instance, moment.slack)}."
    )


def _why_critical_or_not(instance: Instance, moment: Moment) -> str:
    name, start = operation(moment.job, moment.machine), time(instance, moment.start)
    if moment.slack == 0:
        return (
            f"{name} has no slack, so it is critical: any delay would delay the whole factory. "
            f"Its latest start is its actual start, {start}."
        )
    return (
        f"{name} is not critical. It could start as late as {start} + "
        f"{time(instance, moment.slack)} = {time(instance, moment.start + moment.slack)}. "
        "The operations before it must respect only that later time."
    )
