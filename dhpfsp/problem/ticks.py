"""Time and energy as whole numbers.

With speeds 1 to 5 and whole base times, every duration is a multiple of 1/60. Counting in such
*ticks* makes sums exact: the critical path needs no tolerance, equal schedules compare equal, and
a twin may add in any order. In the same way, energy is counted in whole *quanta*.

For some times, such as pi, no tick is exact. Each duration and energy is then rounded to a very
small unit, so that the relative error of both objectives is at most 1e-9. If that is not possible,
the instance is refused.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dhpfsp.native.narrow import Narrow
from dhpfsp.problem.options import Options

Floats = NDArray[np.float64]

#: No objective passes this many ticks or quanta. So a float holds it exactly, and two different
#: counts stay different when they are divided back into the user's units.
LARGEST_TOTAL = 2**50
#: Below this, a table entry computed in floats rounds to the true whole number.
LARGEST_EXACT_ENTRY = 2**46
RELATIVE_ERROR = 1e-9
#: How far a float may lie from the decimal or fraction it stands for: 0.1 + 0.2 is taken as 0.3.
FLOAT_NOISE = 1e-15
#: A timing function returns floats. Its ticks are this many times finer than its objectives, so
#: that rounding the objectives removes the noise.
GRAIN = 1024
#: It may also add times that the instance knows nothing of. So its ticks are divided again by as
#: many of these as fit, and a short decimal or a simple fraction is still a whole number of them.
REFINEMENTS = (10, 10, 10, 3, 7, 10, 10, 10, 10, 10)


@dataclass(frozen=True, eq=False)
class Ticks:
    """An instance's durations and energies as whole numbers. Get it from `Instance.ticks`."""

    times: Floats
    speeds: Floats
    processing_power: Floats
    #: Ticks in one unit of the user's time.
    per_time: float
    #: Quanta in one unit of the user's energy.
    per_energy: float
    #: Quanta that an idle machine uses in one tick, by factory and machine.
    idle_rate: Floats
    #: No schedule takes more ticks than this.
    horizon: int
    #: Whether nothing had to be rounded. Then `idle_rate` holds whole numbers too.
    exact: bool
    #: What makes the instance a variant, in the user's units.
    options: Options = field(default_factory=Options)

    @cached_property
    def duration(self) -> NDArray[np.int64]:
        """Ticks that an operation takes, by factory, job, machine and speed level."""
        return _whole(self.times[..., None] * (self.per_time / self.speeds))

    @cached_property
    def energy(self) -> NDArray[np.int64]:
        """Quanta that an operation uses, by factory, job, machine and speed level."""
        at_speed_one = self.times * self.processing_power[:, None, :]
        return _whole(at_speed_one[..., None] * (self.per_energy * self.speeds))

    @cached_property
    def narrow(self) -> Narrow | None:
        """The same tables in 16 bits, where they fit, for the twins' fastest path."""
        return Narrow.of(self.duration, self.energy, self.idle_rate)

    @cached_property
    def setup(self) -> NDArray[np.int64] | None:
        """Ticks of setup, by factory (or one for all), job before, job after and machine."""
        table = _setups(self.options)
        return None if table is None else self._in_ticks(np.moveaxis(table, 1, 3))

    @cached_property
    def release(self) -> NDArray[np.int64]:
        """The tick from which each job may start."""
        return self._by_job(self.options.release_dates)

    @cached_property
    def due(self) -> NDArray[np.int64]:
        """The tick at which each job is due, if the objective is tardiness. Otherwise 0."""
        return self._by_job(_due_dates(self.options))

    @property
    def grain(self) -> int:
        """Both objectives are rounded to a multiple of this many ticks or quanta."""
        return GRAIN if callable(self.options.timing) else 1

    # With the next three, a timing or an objective can be given the ticks in place of the instance.

    def setup_time(self, factory: int, machine: int, before: int | None, after: int) -> int:
        """Do as `Instance.setup_time`, in ticks."""
        if self.setup is None or before is None:
            return 0
        return self.setup.item(factory % len(self.setup), before, after, machine)

    def release_date(self, job: int) -> int:
        """Do as `Instance.release_date`, in ticks."""
        return self.release.item(job)

    @property
    def due_dates(self) -> NDArray[np.int64] | None:
        """`due`, under the name that an instance uses. Only tardiness counts them in ticks."""
        return None if _due_dates(self.options) is None else self.due

    def _by_job(self, dates: Floats | None) -> NDArray[np.int64]:
        return self._in_ticks(np.zeros(self.times.shape[1]) if dates is None else dates)

    def _in_ticks(self, times: Floats) -> NDArray[np.int64]:
        if not abs(_largest(times) * self.per_time) <= 2 * LARGEST_TOTAL:
            raise ValueError(f"{self.per_time} ticks in a unit of time cannot count these times")
        return _whole(times * self.per_time)

    def last_tick_by(self, deadline: float) -> int:
        """Return the last tick, up to `horizon`, that is reported as no later than `deadline`.

        Multiplying is not enough: a reported makespan times `per_time` can fall just short of the
        whole number it came from. A negative deadline gives -1.
        """
        if deadline < 0:
            return -1
        tick = int(min(deadline * self.per_time + 1, self.horizon))
        while tick / self.per_time > deadline:
            tick -= 1
        return tick


