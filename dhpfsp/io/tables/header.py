"""Finding where a table begins, below any title: by the word "job", or else by its shape."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from dhpfsp.io.numerals import Cell, looks_numeric
from dhpfsp.io.tables.cells import Row, counting, filled, text_of
from dhpfsp.io.vocabulary import labelled, role

_NUMBERS = re.compile(r"[-+\d.,\s]+")
_SIZE_TITLE = re.compile(r"(?i)[^\d]*(job|machine|factor|seed|bound)[^\d]*|[nmf]\W*|[0-9]+\W*")


def could_be_header(cells: Sequence[Cell]) -> bool:
    """Whether a row has a job column and at least one other."""
    titles = [text for text in map(text_of, cells) if text]
    return len(titles) > 1 and any(role(text) == "job" and text[-1] not in ":,;" for text in titles)


def titled_header(rows: Iterable[Row]) -> Row | None:
    """Return the last row that says "job" before the numbers begin. A title may say "job" too."""
    top = [row for row in rows if filled(row[1])]
    found = None
    for position, (_, cells) in enumerate(top):
        # Machines may have numbers for names, but a row of times is never wider than its header.
        if found is not None and any(map(looks_numeric, cells)):
            if filled(cells) > filled(top[found][1]) and could_be_header(cells):
                found = position
            break
        if could_be_header(cells):
            found = position
    if found is None or _gives_sizes(top, found):
        return None
    (number, titles), (next_number, second) = top[found], top[min(found + 1, len(top) - 1)]
    # The machines may have their names in a second row, below one title that spans them.
    under_job = [b for a, b in zip(titles, second, strict=False) if role(text_of(a)) == "job"]
    pairs = list(zip([*titles, *[""] * len(second)], second, strict=False))
    spanned = any(text_of(lower) and not text_of(upper) for upper, lower in pairs)
    if spanned and not filled(under_job) and _are_titles(second):
        merged = [lower if text_of(lower) else upper for upper, lower in pairs]
        return next_number, [*merged, *titles[len(merged) :]]
    return number, titles


def header_by_shape(rows: Iterable[Row], spaces: bool = False) -> Row | None:
    """Return a row of words above rows of numbers, in any language.

    Where each row is a name and its times, and there is no header, an empty row stands for it.
    With `spaces` between the cells, any caption looks like a header, so more evidence is needed.
    """
    top = [row for row in rows if filled(row[1])]
    rows_of_times = 0
    for position, (number, cells) in enumerate(top):
        below = [cells for _, cells in top[position + 1 :]]
        if below and _has_times(below[0]) and not _gives_sizes(top, position):
            titles = _as_titles(cells, below)
            if titles and (not spaces or _convincing(titles, below)):
                return number, titles
        if _named_rows([cells, *below], spaces) and _only_sizes(top[:position], [cells, *below]):
            return number - 1, []
        # A line such as "seed = 7" is part of the title.
        rows_of_times += _has_times(cells) and not (spaces and filled(cells) == 2)
        if rows_of_times > 4:
            break
    return None


def begins_with_sizes(rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether the first of some rows could be the two sizes of the times in the others."""
    numbers = [[text for text in map(text_of, cells) if text] for cells in rows]
    numbers = [row for row in numbers if row and all(map(looks_numeric, row))]
    if len(numbers) < 2 or len(numbers[0]) != 2 or counting([row[0] for row in numbers]):
        return False
    # On one machine, every 'machine time' pair begins with the same number.
    if numbers[0][1] == "1" and numbers[0][0].isdecimal() and len(numbers[0][0]) < 9:
        jobs = min(int(numbers[0][0]), 100)
        if [row[0] for row in numbers[1:] if len(row) == 2][:jobs] in (["0"] * jobs, ["1"] * jobs):
            return jobs > 0
    return sorted(numbers[0]) == sorted([str(len(numbers) - 1), str(len(numbers[1]))])


def extent(cells: Sequence[Cell]) -> int:
    """Return the width of a row up to its last filled cell."""
    return next((width for width in range(len(cells), 0, -1) if text_of(cells[width - 1])), 0)


