"""The algorithms of a study: ours by name, a function of the user's, or fronts made elsewhere."""

import hashlib
import inspect
import json
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from numbers import Real
from typing import Any

from dhpfsp.algorithms.catalogue import Algorithm, find_algorithm
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.ticks import Floats

LONGEST_NAME = 100

#: These count other things as an evaluation than the decoding of one whole solution.
OWN_KIND_OF_EVALUATION = ("sweep", "ig", "exact")


@dataclass(frozen=True, eq=False)
class Entrant:
    """One column of a study's tables. It has an `algorithm`, `search`, `function` or `fronts`."""

    #: What its seeds and files go by, such as ``"ccspea:crowding=false"``.
    name: str
    #: What tables and plots call it.
    label: str
    #: Its name in the catalogue.
    algorithm: str | None = None
    #: Every parameter of the `algorithm`, the defaults included.
    parameters: dict[str, Any] = field(default_factory=dict)
    #: A generator function of the user's, which `solve` runs.
    search: Callable[..., Any] | None = None
    #: Called with an instance, a seed and a budget. It returns a result, solutions or points.
    function: Callable[..., Any] | None = None
    #: By the name of the instance, a front for each run.
    fronts: Mapping[str, list[Floats]] | None = None

    def description(self) -> dict[str, Any]:
        """Return all that can be stored of what decides its runs."""
        if self.fronts is not None:
            points = {name: [run.tolist() for run in runs] for name, runs in self.fronts.items()}
            return {"source": "fronts", "fronts": digest(points)}
        if self.function is not None:
            return {"source": "function"}
        if self.search is not None:
            return {"source": "generator", "parameters": _simple_defaults(self.search)}
        # As they come back from a file, where a tuple has become a list.
        return {"source": "dhpfsp", "parameters": json.loads(json.dumps(self.parameters))}

    def configured(self) -> tuple[Algorithm, Any]:
        """Return its `algorithm` or `search` as `solve` runs it, and the settings for that."""
        algorithm = find_algorithm(self.search or str(self.algorithm))
        return algorithm, algorithm.configure(self.parameters)

    def check(self, instance: Instance, evaluations: int | None, seconds: float | None) -> None:
        """Raise `ValueError` if it cannot run on this instance with this budget."""
        if self.function is not None:
            budget_arguments(self.function, evaluations, seconds)
        elif self.fronts is None:
            algorithm, settings = self.configured()
            algorithm.check(instance, settings)


def built_in(text: str, crowding: bool = True) -> Entrant:
    """Read the name of an algorithm, which parameters may follow after colons.

    However they are spelt, the same settings get the same name, and so the same seeds.

    >>> entrant = built_in("ccspea:population_size=150:mutation_rate=0.15:local_search=False")
    >>> entrant.name
    'ccspea:local_search=false:population_size=150'
    >>> entrant.label
    'CCSPEA (no local search, population size 150)'
    """
    if not isinstance(text, str):
        raise ValueError(
            f"algorithms must be names or generator functions, not {reprlib.repr(text)}; "
            "enter a function or fronts with own={name: ...}"
        )
    name, *assignments = text.split(":")
    algorithm = find_algorithm(name)
    defaults = asdict(algorithm.settings())
    given = {} if crowding or "crowding" not in defaults else {"crowding": False}
    parameters = asdict(algorithm.configure(given | dict(map(_assignment, assignments))))

    changed = sorted((key, value) for key, value in parameters.items() if value != defaults[key])
    name += "".join(f":{key}={json.dumps(value).removesuffix('.0')}" for key, value in changed)
    remarks = ", ".join(_in_words(key, value) for key, value in changed)
    label = f"{algorithm.label} ({remarks})" if changed else algorithm.label
    return Entrant(name, label, text.partition(":")[0], parameters)


def is_search(function: object) -> bool:
    """Say whether this is an algorithm for `solve`: a generator function, or one of a ``run``."""
    first = next(iter(_parameters(function).values()), None)
    takes_run = first is not None and first.name == "run" and first.kind != first.VAR_POSITIONAL
    return takes_run or inspect.isgeneratorfunction(function)


def of_function(name: str, function: Callable[..., Any]) -> Entrant:
    """Enter a generator function as `solve` takes it, or a function that makes a whole run."""
    if is_search(function):
        return Entrant(name, name, search=function)
    return Entrant(name, name, function=function)


def budget_arguments(
    function: Callable[..., Any], evaluations: int | None, seconds: float | None
) -> tuple[list[Any], dict[str, Any]]:
    """Return the arguments, after the instance and the seed, that tell a function its budget.

    Its third parameter takes the evaluations, unless it is called ``seconds``.

    >>> budget_arguments(lambda instance, seed, budget, seconds: ..., None, 2.5)
    ([None], {'seconds': 2.5})
    """
    parameters = _parameters(function)
    if "seconds" not in parameters:
        if seconds is not None:
            raise ValueError(
                "it knows only evaluations, but the study has a budget in seconds; give it a "
                "parameter called seconds, or write it as a generator function"
            )
        return [evaluations], {}
    if "evaluations" in parameters:
        return [], {"evaluations": evaluations, "seconds": seconds}
    if list(parameters)[2:3] != ["seconds"]:
        return [evaluations], {"seconds": seconds}
    if evaluations is not None:
        raise ValueError("it knows only seconds, but the study has a budget of evaluations")
    return [], {"seconds": seconds}


def check_name(kind: str, name: object) -> str:
    """Return `name`, if it can head a row or a column."""
    if isinstance(name, str) and name.strip() and name.isprintable() and len(name) <= LONGEST_NAME:
        return name
    raise ValueError(
        f"the name of {kind} must be one line of 1 to {LONGEST_NAME} characters, "
        f"not {reprlib.repr(name)}"
    )


def digest(value: Any) -> str:
    """Return a fingerprint of JSON values that is the same on every machine."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _parameters(function: Any) -> Mapping[str, inspect.Parameter]:
    try:
        return inspect.signature(function).parameters
    except (TypeError, ValueError):  # It is no function, or a compiled one that does not tell.
        return {}


def _simple_defaults(search: Callable[..., Any]) -> dict[str, Any]:
    """Return the parameters that a file can hold, with those that `functools.partial` has set."""
    defaults = {name: one.default for name, one in _parameters(search).items()}
    return {name: repr(value) for name, value in defaults.items() if _is_simple(value)}


def _is_simple(value: object) -> bool:
    if isinstance(value, list | tuple):
        return all(map(_is_simple, value))
    return isinstance(value, Real | str | None)


def _assignment(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise ValueError(f"write a parameter as in ccspea:population_size=150, not as {text!r}")
    for read in (int, float, {"true": True, "false": False}.__getitem__):
        try:
            return key, read(value.lower())
        except (ValueError, KeyError):
            pass
    return key, value


def _in_words(key: str, value: object) -> str:
    words = key.replace("_", " ")
    if isinstance(value, bool):
        return words if value else f"no {words}"
    return f"{words} {value}".removesuffix(".0")
