"""Sharing a budget out among the stages of a search, whether it is of evaluations or of time."""

from collections.abc import Iterator

from dhpfsp.algorithms.run import Run

#: One compiled call visits about this many operations at most, which takes some hundredths of a
#: second. That keeps a run punctual, and quick to hear Ctrl-C.
CELLS_IN_A_CALL = 10_000_000
#: The calls into which a cycle is split, at the least. Its temperature falls from one to the next.
CALLS_IN_A_CYCLE = 10


def capacity(run: Run) -> float:
    """Return the evaluations that the whole run will have: under a time limit, an estimate."""
    return run.evaluations / run.spent


def is_open(run: Run, until: float, step_cost: int) -> bool:
    """Say whether the share `until` is still unspent, and a step and its evaluation can be paid.

    `step_cost` is the number of evaluations that one step counts for.
    """
    return run.spent < until and run.affordable(step_cost + 1) > step_cost


def pay(run: Run, steps: float, step_cost: int) -> int:
    """Pay for about this many steps in one call, and return how many that is. It may be none."""
    longest = CELLS_IN_A_CALL // (step_cost * run.instance.jobs * run.instance.machines)
    wanted = max(1, int(min(steps, longest)))
    # One evaluation is kept back, for what the steps find.
    paid = max(0, run.affordable(wanted * step_cost + 1) - 1) // step_cost
    run.charge(paid * step_cost)
    return paid


def cycle(run: Run, until: float, step_cost: int, length: float) -> Iterator[tuple[float, int]]:
    """Split `length` steps into calls, or as many as fit before the share `until` is spent.

    Yields the progress, from 0 towards 1, and the steps to take now, which are already paid for.
    """
    began, done = run.spent, 0
    while done < length and is_open(run, until, step_cost):
        progress = min(1.0, max(done / length, (run.spent - began) / (until - began)))
        steps = min(length, capacity(run) * (until - began) / step_cost)
        paid = pay(run, steps / CALLS_IN_A_CYCLE, step_cost)
        done += paid
        yield progress, paid


def cycles(run: Run, until: float, step_cost: int, length: float) -> Iterator[tuple[float, int]]:
    """Run one `cycle` after another, until the share `until` is spent."""
    while is_open(run, until, step_cost):
        yield from cycle(run, until, step_cost, length)
