"""Scheduling jobs over unequal flow-shop factories, trading makespan against energy."""

from dhpfsp import legacy as _legacy
from dhpfsp._version import __version__
from dhpfsp.algorithms.solve import Interrupted, evaluate, solve
from dhpfsp.exact.bound import lower_bound
from dhpfsp.experiments.study import experiment
from dhpfsp.io.load import load
from dhpfsp.io.tables.schedule import schedule_table
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution
from dhpfsp.result import Result, load_result

__all__ = [
    "Instance",
    "Interrupted",
    "Result",
    "Solution",
    "__version__",
    "evaluate",
    "experiment",
    "load",
    "load_result",
    "lower_bound",
    "schedule_table",
    "solve",
]

_legacy.install()
