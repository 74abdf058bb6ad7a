"""Labels: all that the future needs to know about a partial schedule of one factory.

A label is a row of whole numbers: the finish time of each machine, then the idle time of each
machine, and last the energy that is already settled. A machine's finish time is the earliest tick
at which it can take up more work. In a complete schedule all finish times equal the makespan, and
all energy is settled.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from dhpfsp.algorithms.exact.operation import Operation

Whole = NDArray[np.int64]

#: Where an idle rate is not whole, the model rounds that machine's idle energy down. This can move
#: the difference between two labels by less than this many quanta.
ROUNDING = 3


def extend_labels(
    labels: Whole, operation: Operation, to_come: Whole, step: int
) -> tuple[Whole, Whole]:
    """Add an operation to each label at each speed, and keep the children that still have hope.

    `to_come` is a table of `tables`, in cells of `step` ticks. It bounds the energy still to come,
    less the energy to beat. Returns the children, and a row (parent, speed level) for each.

    >>> drill = Operation(0, ((6, 12), (3, 24)), idle_rate=(1.0, 1.0), first=True, last=False)
    >>> start, below_20 = np.zeros((1, 5), np.int64), np.full(20, -20)
    >>> [part.tolist() for part in extend_labels(start, drill, below_20, step=1)]
    [[[6, 6, 0, 0, 12]], [[0, 0]]]
    """
    machines = len(operation.idle_rate)
    children, origins = [], []
    for parent, label in enumerate(labels.tolist()):
        for level in range(len(operation.options)):
            finish, idle, settled = _child(label, operation, level)
            energy = settled + _idle_energy(idle, operation.idle_rate)
            cells_left = len(to_come) - 1 - sum(finish) // step
            if cells_left >= 0 and energy + to_come.item(cells_left) < 0:
                children.append([*finish, *idle, settled])
                origins.append([parent, level])
    return _rows(children, 2 * machines + 1), _rows(origins, 2)


def undominated_labels(
    labels: Whole, idle_rate: Sequence[float], poll: Callable[[], object]
) -> Whole:
    """List the labels that no other dominates, by rising cost. Of equal labels, the first stays.

    One label dominates another if no machine finishes later, and its `_cost` is no higher.
    `poll` is called often, and may end the work by raising an exception.

    >>> fast, slow, wasteful = [3, 0, 24], [6, 0, 12], [6, 0, 24]
    >>> undominated_labels(np.array([fast, slow, wasteful]), [0.0], lambda: None).tolist()
    [1, 0]
    """
    machines, rows = len(idle_rate), labels.tolist()
    margin = ROUNDING * sum(rate != int(rate) for rate in idle_rate)
    cost = [_cost(label, idle_rate) for label in rows]

    def dominates(one: int, other: int) -> bool:
        no_later = all(rows[one][k] <= rows[other][k] for k in range(machines))
        return no_later and (cost[one] + margin <= cost[other] or rows[one] == rows[other])

    # In this order, a label comes after all those that dominate it.
    kept: list[int] = []
    for label in sorted(range(len(rows)), key=lambda label: (cost[label], rows[label])):
        poll()
        if not any(dominates(earlier, label) for earlier in reversed(kept)):
            kept.append(label)
    return np.array(kept, dtype=np.int64)


def join_fronts(first: Whole, second: Whole) -> tuple[Whole, Whole]:
    """Return the front of two groups of factories that work side by side.

    Each front is a list of complete labels by rising energy, and so by falling makespan. Also
    returns, for each new label, the positions of its two parts.

    >>> first, second = np.array([[6, 0, 12], [3, 0, 24]]), np.array([[4, 0, 5]])
    >>> join_fronts(first, second)[0].tolist()
    [[6, 0, 17], [4, 0, 29]]
    """
    ones, others = first.tolist(), second.tolist()
    joined, origins = [], []
    i = j = 0
    while i < len(ones) and j < len(others):
        one, other = ones[i], others[j]
        later = one if one[0] >= other[0] else other
        joined.append([*later[:-1], one[-1] + other[-1]])
        origins.append([i, j])
        # The makespan falls only if every part that ends last becomes faster.
        i += one[0] == later[0]
        j += other[0] == later[0]
    return _rows(joined, first.shape[1]), _rows(origins, 2)


def _child(label: list[int], operation: Operation, level: int) -> tuple[list[int], list[int], int]:
    """Return the finish times, the idle times and the settled energy after one more operation."""
    machines, machine = len(operation.idle_rate), operation.machine
    finish, idle, settled = label[:machines], label[machines:-1], label[-1]
    duration, energy = operation.options[level]
    finish[machine] += duration
    settled += energy

    # The job cannot reach a later machine before now. Waiting for the first job costs nothing.
    for later in range(machine + 1, machines):
        wait = max(0, finish[machine] - finish[later])
        finish[later] += wait
        idle[later] += 0 if operation.first else wait

    # A machine that the last job has left is off. Its own finish time no longer matters, so it
    # takes that of the job's next machine, and more labels become comparable.
    if operation.last:
        settled += int(idle[machine] * operation.idle_rate[machine])
        idle[machine] = 0
        for earlier in range(machine + 1):
            finish[earlier] = finish[min(machine + 1, machines - 1)]
    return finish, idle, settled


def _cost(label: list[int], idle_rate: Sequence[float]) -> int:
    """Return the energy so far, less each machine's idle rate times its finish time.

    Energy alone would not do: a machine that finishes earlier may then stand idle for longer.
    """
    machines = len(idle_rate)
    not_idle = [label[k] - label[machines + k] for k in range(machines)]
    return label[-1] - _idle_energy(not_idle, idle_rate)


def _idle_energy(ticks: list[int], idle_rate: Sequence[float]) -> int:
    return sum(int(time * rate) for time, rate in zip(ticks, idle_rate, strict=True))


def _rows(rows: list[list[int]], width: int) -> Whole:
    return np.array(rows, dtype=np.int64).reshape(-1, width)
