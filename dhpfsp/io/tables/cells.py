"""Names in the cells of a table, where they must stay text."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dhpfsp.io.numerals import Cell

#: A row's number, from 1, and its cells.
Row = tuple[int, Sequence[Cell]]

# A spreadsheet runs a cell of a CSV file that begins so, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?:[=+\-@]|\s+\S)")


def text_of(cell: Cell) -> str:
    """Return a cell as a name. The number 7 in a spreadsheet is the job "7"."""
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    # An accented letter can be stored in two ways, which look the same.
    return unicodedata.normalize("NFC", cell.strip())


def filled(cells: Iterable[Cell]) -> int:
    """Count the cells that are not blank."""
    return sum(1 for cell in cells if not isinstance(cell, str) or cell.strip())


def first_rows(rows: Iterable[Sequence[Cell]]) -> list[Sequence[Cell]]:
    """Return as many rows as show a table's shape. If the rows are long, a few are enough."""
    sample: list[Sequence[Cell]] = []
    for cells in rows:
        sample.append(cells)
        if len(sample) == 200 or len(sample) * len(cells) > 200_000:
            break
    return sample


def counting(names: Sequence[str]) -> bool:
    """Whether names are whole numbers that count up by one.

    A few could do so by chance, unless they begin at 0 or 1.
    """
    numbers = [int(name) for name in names if name.isdecimal() and len(name) < 20]
    if len(numbers) != len(names) or len(names) < 2:
        return False
    rising = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return rising and (len(numbers) > 3 or numbers[0] < 2)


def guarded(name: str) -> str:
    """Keep a spreadsheet from running a name as a formula.

    >>> guarded("=1+1"), unguarded("'=1+1"), guarded("Gear")
    ("'=1+1", '=1+1', 'Gear')
    """
    return f"'{name}" if _FORMULA.match(name) else name


def unguarded(name: str) -> str:
    """Undo `guarded`."""
    return name[1:] if name.startswith("'") and _FORMULA.match(name) else name


def csv_rows(lines: Iterable[str], delimiter: str) -> Any:
    """Return a `csv.reader` that allows spaces before a quoted cell."""
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """Write rows as CSV. Names must have been `guarded`."""
    lines = []
    for row in rows:
        # With this ending, the csv module quotes a cell that holds either kind of line break.
        csv.writer(line := io.StringIO(), delimiter=delimiter, lineterminator="\r\n").writerow(row)
        lines.append(line.getvalue()[:-2] + "\n")
    text = "".join(lines)
    # Excel takes a file for UTF-8 only if it has a byte-order mark. Other programs prefer none.
    return text if text.isascii() else "\ufeff" + text


def records_csv(records: Sequence[Mapping[str, object]]) -> str:
    """Write records as CSV, in which no name is a formula."""
    rows = (
        [guarded(value) if isinstance(value, str) else value for value in record.values()]
        for record in records
    )
    return csv_text([records[0].keys(), *rows])
