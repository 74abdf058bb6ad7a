"""Step through each algorithm of the paper, with a picture, the source and a reason.

Every function here runs the real reference, records what it does, and returns a `Player`. Jupyter
shows a player, and `Player.save` writes it as one web page. Without arguments you get the book's
example. Give an instance and a seed to get your own.

>>> from dhpfsp import Instance, players
>>> players.decoding(Instance([[[3, 1], [1, 2]]]), seed=7)
<Player: Decoding, 12 steps>
"""

from dhpfsp.players.player import Player
from dhpfsp.players.recordings.competition import competition
from dhpfsp.players.recordings.critical_path import critical_path
from dhpfsp.players.recordings.crossover import crossover
from dhpfsp.players.recordings.decoding import decoding
from dhpfsp.players.recordings.energy_saving import energy_saving
from dhpfsp.players.recordings.initialisation import initialisation
from dhpfsp.players.recordings.local_search import local_search
from dhpfsp.players.recordings.main_loop import main_loop
from dhpfsp.players.recordings.mutation import mutation
from dhpfsp.players.recordings.survival import survival

__all__ = [
    "Player",
    "competition",
    "critical_path",
    "crossover",
    "decoding",
    "energy_saving",
    "initialisation",
    "local_search",
    "main_loop",
    "mutation",
    "survival",
]
