"""Finding a table's header below its title, and what each column holds."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass

from dhpfsp import limits
from dhpfsp.io.numerals import Cell, looks_numeric
from dhpfsp.io.tables.cells import Row, filled, text_of

_ROLES = {
    "factory": re.compile(r"(factory|factories|plant|site)([ _]?(id|name|no\.?|number|#))?"),
    "job": re.compile(r"jobs?([ _]?(id|name|no\.?|number|#))?"),
    "machine": re.compile(r"machines?([ _]?(id|name|no\.?|number|#))?"),
    "time": re.compile(r"((processing|base)[ _]?)?(times?|duration)( ?[(\[].*[)\]])?"),
    "note": re.compile(r"(note|comment|remark|description)s?"),
}


@dataclass(frozen=True)
class Header:
    """Which column holds what. Columns count from 0."""

    titles: list[str]
    factory: int | None
    job: int
    #: The column that names the machine, in a long table. A wide table has none.
    machine: int | None
    #: The columns of times: one in a long table, and one for each machine in a wide one.
    times: list[int]
    #: The columns without a title that must be empty. Those past the last title must be too.
    untitled: list[int]

    @property
    def keys(self) -> dict[str, int]:
        """The columns that together say which row this is, by the kind of name in each."""
        columns = {"factory": self.factory, "job": self.job, "machine": self.machine}
        return {kind: column for kind, column in columns.items() if column is not None}

    def size(self, names: Mapping[str, Sized]) -> tuple[int, int, int]:
        """Return the numbers of factories, jobs and machines, given the names in the `keys`."""
        factories, jobs = (len(names.get(kind, ())) or 1 for kind in ("factory", "job"))
        return factories, jobs, len(names.get("machine", ())) or len(self.times)


def role(cell: Cell) -> str | None:
    """Return what a column with this title holds, or `None` if the title is a user's own.

    >>> role(" Job ID "), role("Time (min)"), role("Machine 1")
    ('job', 'time', None)
    """
    title = " ".join(text_of(cell).casefold().split())
    return next((name for name, pattern in _ROLES.items() if pattern.fullmatch(title)), None)


def could_be_header(cells: Sequence[Cell]) -> bool:
    """Whether a row has a job column and at least one other."""
    return filled(cells) > 1 and any(role(cell) == "job" for cell in cells if cell)


def find_header(rows: Iterable[Row]) -> Row | None:
    """Return the last likely header before the numbers begin. A title may say "job" too."""
    header = None
    for number, cells in rows:
        # Machines may have numbers for names, but a row of times is never wider than its header.
        if header and any(map(looks_numeric, cells)):
            wider = filled(cells) > filled(header[1])
            return (number, cells) if wider and could_be_header(cells) else header
        if could_be_header(cells):
            header = number, cells
    return header


def read_header(cells: Sequence[Cell], name_of: Callable[[Cell], str]) -> Header:
    """Tell a long table from a wide one, and find its columns."""
    titles = [name_of(cell) for cell in cells]
    while not titles[-1]:
        titles.pop()
    titled = [column for column, title in enumerate(titles) if title]
    found = {name: [column for column in titled if role(titles[column]) == name] for name in _ROLES}
    for name in ("factory", "job", "machine", "time") if found["machine"] else ("factory", "job"):
        if len(found[name]) > 1:
            first, second = (titles[column] for column in found[name][:2])
            raise ValueError(f"the columns {first!r} and {second!r} both give the {name}")
    factory, job = next(iter(found["factory"]), None), found["job"][0]
    # pandas and R write their row numbers in a first column without a title.
    untitled = [column for column, title in enumerate(titles) if column > 0 and not title]

    if found["machine"]:
        if not found["time"]:
            raise ValueError("a table with a column 'machine' needs a column 'time' too")
        return Header(titles, factory, job, found["machine"][0], found["time"], untitled)
    times = [column for column in titled if column not in (factory, job, *found["note"])]
    if not times:
        raise ValueError("the header names no machines")
    limits.check_size(1, 1, len(times))
    if times[0] < job:
        raise ValueError(
            f"the column {titles[times[0]]!r} comes before the jobs, so it is not a machine; "
            "name it 'factory', move it or remove it"
        )
    seen = set()
    for column in times:
        if titles[column] in seen:
            raise ValueError(f"the machine {titles[column]!r} has two columns")
        seen.add(titles[column])
    return Header(titles, factory, job, None, times, untitled)
