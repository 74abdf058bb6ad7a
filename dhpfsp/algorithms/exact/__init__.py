"""The whole front of a small instance, with a proof. Ours, not the paper's.

Read `solver` first, then `search`, which calls on the pairs `labels` and `tables`.
"""

from dhpfsp.algorithms.exact.solver import Settings, exact

__all__ = ["Settings", "exact"]
