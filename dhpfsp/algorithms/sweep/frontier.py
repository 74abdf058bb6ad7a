"""A front that grows one solution at a time, and is asked for solutions by deadline."""

from dataclasses import dataclass, field

import numpy as np

from dhpfsp.algorithms.run import Run
from dhpfsp.problem.population import Population
from dhpfsp.problem.solution import Solution


@dataclass
class Frontier:
    """The non-dominated solutions that a run has recorded."""

    run: Run
    members: Population = field(default_factory=Population)

    def record(self, solution: Solution) -> None:
        """Evaluate a solution, and keep it unless a member is as good in both objectives."""
        found = self.run.evaluate([solution])
        if len(found) and not (self.members.objectives <= found.objectives).all(axis=1).any():
            self.members = self.run.prune(self.members + found)

    @property
    def shortest(self) -> float:
        """The least makespan."""
        return float(self.members.objectives[:, 0].min())

    @property
    def longest(self) -> float:
        """The greatest makespan."""
        return float(self.members.objectives[:, 0].max())

    def best_by(self, deadline: float) -> Solution:
        """Return the cheapest member that ends by the deadline, or failing that the shortest."""
        makespan = self.members.objectives[:, 0]
        in_time = makespan <= max(deadline, self.shortest)
        return self.members.solutions[np.where(in_time, makespan, -1).argmax()]

    def first_after(self, deadline: float) -> Solution:
        """Return the shortest member that ends after the deadline, or failing that the longest."""
        makespan = self.members.objectives[:, 0]
        return self.best_by(makespan[makespan > deadline].min(initial=self.longest))