def choose_ticks(
    times: Floats, speeds: Floats, power: Floats, idle_power: Floats, options: Options | None = None
) -> Ticks:
    """Pick the tick and the quantum for an instance, exact ones where they fit."""
    options = options or Options()
    waits = _waits(options)
    factories, jobs, machines = times.shape
    slowest, fastest = float(speeds[0]), float(speeds[-1])
    with np.errstate(over="ignore", invalid="ignore"):
        costs = times * power[:, None, :]
        # Each step of a critical path enters a new job or a new machine.
        paths = times.max(axis=2).sum(axis=1) + times.max(axis=1).sum(axis=1)
        if options.timing not in ("standard", "skips"):
            paths = times.sum(axis=(1, 2))  # at worst, one operation runs at a time
        longest = float(paths.max()) / slowest + _longest_wait(waits)
        job_costs, job_times = costs.sum(axis=2), times.sum(axis=2).min(axis=0)
        dearest = float(job_costs.max(axis=0).sum() * fastest + longest * idle_power.sum())
        shortest = max(job_times.max(), job_times.sum() / (factories * machines)) / fastest
        cheapest = job_costs.min(axis=0).sum() * slowest

    per_time, per_energy = _exact_scales(times, speeds, power, idle_power, waits)
    # A sum over all jobs need only fit in 62 bits, which is 4,096 times the largest total.
    span = longest if options.objective == "makespan" else longest * max(1, jobs / 4096)
    time_sizes = max([float(times.max()) / slowest, *map(_largest, waits)]), span
    energy_sizes = float(costs.max()) * fastest, dearest
    if callable(options.timing):
        per_time, per_energy = per_time * GRAIN, per_energy * GRAIN
        energy_sizes = energy_sizes[0], dearest / 64  # the grain leaves its lowest bits unused
        for factor in REFINEMENTS:
            if _fits(per_time * factor, *time_sizes) and _fits(per_energy * factor, *energy_sizes):
                per_time, per_energy = per_time * factor, per_energy * factor

    exact = _fits(per_time, *time_sizes)
    if not exact:
        per_time = _fine_scale("processing times", span, shortest, jobs + machines)
    exact = exact and _fits(per_energy, *energy_sizes)
    if not exact:
        per_energy = _fine_scale("energies", dearest, cheapest, (jobs + factories) * machines)
    if options.skips_zeros and (times[times > 0] * per_time < fastest / 2).any():
        raise ValueError("a processing time is too small to be told from 0, which is a skip")

    idle_rate = np.ascontiguousarray(idle_power * (per_energy / per_time))
    idle_rate = np.rint(idle_rate) if exact else idle_rate
    idle_rate.flags.writeable = False
    horizon = math.ceil(longest * per_time) + jobs + machines
    return Ticks(times, speeds, power, per_time, per_energy, idle_rate, horizon, exact, options)


