"""What a run returns."""

import os
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dhpfsp._version import __version__
from dhpfsp.checks import number
from dhpfsp.display import html_table
from dhpfsp.io.json_files.document import read_json, write_json
from dhpfsp.io.json_files.results import result_arguments, result_to_json
from dhpfsp.io.opening import within
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A front of schedules, and all that is needed to check it or to repeat its run.

    Two results are equal when all but `elapsed` is.
    """

    instance: Instance
    #: A row of (makespan, energy) for each point. Makespan strictly rises and energy falls.
    front: NDArray[np.float64]
    #: The solution behind each point.
    solutions: list[Solution]
    algorithm: str
    #: Every parameter of the algorithm, the defaults included.
    parameters: dict[str, Any]
    seed: int
    #: ``"cython"`` or ``"python"``.
    backend: str
    #: How many evaluations the run used.
    evaluations: int
    #: The budget of evaluations, if it had one.
    evaluation_limit: int | None = None
    #: The limit in seconds, if it had one.
    time_limit: float | None = None
    #: Why the run ended: ``"evaluations"``, ``"seconds"``, ``"callback"``, ``"interrupt"``, or
    #: ``"done"`` when the algorithm had nothing left to do. A callback sees ``"running"``.
    #: ``"precision"`` is the exact solver's, where its floats could not prove the whole front.
    stopped_by: str = "evaluations"
    #: The positions in `front` of the points that are proved to be Pareto optimal.
    proved: tuple[int, ...] = ()
    #: The names of the components that the caller replaced.
    replaced: tuple[str, ...] = ()
    #: The seconds that the run took.
    elapsed: float = field(default=0.0, compare=False)
    #: The version of the package that made the result.
    version: str = __version__

    def pick(self, deadline: float | None = None, energy_cap: float | None = None) -> Solution:
        """Choose one solution from the front.

        Parameters
        ----------
        deadline
            Take the least energy among the schedules that end by then.
        energy_cap
            Take the shortest among the schedules that use no more than this. With a deadline
            as well, the deadline chooses and the cap must hold too.

        With neither, take the knee: the point farthest from the line between the ends of the
        front, once both objectives are scaled to run from 0 to 1. Of equals, the faster is taken.

        Raises
        ------
        ValueError
            If no schedule on the front meets the request.
        """
        return self.solutions[self.pick_index(deadline, energy_cap)]

    def pick_index(self, deadline: float | None = None, energy_cap: float | None = None) -> int:
        """Return the position in `front` of the point that `pick` chooses."""
        if deadline is None and energy_cap is None:
            return _knee(self.front)
        makespan, energy = self.front.T
        allowed = np.arange(len(self.front))
        if deadline is not None:
            allowed = allowed[makespan <= number("deadline", deadline)]
            if len(allowed) == 0:
                raise ValueError(
                    f"no schedule found ends by {deadline}; the shortest takes {makespan[0]}"
                )
        if energy_cap is not None:
            least = energy[allowed[-1]]
            allowed = allowed[energy[allowed] <= number("energy_cap", energy_cap)]
            if len(allowed) == 0:
                timely = "" if deadline is None else f"ends by {deadline} and "
                raise ValueError(
                    f"no schedule found {timely}uses at most {energy_cap}; the least is {least}"
                )
        return int(allowed[0] if deadline is None else allowed[-1])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON, all at once or not at all. `load_result` reads it back."""
        write_json(path, result_to_json(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return np.array_equal(self.front, other.front) and all(
            getattr(self, part.name) == getattr(other, part.name)
            for part in fields(self)
            if part.compare and part.name != "front"
        )

    def __repr__(self) -> str:
        return (
            f"<Result of {self.algorithm} on {self.instance.name}: {len(self.front)} points, "
            f"seed {self.seed}, {self.evaluations} evaluations>"
        )

    def _repr_html_(self) -> str:
        points = {"Fastest": 0, "Knee": self.pick_index(), "Least energy": len(self.front) - 1}
        settings = ", ".join(f"{name}={value}" for name, value in self.parameters.items())
        return html_table(
            repr(self)[1:-1],
            ["Point", "Index", "Makespan", "Energy"],
            [[name, index, *self.front[index].tolist()] for name, index in points.items()],
            f"Back end: {self.backend}. Stopped by: {self.stopped_by}.",
            f"Proved optimal: {len(self.proved)} of {len(self.front)}." if self.proved else "",
            f"Parameters: {settings}." if settings else "",
            f"Replaced: {', '.join(self.replaced)}." if self.replaced else "",
        )


def load_result(path: str | os.PathLike[str]) -> Result:
    """Read a result that `Result.save` or ``dhpfsp solve`` wrote.

    The file's form is checked, and that each solution fits the instance. The objectives are taken
    as they stand; ``dhpfsp check`` recomputes them.

    Raises
    ------
    ValueError
        If the file is damaged, is not a result, or is in a newer format.
    """
    stored = read_json(path)
    with within(os.fspath(path)):
        return Result(**result_arguments(stored))


def _knee(front: NDArray[np.float64]) -> int:
    if len(front) < 3:
        return 0
    least, most = front.min(axis=0), front.max(axis=0)
    scaled = (front - least) / (most - least)
    # The ends are now (0, 1) and (1, 0), so the line between them is x + y = 1.
    return int(np.abs(scaled.sum(axis=1) - 1).argmax())
