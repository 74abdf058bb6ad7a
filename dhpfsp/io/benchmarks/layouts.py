"""The layouts of the flow-shop literature.

Each begins with the numbers of jobs and machines, ``n m``. What follows tells them apart:

==============  ===================  ========================================================
layout          rest of that line    then
==============  ===================  ========================================================
the authors'    ``F``                for each factory its index, and n rows of pairs
Naderi-Ruiz     nothing              ``F`` on a line, and n rows of pairs
OR-Library/VRF  nothing              n rows of ``machine time`` pairs
Taillard's      seed and two bounds  m rows of n times
a bare matrix   nothing              n rows of m times, or m rows of n
==============  ===================  ========================================================
"""

import reprlib
from array import array
from collections import deque
from collections.abc import Iterable
from itertools import islice

import numpy as np

from dhpfsp import limits
from dhpfsp.io.contents import Shop
from dhpfsp.io.numerals import Numerals, looks_numeric, spelt
from dhpfsp.io.opening import within
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.ticks import Floats

_NO_LAYOUT = (
    "found neither a table with a column named 'job', "
    "nor a benchmark layout that begins with the numbers of jobs and machines"
)

#: A line's number, from 1, and its words.
Line = tuple[int, list[str]]


class Lines:
    """The lines that are neither blank nor a ``#`` comment, read as they are needed."""

    def __init__(self, numbered: Iterable[tuple[int, str]]) -> None:
        split = ((number, line.split()) for number, line in numbered)
        self._rest = (line for line in split if line[1] and not line[1][0].startswith("#"))
        self._ahead: deque[Line] = deque()
        self._last = 0

    def peek(self, skip: int = 0) -> Line | None:
        """Return a coming line without taking it, or `None` past the end."""
        self._ahead.extend(islice(self._rest, max(0, skip + 1 - len(self._ahead))))
        return self._ahead[skip] if skip < len(self._ahead) else None

    def take(self, what: str) -> Line:
        """Return the next line, which should hold `what`."""
        line = self._ahead.popleft() if self._ahead else next(self._rest, None)
        if line is None:
            raise ValueError(f"the file is cut off after line {self._last}: {what} is missing")
        self._last = line[0]
        return line

    def skip_text(self) -> list[list[str]]:
        """Pass over titles and descriptions, up to a line of mostly numbers. Return their words."""
        skipped: list[list[str]] = []
        while (line := self.peek()) and not _mostly_numbers(line[1][:20]):
            if len(skipped) == limits.MAX_TITLE_LINES:
                raise ValueError(
                    f"line {line[0]}: {len(skipped)} lines have passed with neither a table "
                    "header that has a column named 'job', nor the numbers of jobs and machines"
                )
            skipped.append(self.take("text")[1][:20])
        return skipped


def _mostly_numbers(words: list[str]) -> bool:
    numeric = [looks_numeric(word) for word in words]
    return numeric[0] and 2 * sum(numeric) > len(words)


def read_literature(
    numbered: Iterable[tuple[int, str]], numerals: Numerals, rows: str | None = None
) -> list[Shop]:
    """Read every instance in a file. `rows` says which way round a square bare matrix is."""
    lines = Lines(numbered)
    shops: list[Shop] = []
    while True:
        text = lines.skip_text()
        if lines.peek() is None:
            break
        if len(shops) == limits.MAX_INSTANCES_IN_FILE:
            raise ValueError(f"it holds more than the limit of {len(shops):,} instances")
        if shops and not text:
            number, _ = lines.take("")
            raise ValueError(f"line {number}: there are more rows than the header announces")
        names = [words[1] for words in text if len(words) == 2 and words[0].lower() == "instance"]
        times, form = _instance(lines, numerals, rows)
        shops.append(Shop(times, form, names[-1] if names else str(len(shops) + 1)))
    if not shops:
        raise ValueError(_NO_LAYOUT if text else "the file is empty")
    numerals.finish()
    return shops


def authors_text(instance: Instance) -> str:
    """Write the base times in the authors' layout.

    >>> print(authors_text(Instance([[[54, 79], [83, 3]]])), end="")
    2 2 1
    0
     0 54  1 79
     0 83  1  3
    """
    blocks = []
    for index, factory in enumerate(instance.processing_times):
        pairs = (
            " ".join(f"{machine:>2} {spelt(time):>2}" for machine, time in enumerate(job))
            for job in factory.tolist()
        )
        blocks.append("\n".join([str(index), *pairs, ""]))
    return f"{instance.jobs} {instance.machines} {instance.factories}\n" + "\n".join(blocks)