def _setups(options: Options) -> Floats | None:
    """No job follows itself, so the diagonal counts as 0, even if it holds a huge number."""
    table = options.setup_times
    return None if table is None else table * (1 - np.eye(table.shape[-1]))


def _due_dates(options: Options) -> Floats | None:
    return options.due_dates if options.objective == "tardiness" else None


def _waits(options: Options) -> list[Floats]:
    """List a variant's times that must be whole ticks too."""
    tables = _setups(options), options.release_dates, _due_dates(options)
    return [table for table in tables if table is not None]


def _largest(values: Floats) -> float:
    return float(max(values.max(), -values.min()))


def _longest_wait(waits: list[Floats]) -> float:
    """Bound what they can add to any time that is counted: a setup for each job, and a date."""
    return sum(_largest(table) * (table.shape[-1] if table.ndim > 1 else 1) for table in waits)


def _exact_scales(
    times: Floats, speeds: Floats, power: Floats, idle_power: Floats, waits: list[Floats]
) -> tuple[float, float]:
    """Return ticks and quanta per unit that leave no remainder, or infinity if none is found."""
    of_times, of_speeds = _denominator(times), _denominator(speeds)
    if of_times is None or of_speeds is None:
        return math.inf, math.inf
    ratios = [Fraction(round(speed * of_speeds), of_speeds) for speed in speeds.tolist()]
    per_time = math.lcm(*((1 / (of_times * speed)).denominator for speed in ratios))
    for table in waits:
        per_time = math.lcm(per_time, _denominator(np.abs(table)) or 2 * LARGEST_TOTAL)
    if per_time > LARGEST_TOTAL:
        return math.inf, math.inf
    of_power, of_idle = _denominator(power), _denominator(idle_power)
    if of_power is None or of_idle is None:
        return float(per_time), math.inf
    per_energy = math.lcm(of_times * of_speeds * of_power, per_time * of_idle)
    return float(per_time), float(per_energy) if per_energy <= LARGEST_TOTAL else math.inf


def _denominator(values: Floats) -> int | None:
    """Return a number that makes all `values` whole, if they are short decimals or fractions."""
    if values.max() > LARGEST_TOTAL:
        return None
    for digits in range(13):
        scaled = values * 10**digits
        if (np.abs(scaled - np.rint(scaled)) <= FLOAT_NOISE * scaled).all():
            return int(10**digits)
    common = 1
    for value in np.unique(values):
        fraction = Fraction(float(value)).limit_denominator(10_000)
        common = math.lcm(common, fraction.denominator)
        if abs(float(fraction) - value) > FLOAT_NOISE * value or common > LARGEST_TOTAL:
            return None
    return common


def _fits(scale: float, largest_entry: float, largest_total: float) -> bool:
    return scale * largest_entry <= LARGEST_EXACT_ENTRY and scale * largest_total <= LARGEST_TOTAL


def _fine_scale(what: str, largest: float, least: float, roundings: int) -> float:
    """Return the finest power of two that cannot overflow, if it is fine enough."""
    if not largest <= LARGEST_TOTAL:
        raise ValueError(
            f"the {what} are too large: a total could overflow the limit of "
            f"{LARGEST_TOTAL:.2g}; state them in a larger unit"
        )
    _, exponent = math.frexp(largest)
    scale = LARGEST_TOTAL * 2.0 ** -max(exponent, -200)
    if least > 0 and roundings / scale > RELATIVE_ERROR * least:
        raise ValueError(
            f"the {what} span too wide a range to be added to {RELATIVE_ERROR:g} without "
            "overflow; round the inputs to fewer digits, or bring the extremes closer"
        )
    return scale


def _whole(values: Floats) -> NDArray[np.int64]:
    table = np.rint(values, out=values).astype(np.int64, order="C")
    table.flags.writeable = False
    return table
