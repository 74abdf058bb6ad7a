"""The algorithms of a study: ours by name, a function of the user's, or fronts made elsewhere."""

import hashlib
import json
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from dhpfsp.algorithms.catalogue import find_algorithm
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.ticks import Floats

#: Called with an instance, a seed and a budget. It returns a result, solutions or points.
OwnFunction = Callable[[Instance, int, int], Any]

LONGEST_NAME = 100


@dataclass(frozen=True, eq=False)
class Entrant:
    """One column of a study's tables. It has an `algorithm`, a `function` or `fronts`."""

    #: What its seeds and files go by, such as ``"ccspea:crowding=false"``.
    name: str
    #: What tables and plots call it.
    label: str
    #: Its name in the catalogue.
    algorithm: str | None = None
    #: Every parameter of the `algorithm`, the defaults included.
    parameters: dict[str, Any] = field(default_factory=dict)
    function: OwnFunction | None = None
    #: By the name of the instance, a front for each run.
    fronts: Mapping[str, list[Floats]] | None = None

    def description(self) -> dict[str, Any]:
        """Return all that can be stored of what decides its runs."""
        if self.fronts is not None:
            points = {name: [run.tolist() for run in runs] for name, runs in self.fronts.items()}
            return {"source": "fronts", "fronts": digest(points)}
        if self.function is not None:
            return {"source": "function"}
        # As they come back from a file, where a tuple has become a list.
        return {"source": "dhpfsp", "parameters": json.loads(json.dumps(self.parameters))}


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
            f"algorithms must be names, not {reprlib.repr(text)}; "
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
