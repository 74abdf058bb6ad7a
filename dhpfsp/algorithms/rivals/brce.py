"""BRCE (Huang et al. 2023, doi:10.1007/s40747-023-00984-x), and BRCE+P, which has POX for PMX.

Both are the loop of CCSPEA with no competition: every producer breeds alike.
"""

from collections.abc import Iterator
from functools import partial

from dhpfsp.algorithms.ccspea import Settings, ccspea
from dhpfsp.algorithms.run import Run
from dhpfsp.problem.population import Population
from dhpfsp.problem.solution import Solution
from dhpfsp.twins import Component


def mate_by_tournament(
    crossover: Component, run: Run, producers: Population, settings: Settings
) -> list[Solution]:
    """Mate each producer with the winner of a dominance tournament. Any child may mutate."""
    ops, instance, rng = run.ops, run.instance, run.rng
    mates = producers.take(ops.dominance_tournaments(producers.objectives, len(producers), rng))
    pairs = list(zip(producers.solutions, mates.solutions, strict=True))
    mutants = ops.mutate(instance, crossover(instance, pairs, rng), settings.mutation_rate, rng)
    return ops.repair(instance, mutants, rng)


def brce(run: Run, settings: Settings) -> Iterator[Population]:
    """The bi-roles co-evolutionary algorithm, with PMX on the sequence."""
    return ccspea(run, settings, breed=partial(mate_by_tournament, run.ops.pmx_crossover))


def brce_pox(run: Run, settings: Settings) -> Iterator[Population]:
    """BRCE with CCSPEA's crossover."""
    return ccspea(run, settings, breed=partial(mate_by_tournament, run.ops.crossover))
