"""One step of a player."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from dhpfsp.players.pictures.panel import Panel
from dhpfsp.players.tracing import Statement


@dataclass(frozen=True)
class Step:
    """A statement that has just run, why it ran, and the picture after it."""

    #: The part of the algorithm. A player has a button for each.
    chapter: str
    statement: Statement
    why: str
    #: Every step of a player has the same panels in the same order.
    picture: Sequence[Panel]
    #: Variables of the source, in the user's units and counting from 1.
    values: Mapping[str, str] = field(default_factory=dict)
