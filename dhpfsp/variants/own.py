"""Checks on what a timing or an objective of your own returns. Both back ends use them."""

import math
import reprlib
from collections.abc import Sequence
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from dhpfsp.problem.instance import Instance
from dhpfsp.problem.options import name_of

#: An operation may start too early by this share of its start time. That is float noise.
NOISE = 1e-9
#: The value of an objective function is rounded to this many digits, to remove such noise.
DIGITS = 11


def latest_tick(instance: Instance) -> int:
    """Return the last start for which the sums of completions and of idle energy fit 64 bits."""
    return int(2**61 / max(instance.jobs, float(instance.ticks.idle_rate.sum())))


def as_start_times(
    instance: Instance, returned: object, shape: tuple[int, ...]
) -> NDArray[np.float64]:
    """Return a timing's answer as floats, if it has the shape of the durations."""
    try:
        array = np.asarray(returned, np.float64, order="C")
        found = f"shape {array.shape}" if array.ndim else repr(returned)
    except (TypeError, ValueError):
        array, found = np.empty(0), reprlib.repr(returned)
    if array.shape != shape:
        raise ValueError(
            f"the timing {name_of(instance.timing)!r} must return a start time for each operation, "
            f"in shape (jobs in the factory, machines) = {shape}, but it returned {found}"
        )
    return array


def in_ticks(
    instance: Instance,
    factory: int,
    jobs: Sequence[int],
    durations: NDArray[np.int64],
    times: NDArray[np.float64],
) -> NDArray[np.int64]:
    """Round start `times` to ticks, or name the first operation that cannot start when they say."""
    ticks, latest = instance.ticks, latest_tick(instance)
    start = np.zeros_like(durations)
    machine_free = [0] * instance.machines
    before: list[int | None] = [None] * instance.machines

    def refuse(reason: str, tick: float) -> ValueError:
        return ValueError(
            f"the timing {name_of(instance.timing)!r} starts {instance.job_names[job]} on "
            f"{instance.machine_names[machine]} in {instance.factory_names[factory]} at "
            f"{time:.12g}, but {reason} {tick / ticks.per_time:.12g}"
        )

    for place, job in enumerate(jobs):
        job_free = ticks.release_date(job)
        for machine, duration in enumerate(durations[place].tolist()):
            if duration == 0 and instance.skips_zeros:
                start[place, machine] = job_free
                continue
            time = times.item(place, machine)
            if not abs(time * ticks.per_time) <= latest:
                raise refuse("a start must be a number from 0 to", latest)
            begin = round(time * ticks.per_time)
            at_most = begin + ticks.grain + int(NOISE * begin)
            if at_most < job_free:
                what = "its previous operation ends at" if machine else "the job is released at"
                raise refuse(what, job_free)
            setup = ticks.setup_time(factory, machine, before[machine], job)
            if at_most < machine_free[machine] + setup:
                other = instance.job_names[before[machine] or 0]
                what = f"is being set up after {other}" if setup else f"is busy with {other}"
                raise refuse(f"that machine {what} until", machine_free[machine] + setup)
            start[place, machine] = begin
            job_free = machine_free[machine] = begin + duration
            before[machine] = job
    return start


def as_objective(instance: Instance, returned: object, makespan: float) -> float:
    """Return an objective function's answer without its float noise, if it is a finite number."""
    if isinstance(returned, np.ndarray | np.generic) and returned.ndim == 0:
        returned = returned.item()
    if not isinstance(returned, Real) or not math.isfinite(returned):
        raise ValueError(
            f"the objective {name_of(instance.objective)!r} must return one finite number, "
            f"not {reprlib.repr(returned)}"
        )
    value, per_unit = float(returned), instance.ticks.per_time / instance.ticks.grain
    if abs(value * per_unit) < 2**53:
        # Most objectives are sums of times. A sum of times is a whole number of ticks, to within
        # the noise of the times themselves, even where they cancel to almost nothing.
        nearest = round(value * per_unit) / per_unit
        if abs(nearest - value) <= 1e-14 * max(abs(value), makespan) and instance.ticks.exact:
            return nearest
    return float(f"{value:.{DIGITS}g}") + 0.0
