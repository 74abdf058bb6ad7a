"""A schedule as a table, for people and for pandas."""

from typing import Any

from dhpfsp.io.tables.cells import records_csv
from dhpfsp.problem.critical_path import critical_operations
from dhpfsp.problem.decode import decode
from dhpfsp.problem.instance import Instance, check_instance
from dhpfsp.problem.solution import Solution


def schedule_table(instance: Instance, solution: Solution) -> list[dict[str, Any]]:
    """Return a record for each operation, by factory, then job in its order, then machine.

    ``pandas.DataFrame(schedule_table(instance, solution))`` makes it a data frame. The keys are:

    - ``factory``, ``job`` and ``machine``: their names;
    - ``speed``, ``start`` and ``finish``;
    - ``processing_energy``, and the ``idle_energy`` of the machine's wait before the operation,
      which over all records add up to the total energy;
    - ``critical``: whether it is on the critical path.

    Examples
    --------
    >>> from dhpfsp.problem.example import worked_example
    >>> table = schedule_table(*worked_example())
    >>> table[1]["job"], table[1]["machine"], table[1]["start"], table[1]["finish"]
    ('J1', 'M2', 2.0, 3.0)
    >>> sum(row["processing_energy"] + row["idle_energy"] for row in table)
    444.5
    """
    check_instance(instance)
    ticks = instance.ticks
    schedule = decode(instance, solution)
    critical = set(critical_operations(instance, solution))
    levels = solution.speed_level.tolist()
    records = []
    for factory, order in enumerate(schedule.orders):
        for position, job in enumerate(order):
            for machine, level in enumerate(levels[job]):
                start = schedule.start[job][machine]
                wait = start - schedule.finish[order[position - 1]][machine] if position else 0
                working = ticks.energy.item(factory, job, machine, level)
                idle = wait * ticks.idle_rate.item(factory, machine)
                records.append(
                    {
                        "factory": instance.factory_names[factory],
                        "job": instance.job_names[job],
                        "machine": instance.machine_names[machine],
                        "speed": instance.speeds[level],
                        "start": start / ticks.per_time,
                        "finish": schedule.finish[job][machine] / ticks.per_time,
                        "processing_energy": working / ticks.per_energy,
                        "idle_energy": idle / ticks.per_energy,
                        "critical": (job, machine) in critical,
                    }
                )
    return records


def schedule_csv(instance: Instance, solution: Solution) -> str:
    """Write `schedule_table` as CSV, in which no name is a formula."""
    return records_csv(schedule_table(instance, solution))
