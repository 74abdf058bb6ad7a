"""``dhpfsp check``: recompute every schedule of a result with the reference."""

import argparse
import math
from pathlib import Path
from typing import Any

from dhpfsp.cli.source import name_or_function
from dhpfsp.cli.terminal import BAD_INPUT, complain, count, say
from dhpfsp.io.opening import within
from dhpfsp.result import Result, load_result


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "check",
        help="recompute the schedules in result files",
        description="Decode every schedule with the Python reference, and compare its objective\n"
        "and energy with the stored ones. The exit status is 2 if any file fails.",
        epilog="example:\n  dhpfsp check results/*/result.json",
    )
    parser.add_argument(
        "results", nargs="+", type=Path, metavar="RESULT", help="a result file, or its folder"
    )
    add_function_arguments(parser)
    parser.set_defaults(run=run)


def add_function_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that `given_functions` reads."""
    group = parser.add_argument_group(
        "your own functions",
        "A result file holds only the name of a function that you wrote, so give it again.",
    )
    for kind in ("timing", "objective"):
        group.add_argument(f"--{kind}", metavar="FILE.py:NAME", help=f"the {kind} of the result")


def given_functions(arguments: argparse.Namespace) -> dict[str, Any]:
    """Load the functions that the command line names, as arguments for `load_result`."""
    texts = {"timing": arguments.timing, "objective": arguments.objective}
    return {kind: name_or_function(text) for kind, text in texts.items() if text is not None}


def run(arguments: argparse.Namespace) -> int:
    status, functions = 0, given_functions(arguments)
    for path in map(result_file, arguments.results):
        try:
            result = load_result(path, **functions)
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
    result.verify()
