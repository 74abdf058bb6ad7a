"""CCNSGA: CCSPEA with the winners chosen as NSGA-II would rank them."""

from collections.abc import Iterator

from dhpfsp.algorithms.ccspea import Settings, ccspea, evolve
from dhpfsp.algorithms.run import Run
from dhpfsp.problem.population import Population
from dhpfsp.problem.solution import Solution


def rank_and_evolve(run: Run, producers: Population, settings: Settings) -> list[Solution]:
    """Let the better half by front, then by crowding distance, win. Both groups then breed."""
    order = run.ops.best_first(producers.objectives, settings.crowding)
    half = (len(order) + 1) // 2
    return evolve(run, producers.take(order[:half]), producers.take(order[half:]), settings)


def ccnsga(run: Run, settings: Settings) -> Iterator[Population]:
    """CCSPEA with non-dominated sorting in place of Algorithm 3."""
    return ccspea(run, settings, breed=rank_and_evolve)
