"""``dhpfsp check``: recompute every schedule of a result with the reference."""

import argparse
import math
from pathlib import Path
from typing import Any

from dhpfsp.algorithms.solve import evaluate
from dhpfsp.cli.terminal import BAD_INPUT, complain, count, say
from dhpfsp.io.opening import within
from dhpfsp.result import Result, load_result


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "check",
        help="recompute the schedules in result files",
        description="Decode every schedule with the Python reference, and compare its makespan\n"
        "and energy with the stored ones. The exit status is 2 if any file fails.",
        epilog="example:\n  dhpfsp check results/*/result.json",
    )
    parser.add_argument(
        "results", nargs="+", type=Path, metavar="RESULT", help="a result file, or its folder"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    status = 0
    for path in map(result_file, arguments.results):
        try:
            result = load_result(path)
            with within(path):
                verify(result)
        except ValueError as error:
            complain(error)
            status = BAD_INPUT
        else:
            say(f"{path}: ok, {count(len(result.front), 'schedule')} recomputed")
    return status


def result_file(path: Path) -> Path:
    """Let the folder that ``solve`` wrote stand for the result in it."""
    return path / "result.json" if path.is_dir() else path


def verify(result: Result) -> None:
    """Raise `ValueError` at the first number that the reference does not confirm."""
    if result.evaluations > (result.evaluation_limit or math.inf):
        raise ValueError(
            f"it used {result.evaluations} evaluations, past its limit of {result.evaluation_limit}"
        )
    for position, solution in enumerate(result.solutions):
        recomputed = evaluate(result.instance, solution, backend="python")
        for objective, stored, true in zip(
            ("makespan", "energy"), result.front[position].tolist(), recomputed, strict=True
        ):
            # Objectives are whole ticks and JSON keeps every digit, so no tolerance is needed.
            if stored != true:
                raise ValueError(
                    f"points[{position}]: the {objective} is stored as {stored}, "
                    f"but its schedule gives {true}"
                )
