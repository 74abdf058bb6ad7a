"""Tables in text files: CSV, TSV and the like."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter
from typing import IO

from dhpfsp.io.contents import Shop
from dhpfsp.io.numerals import Cell, Numerals
from dhpfsp.io.opening import numbered_lines, within
from dhpfsp.io.tables.cells import Row, csv_rows, filled, text_of, unguarded
from dhpfsp.io.tables.header import Header, could_be_header, find_header, read_header, role
from dhpfsp.io.tables.rows import read_table
from dhpfsp.io.tables.size_check import count_lines
from dhpfsp.limits import MAX_TITLE_LINES

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
#: Excel's way to declare the separator, on the first line.
_DECLARATION = re.compile(r'\s*"?sep=([^"\r\n])"?[,;\s]*', re.IGNORECASE)
_SIZES = re.compile(r"\s*[0-9]+(\s+[0-9]+)+\s*")
#: A header is looked for in this much of each line.
_GLANCE = 100_000


def read_delimited(text: IO[str], decimal: str | None) -> Shop | None:
    """Read a text file as a table, or return `None` if it has no header."""
    top = [(n, line[:_GLANCE]) for n, line in islice(numbered_lines(text), MAX_TITLE_LINES + 1)]
    text.seek(0)
    found = _find_table(top)
    if found is None:
        return None
    start, separator = found
    above = [(number, _split(line, separator)) for number, line in top[: start - 1]]
    lines = _lines_from(text, start)
    header = _read_header(_rows(lines, separator, start))
    count_lines(header, lines, separator, _name)

    below = islice(_rows(_lines_from(text, start), separator, start), 1, None)
    # Those who separate cells with commas or spaces write decimals with a point.
    numerals = Numerals(decimal, trust_point=separator in ", ")
    shop = read_table(above, header, start, below, numerals, "line", _name)
    return replace(shop, form=f"{shop.form} with {_SEPARATORS.get(separator, repr(separator))}")


def _read_header(rows: Iterator[Row]) -> Header:
    number, cells = next(rows)
    with within(f"line {number}"):
        if not could_be_header(cells):
            raise ValueError("the quotes in the header do not pair up")
        return read_header(cells, _name)


def _lines_from(text: IO[str], start: int) -> Iterator[str]:
    text.seek(0)
    return map(itemgetter(1), islice(numbered_lines(text), start - 1, None))


def _find_table(top: list[tuple[int, str]]) -> tuple[int, str] | None:
    """Return the header's line number and the separator."""
    declared = _DECLARATION.fullmatch(top[0][1]) if top else None
    # Spaces are the last resort, since any sentence about a job would pass for a header.
    for separators in [declared[1]] if declared else [",;\t|", " "]:
        found = [_candidate(top, separator) for separator in separators]
        if best := max(filter(None, found), default=None):
            return best[-2:]
    return None


def _candidate(top: list[tuple[int, str]], separator: str) -> tuple[bool, int, int, str] | None:
    """Find the header under one separator. Return how likely it is, its line and the separator."""
    header = find_header(_loose_rows(top, separator))
    if header is None:
        return None
    number, titles = header
    later = (cells for _, cells in islice(_loose_rows(top[number - 1 :], separator), 1, None))
    below = next(filter(filled, later), [])
    if len(below) == 1 and _SIZES.fullmatch(text_of(below[0])):
        return None  # "jobs, machines" was the caption of a benchmark file.
    if separator == " " and (role(titles[0]) is None or filled(below) != filled(titles)):
        return None
    return filled(below) > 1, filled(titles), number, separator


def _loose_rows(top: list[tuple[int, str]], separator: str) -> Iterator[Row]:
    """Split each line of a title alone, since it may have a stray quote. Later rows may wrap."""
    lines, in_table = iter(top), False
    for number, line in lines:
        cells = _split(line, separator)
        in_table = in_table or could_be_header(cells)
        if in_table and separator != " " and line.count('"') % 2:
            yield next(_rows(chain([line], map(itemgetter(1), lines)), separator, number))
        else:
            yield number, cells


def _split(line: str, separator: str) -> list[str]:
    return next(csv_rows([line], separator), [])


def _rows(lines: Iterable[str], separator: str, start: int) -> Iterator[Row]:
    ended = False

    def texts() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    reader = csv_rows(texts(), separator)
    number = start
    try:
        for cells in reader:
            if ended:  # The cell has swallowed all the rows after it.
                raise csv.Error("the file ends inside a quoted cell")
            yield number, cells
            number = start + reader.line_num
    except csv.Error as error:
        raise ValueError(f"line {number}: {error}; is a closing quote missing?") from None


def _name(cell: Cell) -> str:
    return unguarded(text_of(cell))
