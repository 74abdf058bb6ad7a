"""Solutions together with their objectives."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from dhpfsp.problem.solution import Solution


@dataclass(frozen=True, eq=False)
class Population:
    """A list of evaluated solutions. `take` selects from it and ``+`` joins two.

    Solutions never change, so neither operation copies any genes.
    """

    solutions: list[Solution] = field(default_factory=list)
    #: A row of (makespan, energy) for each solution, in the user's units.
    objectives: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 2)))

    def take(self, members: Sequence[int]) -> "Population":
        """Return the members at these positions, in this order."""
        solutions, rows = self.solutions, np.fromiter(members, np.intp)
        return Population([solutions[i] for i in members], self.objectives.take(rows, axis=0))

    def __add__(self, other: "Population") -> "Population":
        return Population(
            self.solutions + other.solutions, np.concatenate((self.objectives, other.objectives))
        )

    def __len__(self) -> int:
        return len(self.solutions)
