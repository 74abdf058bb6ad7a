"""The first objective, as a function of each job's completion time. The second is always energy."""

from dhpfsp.variants.units import Times, Units


def makespan(instance: Units, completion: Times) -> float:
    """Return the latest completion, which the literature calls Cmax."""
    latest: float = max(completion.tolist())
    return latest


def flow_time(instance: Units, completion: Times) -> float:
    """Return the total time that the jobs spend between their release and their completion.

    >>> import numpy as np
    >>> from dhpfsp import Instance
    >>> flow_time(Instance([[[1], [1]]], release_dates=[0, 3]), np.array([1.0, 4.0]))
    2.0
    """
    total: float = 0
    for job, end in enumerate(completion.tolist()):
        total += end - instance.release_date(job)
    return total


def tardiness(instance: Units, completion: Times) -> float:
    """Return the total time by which jobs miss their due dates. An early job adds nothing."""
    if instance.due_dates is None:
        raise ValueError("tardiness needs due_dates, and ticks hold them only under that objective")
    total: float = 0
    for end, due in zip(completion.tolist(), instance.due_dates.tolist(), strict=True):
        total += max(0, end - due)
    return total
