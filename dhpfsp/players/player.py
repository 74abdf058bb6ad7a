"""A recorded run of an algorithm, as steps that a browser can show."""

import os
from dataclasses import dataclass

from dhpfsp.io.atomic import write_atomically
from dhpfsp.players import page
from dhpfsp.players.step import Step


@dataclass(frozen=True, repr=False)
class Player:
    """The steps of one algorithm. Jupyter shows them with back, next, play and a slider."""

    title: str
    #: How to read the picture.
    legend: str
    steps: list[Step]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the player as one web page, which needs no network."""
        write_atomically(path, page.document(self.title, self._repr_html_()))

    def __repr__(self) -> str:
        return f"<Player: {self.title}, {len(self.steps)} steps>"

    def _repr_html_(self) -> str:
        return page.player(self.title, self.legend, self.steps)
