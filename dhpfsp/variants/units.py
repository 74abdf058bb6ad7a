"""The types of a timing or an objective, which works in the user's units and in ticks alike."""

from typing import Any

from numpy.typing import NDArray

from dhpfsp.problem.instance import Instance
from dhpfsp.problem.ticks import Ticks

#: Where the setup times and the dates come from.
Units = Instance | Ticks
#: Floats with an instance, and whole numbers with its ticks.
Times = NDArray[Any]
