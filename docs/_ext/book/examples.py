"""Examples that more than one page follows."""

from dhpfsp.players.recordings.competition import PRODUCERS

__all__ = ["PRODUCERS"]
