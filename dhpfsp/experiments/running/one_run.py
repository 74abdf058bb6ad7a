"""Making one run. This is all that a worker does: it reads no file, and writes none."""

import sys
import time
import traceback
from dataclasses import dataclass

import numpy as np

from dhpfsp._version import __version__
from dhpfsp.algorithms.solve import evaluate, solve
from dhpfsp.experiments.running.outside_fronts import front_on
from dhpfsp.experiments.running.plan import Task
from dhpfsp.problem.solution import Solution
from dhpfsp.problem.ticks import Floats
from dhpfsp.result import Result

#: A convergence curve has a point at each tenth of the budget.
STAGES = 10


@dataclass(frozen=True, eq=False)
class Finished:
    """What a study keeps of a run."""

    front: Floats
    #: The front after each tenth of the budget but the last. Only our algorithms have them.
    stages: tuple[Floats, ...] = ()
    cpu_seconds: float = 0.0
    #: The most memory that the worker's process had held by then, or 0 if that is unknown.
    peak_bytes: int = 0
    version: str = __version__


@dataclass(frozen=True)
class Failure:
    """A run that gave no front."""

    #: The cause, in one line.
    message: str
    traceback: str = ""

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        """Keep an exception as text, which any worker can send back."""
        message = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")
        return cls(message[:300], "".join(traceback.format_exception(error)))


def perform(task: Task, backend: str) -> Finished | Failure:
    """Make the run. Whatever goes wrong in it, but for Ctrl-C, comes back as a `Failure`."""
    started = time.thread_time()
    stages: list[Floats] = []
    try:
        if task.entrant.algorithm is None:
            front = _own_front(task, backend)
        else:
            front, stages = _our_fronts(task, task.entrant.algorithm, backend)
    except (Exception, SystemExit) as error:
        return Failure.of(error)
    return Finished(front, tuple(stages), time.thread_time() - started, _peak_bytes())


def _our_fronts(task: Task, algorithm: str, backend: str) -> tuple[Floats, list[Floats]]:
    stages: list[Floats] = []
    latest = np.empty((0, 2))

    def watch(so_far: Result) -> None:
        # A stage gets the last front that cost no more than its share of the budget.
        nonlocal latest
        while so_far.evaluations * STAGES > (len(stages) + 1) * task.evaluations:
            stages.append(latest)
        latest = so_far.front

    result = solve(
        task.instance,
        algorithm,
        task.seed,
        task.evaluations,
        backend=backend,
        callback=watch,
        **task.entrant.parameters,
    )
    return result.front, stages + [result.front] * (STAGES - 1 - len(stages))


def _own_front(task: Task, backend: str) -> Floats:
    assert task.entrant.function is not None
    found = task.entrant.function(task.instance, task.seed, task.evaluations)
    if found is None:
        raise ValueError("the function returned nothing; return a result, solutions or points")
    if isinstance(found, Result) and found.evaluations > task.evaluations:
        raise ValueError(
            f"the function used {found.evaluations:,} evaluations of {task.evaluations:,}"
        )
    if isinstance(found, list | tuple) and all(isinstance(one, Solution) for one in found):
        found = [evaluate(task.instance, solution, backend) for solution in found]
    return front_on(task.instance, found)


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
