"""Tables that bound energy from below, by the time that the work may take.

A table relaxes the flow shop to a knapsack problem. It ignores idle time, and limits only the *sum*
of the machines' finish times. That sum is counted in cells of `step` ticks, and entry ``c`` bounds
the energy of work that fits into ``c`` cells. Durations are rounded down, so the bound stays valid.

A set of jobs is a whole number, in which bit ``j`` stands for job ``j``.
"""

from collections.abc import Callable

import numpy as np

from dhpfsp.algorithms.exact.labels import Whole
from dhpfsp.algorithms.exact.operation import Operation

#: The entry for work that does not fit. It is far above any energy, and twice it fits in 64 bits.
NEVER = 2**60


def add_operation(table: Whole, operation: Operation, step: int) -> Whole:
    """Return the table of the same work and one more operation, each entry at its best speed.

    >>> drill = Operation(0, ((4, 8), (2, 16)), idle_rate=(1.0,), first=True, last=True)
    >>> add_operation(np.zeros(4, np.int64), drill, step=2).tolist() == [NEVER, 16, 8, 8]
    True
    """
    before, after = table.tolist(), [NEVER] * len(table)
    for duration, energy in operation.options:
        taken = operation.weight * duration // step
        for cells in range(taken, len(before)):
            after[cells] = min(after[cells], before[cells - taken] + energy)
    return np.array(after, dtype=np.int64)


def divide_jobs(first: Whole, second: Whole, poll: Callable[[], object]) -> Whole:
    """Return the tables of two groups of factories that share the jobs in the cheapest way.

    Each argument has a table for each set of jobs. No entry of a table is above the one before it.
    `poll` is called often, and may end the work by raising an exception.

    >>> divide_jobs(np.array([[0, 0], [9, 4]]), np.array([[0, 0], [7, 6]]), lambda: None).tolist()
    [[0, 0], [7, 4]]
    """
    ones, others = first.tolist(), second.tolist()
    sets, cells = first.shape
    shared = [[NEVER] * cells for _ in range(sets)]
    for one in range(sets):
        poll()
        for other in range(sets):
            if one & other == 0 and ones[one][-1] < NEVER and others[other][-1] < NEVER:
                least = shared[one | other]
                for cell in range(cells):
                    least[cell] = min(least[cell], ones[one][cell] + others[other][cell])
    return np.array(shared, dtype=np.int64).reshape(sets, cells)
