"""Joining the explorer's data, its scripts and Plotly into one file."""

import os
import re
from dataclasses import dataclass, field
from html import escape
from importlib.resources import files
from string import Template

from numpy.typing import ArrayLike

from dhpfsp.io.atomic import write_atomically
from dhpfsp.plot.explorer.data import describe, pack_schedules, script_json
from dhpfsp.plot.front import bound_rows, picked_point
from dhpfsp.result import Result

#: The page holds as many schedules as fit in this size, and always the picked one.
MOST_BYTES = 10_000_000
#: Each script comes after those that it imports.
SCRIPTS = (
    "data",
    "text",
    "chart",
    "front",
    "frame",
    "bars",
    "gantt",
    "details",
    "surroundings",
    "main",
)


@dataclass(frozen=True)
class Explorer:
    """The page that `explore` makes. Jupyter shows it, and `save` writes it."""

    #: The whole page. It needs no network and no server.
    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, all at once or not at all."""
        write_atomically(path, self.html)

    def _repr_html_(self) -> str:
        # In a frame of its own, the page keeps its styles and keys apart from the notebook's.
        return (
            '<iframe class="dhpfsp-explorer" title="Explorer of a result" '
            f'style="width: 100%; height: 720px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )


def explore(result: Result, picked: int | None = None, bound: ArrayLike | None = None) -> Explorer:
    """Make a page that shows a result's front beside the Gantt chart of any point that is chosen.

    A result that was scored by a replaced ``objectives`` shows its front alone, since its
    schedules are not known. Where all schedules would not fit in 10 MB, the page holds an evenly
    spaced selection, and says so.

    Parameters
    ----------
    result
        What `dhpfsp.solve` or `dhpfsp.load_result` returned.
    picked
        The position in ``result.front`` of the point to show first. By default the knee.
    bound
        Rows of (deadline, energy) from `dhpfsp.lower_bound`, drawn as a dashed line.

    Raises
    ------
    ValueError
        If the result was loaded without the timing or objective function that it was made with.

    Examples
    --------
    >>> import dhpfsp
    >>> page = explore(dhpfsp.solve(dhpfsp.load("example"), seed=1, evaluations=200))
    >>> page.save("explore.html")  # doctest: +SKIP
    """
    picked = picked_point(result, picked)
    if not result.objectives_replaced:
        result.require_schedules()
    web = files(__package__) / "web"
    template = Template((web / "page.html").read_text("utf-8"))
    parts = {
        "title": escape(result.instance.name),
        "style": (web / "style.css").read_text("utf-8"),
        "plotly": (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"),
        "script": _one_module([(web / f"{name}.js").read_text("utf-8") for name in SCRIPTS]),
        "result": script_json(describe(result, picked, bound_rows(bound))),
    }
    room = MOST_BYTES - len(template.substitute(parts, schedules="{}").encode(errors="replace"))
    schedules = "{}" if result.objectives_replaced else pack_schedules(result, picked, room)
    return Explorer(template.substitute(parts, schedules=schedules))


def _one_module(sources: list[str]) -> str:
    """Join modules that import only each other, since a lone file has nowhere to import from."""
    return re.sub(r'(?m)^import \{[^}]*\} from "\./\w+\.js";\n', "", "\n".join(sources))
