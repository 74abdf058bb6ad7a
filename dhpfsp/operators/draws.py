"""Random draws, built on the raw 64-bit words of NumPy's ``PCG64``.

NumPy promises to keep that stream the same in every version, and makes no such promise for the
methods of ``Generator``. So a seed gives the same run on any NumPy, and on both back ends.

The twins do not take the generator's lock, so never share one generator between threads. Each call
of `dhpfsp.solve` has a generator of its own.
"""

from collections.abc import Iterable
from typing import TypeVar

from numpy.random import PCG64

Item = TypeVar("Item")


def below(rng: PCG64, bound: int) -> int:
    """Draw a whole number from 0 to ``bound - 1``, using one word.

    The word is read as a fraction of 2⁶⁴ and scaled. No outcome is favoured by more than 2⁻⁶⁴.

    >>> below(PCG64(1), 6)
    3
    """
    if not 1 <= bound < 2**31:
        raise ValueError(f"bound must be from 1 to 2**31 - 1, not {bound}")
    return (int(rng.random_raw()) * int(bound)) >> 64


def other_than(rng: PCG64, bound: int, excluded: int) -> int:
    """Draw a whole number from 0 to ``bound - 1`` that is not `excluded`, using one word."""
    if bound < 2 or not 0 <= excluded < bound:
        raise ValueError(f"cannot draw below {bound} while excluding {excluded}")
    drawn = below(rng, bound - 1)
    return drawn + 1 if drawn >= excluded else drawn


def uniform(rng: PCG64) -> float:
    """Draw a number from 0 up to but not including 1, from the top 53 bits of one word."""
    return (int(rng.random_raw()) >> 11) / 2**53


def coins(rng: PCG64, count: int) -> list[int]:
    """Toss `count` fair coins. A word gives 64, lowest bit first. Unused bits are dropped."""
    if count < 0:
        raise ValueError(f"count must not be negative, not {count}")
    tossed: list[int] = []
    while len(tossed) < count:
        word = int(rng.random_raw())
        tossed += [(word >> bit) & 1 for bit in range(64)]
    return tossed[:count]


def shuffle(rng: PCG64, items: Iterable[Item]) -> list[Item]:
    """Return the items in a random order, each order as likely as any other (Fisher and Yates)."""
    shuffled = list(items)
    for last in reversed(range(1, len(shuffled))):
        chosen = below(rng, last + 1)
        shuffled[last], shuffled[chosen] = shuffled[chosen], shuffled[last]
    return shuffled
