"""Numbers, names and lists as a sentence needs them. Jobs, machines and factories count from 1."""

import math
from collections.abc import Iterable

from dhpfsp.problem.instance import Instance


def number(value: float, decimals: int = 2) -> str:
    """Round a number for reading. A small one keeps three digits, so that it never shows as 0.

    >>> number(11.5), number(2 / 3), number(0.00123), number(20000.0)
    ('11.5', '0.67', '0.00123', '20000')
    """
    if math.isinf(value):
        return "∞"
    if 0 < abs(value) < 0.1 or abs(value) >= 1e12:
        return f"{value:.3g}"
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def time(instance: Instance, ticks: float) -> str:
    """Write a number of ticks in the user's unit of time."""
    return number(ticks / instance.ticks.per_time)


def point(objectives: Iterable[float]) -> str:
    """Write a point as (makespan, energy)."""
    return "({},\N{NO-BREAK SPACE}{})".format(*map(number, objectives))


def operation(job: int, machine: int) -> str:
    """Name an operation in words."""
    return f"J{job + 1} on M{machine + 1}"


def named(letter: str, indices: Iterable[int]) -> list[str]:
    """Name jobs, machines or factories.

    >>> named("J", [0, 4])
    ['J1', 'J5']
    """
    return [f"{letter}{index + 1}" for index in indices]


def listed(items: Iterable[str], empty: str = "none") -> str:
    """Join words as a sentence does.

    >>> listed("abc"), listed("a"), listed("")
    ('a, b and c', 'a', 'none')
    """
    *others, last = list(items) or [empty]
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    """Write a count with its noun.

    >>> counted(1, "job"), counted(2, "job")
    ('1 job', '2 jobs')
    """
    return f"{count} {noun}{'s' * (count != 1)}"


def own_names(instance: Instance) -> str:
    """Say what the short names stand for, if the instance has names of its own."""
    kinds = {"J": instance.job_names, "M": instance.machine_names, "F": instance.factory_names}
    pairs = [
        f"{letter}{count} is {name}"
        for letter, names in kinds.items()
        for count, name in enumerate(names, 1)
        if name != f"{letter}{count}"
    ]
    return f" {listed(pairs)}." if pairs else ""
