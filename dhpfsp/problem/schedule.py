"""What a solution decodes to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Schedule:
    """When each operation runs, in ticks. Divide by ``instance.ticks.per_time`` for real time."""

    #: The jobs of each factory, in the order that its machines take them.
    orders: list[list[int]]
    #: ``start[job][machine]``.
    start: list[list[int]]
    #: ``finish[job][machine]``.
    finish: list[list[int]]

    @property
    def ends(self) -> list[int]:
        """When each factory finishes. An empty factory finishes at 0."""
        return [max((self.finish[job][-1] for job in order), default=0) for order in self.orders]

    @property
    def makespan(self) -> int:
        """When the last factory finishes."""
        return max(self.ends)

    @property
    def critical_factory(self) -> int:
        """The factory that finishes last; on a tie, the first of them."""
        return self.ends.index(self.makespan)
