"""Partial schedules: labels, together with the choices that led to them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dhpfsp.algorithms.exact.labels import Whole
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution

#: The columns of a job's genes. Its speed level on each machine follows from `LEVELS` on.
FACTORY, POSITION, LEVELS = 0, 1, 2


@dataclass(frozen=True, eq=False)
class Schedules:
    """Partial schedules that all hold the same set of jobs."""

    labels: Whole
    #: By schedule, job and column. A job that is not scheduled has zeros, so parts can be added.
    genes: NDArray[np.int16]

    @classmethod
    def start(cls, instance: Instance) -> "Schedules":
        """Return the one schedule that has no jobs."""
        labels = np.zeros((1, 2 * instance.machines + 1), np.int64)
        return cls(labels, np.zeros((1, instance.jobs, LEVELS + instance.machines), np.int16))

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def size(self) -> int:
        """The bytes of both arrays."""
        return self.labels.nbytes + self.genes.nbytes

    def take(self, members: Whole) -> "Schedules":
        """Return the schedules at these positions, in this order."""
        return Schedules(self.labels.take(members, axis=0), self.genes.take(members, axis=0))

    def solutions(self) -> list[Solution]:
        """Return the solutions of complete schedules."""
        return [
            Solution(jobs[:, POSITION].argsort(kind="stable"), jobs[:, FACTORY], jobs[:, LEVELS:])
            for jobs in self.genes
        ]