def _gives_sizes(top: Sequence[Row], position: int) -> bool:
    """Whether a row such as "jobs, machines" or "jobs 20" belongs to a file of numbers."""
    words = [text for text in map(text_of, top[position][1]) if text]
    if len(words) == 2 + ("=" in words) and looks_numeric(words[-1]) and role(words[0]):
        others = [_first(cells) for at, (_, cells) in enumerate(top) if at != position]
        in_numbers = any(map(looks_numeric, others[:position])) and labelled([" ".join(words)])
        near = others[max(position - 2, 0) : position + 2]
        if in_numbers or any(role(first) in ("job", "machine") for first in near):
            return True
    said = " ".join(words).casefold()
    first = words[0].casefold()
    corner = role(first) and "job" in first and "machine" in first
    both = ("job" in said and "machine" in said and not corner) or {"n", "m"} <= set(said.split())
    return both and all(_SIZE_TITLE.fullmatch(word[:80]) for word in words) and "time" not in said


def _as_titles(cells: Sequence[Cell], below: Sequence[Sequence[Cell]]) -> list[Cell] | None:
    """Return a row as titles, if it fits the rows below it."""
    titles, width = list(cells), extent(below[0])
    words = text_of(titles[0]) and not looks_numeric(titles[0])
    if 1 < extent(titles) == width - 1 and words and not looks_numeric(below[0][0]):
        titles.insert(0, "")  # The header has no cell above the names.
    longer = extent(titles) > width and 1 < filled(titles) <= len(below[0])
    fits = width > 1 and (extent(titles) == width or longer)
    if not fits or (len(below) > 1 and not 1 < extent(below[1]) <= extent(titles)):
        return None
    start = next(column for column, cell in enumerate(below[0]) if text_of(cell))
    corner, names = text_of(titles[start]), [_first(row) for row in below[:2]]
    if not any(map(looks_numeric, titles)):
        return None if text_of(titles[extent(titles) - 1]).endswith(":") else titles
    # Numbers are titles if they count, and if the cell before them is not one more row's name.
    differs = (labelled(names) and not labelled([corner])) or looks_numeric(names[0])
    named = not corner or role(corner) in ("machine", "name", "order") or differs
    named = named and not looks_numeric(corner)
    return titles if named and _are_titles(titles[start + 1 :]) else None


def _are_titles(cells: Sequence[Cell]) -> bool:
    numbers = [text_of(cell) for cell in cells if looks_numeric(cell)]
    return not numbers or (counting(numbers) and numbers[0] in ("0", "1"))


def _convincing(titles: Sequence[Cell], below: Sequence[Sequence[Cell]]) -> bool:
    first = [_first(cells) for cells in below]
    even = all(extent(a) == extent(b) for a, b in pairwise(below[:5]))
    numbered = counting(first) and len(first) + extent(titles) > 4
    words = [text for text in map(text_of, titles) if text]
    return even and bool(labelled(words[-2:]) or numbered or not any(map(looks_numeric, first)))


def _named_rows(rows: Sequence[Sequence[Cell]], spaces: bool) -> bool:
    """Whether every row is a name, and the first is a name with nothing but times after it."""
    texts = [text for text in map(text_of, rows[0]) if text]
    if len(texts) < 2 or _NUMBERS.fullmatch(texts[0]) or not all(map(looks_numeric, texts[1:])):
        return False
    names = [_first(cells) for cells in rows]
    # In "p=4,6", the comma does not end the name.
    if any(map(_NUMBERS.fullmatch, names)) or re.search(r"[:=] ?\d+$", names[0]):
        return False
    alike = len(rows) > 1 and extent(rows[0]) == extent(rows[1]) and _has_times(rows[1])
    alike = alike and not role(names[0]) and not labelled(names[1:2]) and len(texts) > 1 + spaces
    return alike or labelled(names[:1]) in ("job", "machine")


def _only_sizes(above: Sequence[Row], rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether the numbers above a table without a header, if any, can be its sizes."""
    numeric = [filled(row) for _, row in above if looks_numeric(_first(row))]
    labels = len(rows) > 1 and bool(labelled(map(_first, rows[:2])))
    return not numeric or (labels and (len(numeric) == 1 or sum(numeric) < 4))


def _has_times(cells: Sequence[Cell]) -> bool:
    return any(looks_numeric(cell) for cell in cells[1:])


def _first(cells: Sequence[Cell]) -> str:
    return next(filter(None, map(text_of, cells)), "")
