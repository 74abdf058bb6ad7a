"""The variables of a reference function while it runs, for a table that traces it."""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType, SimpleNamespace

from dhpfsp.players.tracing import Function, tracing, variables


@contextmanager
def at_line(function: Function, text: str) -> Iterator[list[SimpleNamespace]]:
    """Collect `function`'s variables each time it is about to run the line that holds `text`."""
    lines, first = inspect.getsourcelines(function)
    numbers = [number for number, line in enumerate(lines, first) if text in line]
    if len(numbers) != 1:
        raise LookupError(f"{len(numbers)} lines of {function.__name__} hold {text!r}, not one")
    seen = []

    def on_line(frame: FrameType, event: str, _: object) -> Function:
        if event == "line" and frame.f_lineno == numbers[0]:
            seen.append(_variables(frame))
        return on_line

    with tracing([function], on_line):
        yield seen


@contextmanager
def on_return(*functions: Function) -> Iterator[list[SimpleNamespace]]:
    """Collect the variables of each call of these functions as it returns, and its `result`."""
    seen = []

    def on_event(frame: FrameType, event: str, result: object) -> Function:
        if event == "return":
            seen.append(_variables(frame))
            seen[-1].result = result
        return on_event

    with tracing(functions, on_event):
        yield seen


def _variables(frame: FrameType) -> SimpleNamespace:
    return SimpleNamespace(**variables(frame))
