"""Fronts that were computed elsewhere, from memory or from a folder of files."""

import os
import re
import reprlib
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dhpfsp import checks
from dhpfsp.io.opening import as_text, numbered_lines, open_bytes, within
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.ticks import Floats
from dhpfsp.result import Result, load_result

MAX_POINTS = 1_000_000
SUFFIXES = (".txt", ".csv", ".tsv", ".dat")

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_POINT = re.compile(rf"({_NUMBER})(?:\s*[,;]\s*|\s+)({_NUMBER})", re.ASCII)
_HEADER = re.compile(r"\W*(makespan|c_?max)\W+(energy|tec|total energy)\W*", re.IGNORECASE)


def outside_fronts(
    name: str, given: Any, instances: Sequence[Instance], runs: int
) -> dict[str, list[Floats]]:
    """Return `runs` fronts for each instance, from a folder or a dict of lists of fronts."""
    fronts, spare = {}, 0
    for instance in instances:
        with within(f"the fronts of {name!r} on {instance.name}"):
            found = _find(given, instance.name)
            if len(found) < runs:
                raise ValueError(f"the study has {runs} runs, but there are only {len(found)}")
            fronts[instance.name] = [front_on(instance, front) for front in found[:runs]]
            spare += len(found) - runs
    if spare:
        warnings.warn(
            f"the study takes the first {runs} of the runs of {name!r} on each instance, "
            f"and leaves out {spare} in all",
            stacklevel=4,
        )
    return fronts


def front_on(instance: Instance, found: ArrayLike | Result) -> Floats:
    """Do as `as_clean_front`, for points or for a result, which must be one of `instance`."""
    if not isinstance(found, Result):
        return as_clean_front(found)
    if found.instance != instance:
        raise ValueError("a result is for another instance, with other times, options or names")
    return as_clean_front(found.front)


def as_clean_front(points: ArrayLike) -> Floats:
    """Return the points without the dominated and the repeated ones, by rising makespan.

    >>> as_clean_front([(3, 1), (1, 3), (3, 3), (1, 3)]).tolist()
    [[1.0, 3.0], [3.0, 1.0]]
    """
    import moocore

    front = checks.as_front("a front", points)
    if front.min() < 0:
        raise ValueError(f"makespan and energy cannot be negative, but one is {front.min():g}")
    front = moocore.filter_dominated(front)
    return np.asarray(front[front[:, 0].argsort()])


def read_fronts(path: Path) -> list[Floats]:
    """Read a makespan and an energy from each line. A blank line or a comment parts two runs."""
    runs: list[list[tuple[float, float]]] = [[]]
    with open_bytes(path) as file, as_text(file) as text:
        for number, line in numbered_lines(text):
            if number > MAX_POINTS:
                raise ValueError(f"it has more than the limit of {MAX_POINTS:,} lines")
            line = line.strip()
            if point := _POINT.fullmatch(line):
                runs[-1].append((float(point[1]), float(point[2])))
            elif not line.strip(",;") or line.startswith("#") or _HEADER.fullmatch(line):
                runs.append([])
            else:
                raise ValueError(
                    f"line {number}: expected a makespan and then an energy, with decimal points, "
                    f"not {reprlib.repr(line)}"
                )
        if not any(runs):
            raise ValueError("it holds no points")
        return [checks.as_points(run) for run in runs if run]


def _find(given: Any, instance: str) -> list[Any]:
    if isinstance(given, str | os.PathLike):
        return _from_folder(Path(given), instance)
    if not isinstance(given, Mapping):
        raise ValueError(
            f"expected a function, a folder or a dict by instance, not {type(given).__name__}"
        )
    if instance not in given:
        raise ValueError("there are none; narrow the study's instances, or add them")
    if isinstance(given[instance], str) or not isinstance(given[instance], Iterable):
        raise ValueError("expected a list with a front for each run")
    return list(given[instance])


def _from_folder(folder: Path, instance: str) -> list[Any]:
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    names = {instance + suffix for suffix in ("", *SUFFIXES)}
    places = sorted(place for place in folder.iterdir() if place.name in names)
    if not places:
        raise ValueError(f"{folder} has neither {instance}.txt nor a folder {instance}")
    if len(places) > 1:
        raise ValueError(f"both {places[0]} and {places[1]} could hold them; keep one")
    if not places[0].is_dir():
        return read_fronts(places[0])

    files = [path for path in places[0].iterdir() if not path.name.startswith(".")]
    return [
        front
        for path in sorted(files, key=_counting_order)
        for front in ([load_result(path)] if ".json" in path.suffixes else read_fronts(path))
    ]


def _counting_order(path: Path) -> tuple[str, str]:
    """Put run2 before run10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name), path.name
