"""From the rows of a table, wide or long, to base times. CSV files and workbooks both come here."""

import re
import reprlib
from array import array
from collections.abc import Callable, Iterable, Sequence
from math import prod

import numpy as np

from dhpfsp import limits
from dhpfsp.io.contents import Shop
from dhpfsp.io.numerals import Cell, Numerals, looks_numeric
from dhpfsp.io.opening import within
from dhpfsp.io.tables.cells import Row, text_of
from dhpfsp.io.tables.header import Header
from dhpfsp.problem.ticks import Floats

_TOTAL = re.compile(r"(grand )?(totals?|sum)\b.*", re.IGNORECASE)


def read_table(
    above: Iterable[Row],
    header: Header,
    start: int,
    below: Iterable[Row],
    numerals: Numerals,
    unit: str,
    name_of: Callable[[Cell], str] = text_of,
) -> Shop:
    """Read the rows below the header in row `start`. A message calls a row by `unit`."""
    for number, cells in above:
        if _is_data(cells, header):
            raise ValueError(f"{unit} {number}: a row of times stands above the header")

    table = _Table(header, numerals, unit, name_of)
    for number, cells in below:
        if any(map(text_of, cells)):
            table.add(number, cells)
    if not table.numbers:
        raise ValueError(f"{unit} {start}: there are no rows below the header")
    numerals.finish()

    times = table.arranged()
    names = {f"{kind}_names": list(found) for kind, found in table.names.items()}
    _refuse_totals(times, names["job_names"], "job", axis=1)
    _refuse_totals(times, names["machine_names"], "machine", axis=2)
    return Shop(times, "a wide table" if header.machine is None else "a long table", "1", names)


class _Table:
    """The rows so far, packed as numbers, so that memory stays close to that of the times."""

    def __init__(
        self, header: Header, numerals: Numerals, unit: str, name_of: Callable[[Cell], str]
    ) -> None:
        self.header, self.numerals, self.unit, self.name_of = header, numerals, unit, name_of
        self.keys = header.keys
        #: For each kind, the position of each name, in order of first appearance.
        self.names: dict[str, dict[str, int]] = {kind: {} for kind in self.keys}
        if header.machine is None:
            titles = (header.titles[column] for column in header.times)
            self.names["machine"] = {title: position for position, title in enumerate(titles)}
        #: How many rows a complete table has, with the names seen so far.
        self.complete = 0
        self.positions, self.numbers, self.times = array("i"), array("i"), array("d")

    def add(self, number: int, cells: Sequence[Cell]) -> None:
        header, width = self.header, len(self.header.titles)
        cells = [*cells, *[""] * (width - len(cells))]
        for column in (*header.untitled, *range(width, len(cells))):
            if text_of(cells[column]):
                raise ValueError(
                    f"{self.unit} {number}, column {column + 1}: {reprlib.repr(cells[column])} has "
                    "no title above it; is a separator or a decimal comma out of place?"
                )
        for kind, column in self.keys.items():
            name, known = self.name_of(cells[column]), self.names[kind]
            if name not in known:
                self._add_name(kind, name, number)
            self.positions.append(known[name])

        def place(position: int) -> str:
            return f"{self.unit} {number}, column {header.titles[header.times[position]]!r}"

        self.times.fromlist(self.numerals.read([cells[column] for column in header.times], place))
        self.numbers.append(number)
        if len(self.numbers) > self.complete:
            self._sorted_rows()  # Some row must be a repeat. Say so now, however long the file.

    def arranged(self) -> Floats:
        """Return the times by factory, job and machine, if each row came exactly once."""
        places, rows = self._sorted_rows()
        if len(places) < self.complete:
            gaps = np.flatnonzero(places != np.arange(len(places)))
            missing = self._key(gaps[0] if len(gaps) else len(places))
            raise ValueError(f"there is no row for {missing}; {self._rarest_name()}")
        times: Floats = np.frombuffer(self.times).reshape(len(rows), -1)[rows]
        return times.reshape(self.header.size(self.names))

    def _add_name(self, kind: str, name: str, number: int) -> None:
        with within(f"{self.unit} {number}"):
            if not name:
                raise ValueError(f"the {kind} is blank; every row needs its own")
            self.names[kind][name] = len(self.names[kind])
            limits.check_size(*self.header.size(self.names), so_far=True)
        self.complete = prod(self._shape())

    def _shape(self) -> list[int]:
        return [len(self.names[kind]) for kind in self.keys]

    def _sorted_rows(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the places that rows fill in a complete table, rising, and the row at each."""
        places = np.asarray(np.ravel_multi_index(tuple(self._positions().T), self._shape()))
        rows = places.argsort(kind="stable")
        places = places[rows]
        repeats = np.flatnonzero(places[1:] == places[:-1])
        if len(repeats):
            first = repeats[rows[repeats + 1].argmin()]
            hint = "" if "factory" in self.keys else "; is a column named 'factory' missing?"
            raise ValueError(
                f"{self.unit} {self.numbers[rows[first + 1]]}: {self._key(places[first])} is "
                f"repeated from {self.unit} {self.numbers[rows[first]]}{hint}"
            )
        return places, rows

    def _rarest_name(self) -> str:
        """Point to the name that lacks the largest share of its rows, since it may be misspelt."""
        candidates = []
        for kind, column in zip(self.keys, self._positions().T, strict=True):
            uses, due = np.bincount(column), self.complete // len(self.names[kind])
            position = int(uses.argmin())
            name, row = list(self.names[kind])[position], int((column == position).argmax())
            words = f"{kind} {name!r}, first seen in {self.unit} {self.numbers[row]}, has"
            candidates.append((uses.min() / due, f"{words} {uses.min():,} of its {due:,} rows"))
        return min(candidates)[1]

    def _positions(self) -> np.ndarray:
        return np.frombuffer(self.positions, np.intc).reshape(-1, len(self.keys))

    def _key(self, place: int) -> str:
        positions = map(int, np.unravel_index(place, self._shape()))
        return ", ".join(
            f"{kind} {list(self.names[kind])[position]!r}"
            for kind, position in zip(self.keys, positions, strict=True)
        )


def _is_data(cells: Sequence[Cell], header: Header) -> bool:
    """Whether a row above the header is more likely a job, sorted out of place, than a title."""
    columns = [column for column, title in enumerate(header.titles) if title]
    return (
        len(cells) >= len(header.titles) > 2
        and all(text_of(cells[column]) for column in columns)
        and all(looks_numeric(cells[column]) for column in header.times)
    )


def _refuse_totals(times: Floats, names: list[str], kind: str, axis: int) -> None:
    """A row or column of sums would pass for one more job or machine."""
    for position, name in enumerate(names):
        if _TOTAL.fullmatch(name) and times.any():
            with np.errstate(over="ignore"):
                if np.allclose(times.take(position, axis), times.sum(axis) / 2, rtol=1e-2):
                    raise ValueError(f"the {kind} {name!r} is the sum of the others; remove it")
