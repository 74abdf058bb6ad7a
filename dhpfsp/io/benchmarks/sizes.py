"""The sizes at the top of a file of numbers: how many jobs, machines and perhaps factories."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

from dhpfsp.io.benchmarks.lines import Lines
from dhpfsp.io.vocabulary import flag

#: How the sizes may be spread: the count of numbers on each of their lines.
_SPREADS = ((2,), (3,), (4,), (5,), (2, 1), (1, 1), (1, 1, 1))
_SIZE_WORDS = ("jobs?|tasks?|n", "machines?|mchs?|m", "factories|f")
#: More identical factories than this, and than there are jobs, are more likely some other number.
FEW_FACTORIES = 10


@dataclass(frozen=True)
class Sizes:
    """One way to understand the first lines."""

    jobs: int
    machines: int
    factories: int | None
    spread: tuple[int, ...]
    #: The file says which size is which, or is laid out as Taillard's are.
    named: bool = False
    notes: tuple[str, ...] = ()


def possible_sizes(lines: Lines, start: int) -> Iterator[Sizes]:
    """Yield each way to take sizes from the lines at `start`, the most usual first."""
    heads = [_whole_numbers(lines.peek(line)) for line in range(start, start + 3)]
    for spread in _SPREADS:
        if tuple(map(len, heads[: len(spread)])) != spread:
            continue
        numbers = [number for head in heads[: len(spread)] for number in head]
        captions = " ".join(lines.caption(start + line) for line in range(len(spread))).casefold()
        # A caption such as "jobs, machines" lists the sizes. Others only describe the times.
        captions = "" if re.search(r"\d|×|\b(x|by|each|per|times?)\b", captions) else captions
        said = re.findall("job|machine|factor", captions)
        if named := sorted(said) in (["job", "machine"], ["factor", "job", "machine"]):
            usual = [said.index(word) for word in ("job", "machine", "factor") if word in said]
            if len(usual) <= len(numbers):
                numbers[: len(usual)] = [numbers[position] for position in usual]
        jobs, machines, *more = numbers
        sizes = Sizes(jobs, machines, None, spread, named or len(more) == 3)
        if len(more) == 1 and ("factor" in said or not re.search("seed|bound|makespan", captions)):
            yield replace(sizes, factories=more[0])
            if not named and spread != (2, 1) and lines.peek(start + len(spread)) != [0]:
                note = f"the first size, {jobs}, was taken as the number of factories"
                yield Sizes(machines, more[0], jobs, spread, notes=(note,))
        if (len(more) in (1, 2) and min(more) > max(jobs, FEW_FACTORIES)) or len(more) == 2:
            note = (
                f"{' and '.join(map(str, more))} after the numbers of jobs and machines was left "
                f"out; {flag('factories', 'F')} sets the number of factories"
            )
            yield replace(sizes, notes=(note,))
        elif len(more) != 1:
            yield sizes
    said_sizes = sizes_in_words(lines.text(start))
    if said_sizes and not {said_sizes.jobs, said_sizes.machines} <= set(heads[0][:2]):
        yield said_sizes


def _whole_numbers(values: list[float]) -> list[int]:
    """Return the numbers on a line of sizes, which may end with words, such as a name."""
    numbers = list(takewhile(math.isfinite, values[:6]))
    whole = all(number.is_integer() and number >= 0 for number in numbers)
    more = any(map(math.isfinite, values[len(numbers) :]))
    return list(map(int, numbers)) if whole and not more else []


def sizes_in_words(texts: Iterable[str]) -> Sizes | None:
    """Find sizes such as ``jobs = 20``, ``nbJobs: 20`` or ``20 jobs``."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", " ; ".join(text[:200] for text in texts)).casefold()
    for pattern in (
        r"(?<![a-z])(?:%s)\s*[:=,]=?\s*(\d{1,9})",
        r"(\d{1,9})\s+(?:%s)\b",
        r"(?<![a-z])(?:%s)\s+(\d{1,9})",
    ):
        found = [re.search(pattern % words, text) for words in _SIZE_WORDS]
        if found[0] and found[1]:
            return Sizes(
                int(found[0][1]), int(found[1][1]), found[2] and int(found[2][1]), (), True
            )
    return None
