"""The three fields in which a `Solution` is stored.

Where the twins are built, the class is an extension type, so that they read the fields without
looking up their names. It holds no code either way.
"""

from contextlib import suppress
from typing import TYPE_CHECKING


class Fields:
    """The plain class, for an installation without the twins."""

    __slots__ = ("_extent", "_genes", "_memo")

    #: The three parts end to end, as int32, int32 and uint8. The twins read it in place.
    _genes: bytes
    #: (factories, jobs, machines, speeds) of an instance that the solution is known to fit.
    _extent: tuple[int, int, int, int]
    #: What a twin has learned of the critical path, so that it need not look again.
    _memo: object


if not TYPE_CHECKING:
    with suppress(ImportError):
        from dhpfsp.native.genes import Fields  # noqa: F401