def _instance(lines: Lines, numerals: Numerals, rows: str | None) -> tuple[Floats, str]:
    number, header = lines.take("the header")
    if len(header) not in (2, 3, 5) or not all(map(_is_count, header)):
        raise ValueError(f"{_NO_LAYOUT}: line {number} is {reprlib.repr(' '.join(header))}")
    jobs, machines = int(header[0]), int(header[1])
    factories = int(header[2]) if len(header) == 3 else 1
    with within(f"line {number}"):
        limits.check_size(factories, jobs, machines)

    if len(header) == 3:
        return _factories(lines, numerals, factories, jobs, machines), "the authors' layout"
    if len(header) == 5:
        lines.skip_text()
        return _matrix(lines, numerals, machines, jobs, "machine").T[None], "Taillard's layout"

    number, first = lines.peek() or lines.take("the first row of times")
    _, second = lines.peek(1) or (0, [])
    if len(first) == 1 and (len(second) > 1 or min(jobs, machines) > 1):
        lines.take("the number of factories")
        with within(f"line {number}"):
            if not _is_count(first[0]):
                raise ValueError(f"expected the number of factories, not {reprlib.repr(first[0])}")
            limits.check_size(factories := int(first[0]), jobs, machines)
        times = _pairs(lines, numerals, jobs, machines)
        return np.broadcast_to(times, (factories, jobs, machines)), "the Naderi-Ruiz layout"
    # A file of pairs has a row for each job, so only rows="machines" rules it out.
    if len(first) not in (jobs, machines) or (rows != "machines" and _are_pairs(first, machines)):
        return _pairs(lines, numerals, jobs, machines)[None], "the OR-Library and VRF layout"
    if jobs == machines > 1 and rows is None:
        raise ValueError(
            f"line {number}: in a square matrix a row could be a job or a machine; say which with "
            "--rows jobs or --rows machines (in Python, rows=...)"
        )
    if len(first) == machines and (jobs != machines or rows == "jobs"):
        return _matrix(lines, numerals, jobs, machines, "job")[None], "a row for each job"
    return _matrix(lines, numerals, machines, jobs, "machine").T[None], "a row for each machine"


def _factories(lines: Lines, numerals: Numerals, count: int, jobs: int, machines: int) -> Floats:
    factories = []
    for index in range(count):
        number, words = lines.take(f"factory {index + 1} of {count}")
        if words != [str(index)]:
            raise ValueError(
                f"line {number}: expected the factory index {index} on a line of its own, "
                f"not {reprlib.repr(' '.join(words))}"
            )
        factories.append(_pairs(lines, numerals, jobs, machines))
    return np.stack(factories)


def _pairs(lines: Lines, numerals: Numerals, jobs: int, machines: int) -> Floats:
    """Read a row of ``machine time`` pairs for each job."""
    times = array("d")
    usual = [str(machine) for machine in range(machines)]
    for job in range(jobs):
        number, words = _row(lines, 2 * machines, f"job {job + 1} of {jobs}")
        if words[::2] != usual and not _are_pairs(words, machines):
            raise ValueError(
                f"line {number}: the pairs must name machines 0 to {machines - 1} in order, as in "
                f"a flow shop, not {reprlib.repr(' '.join(words[::2]))}"
            )
        times.fromlist(_times((number, words[1::2]), numerals))
    return np.frombuffer(times).reshape(jobs, machines)


def _matrix(lines: Lines, numerals: Numerals, height: int, width: int, kind: str) -> Floats:
    times = array("d")
    for row in range(height):
        times.fromlist(_times(_row(lines, width, f"{kind} {row + 1} of {height}"), numerals))
    return np.frombuffer(times).reshape(height, width)


def _row(lines: Lines, width: int, what: str) -> Line:
    number, words = lines.take(what)
    if len(words) != width:
        cut = "; the file is cut off" if len(words) < width and lines.peek() is None else ""
        raise ValueError(
            f"line {number}: expected {width} numbers for {what}, but found {len(words)}{cut}"
        )
    return number, words


def _times(line: Line, numerals: Numerals) -> list[float]:
    number, words = line
    return numerals.read(words, lambda position: f"line {number}, time {position + 1}")


def _are_pairs(words: list[str], machines: int) -> bool:
    """Whether every other word counts the machines, from 0 or from 1."""
    orders = ([str(start + machine) for machine in range(machines)] for start in (0, 1))
    return len(words) == 2 * machines and words[::2] in orders


def _is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 30
