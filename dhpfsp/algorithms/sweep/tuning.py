"""The constants of the sweep's stages, which were tuned on the benchmark.

A softness is a share of the mean duration. A temperature is a share of the mean duration where
makespan is minimised, and of a mean operation's energy elsewhere. A pair gives the value at the
start of a cooling cycle and at its end. A cycle's length is in steps for each pair of jobs.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Clamped:
    """A value that is `factor` times some measure of size, but stays from `least` to `most`."""

    factor: float
    least: float
    most: float

    def times(self, size: float) -> float:
        """Return the value, if it grows with the size."""
        return min(self.most, max(self.least, self.factor * size))

    def over(self, size: float) -> float:
        """Return the value, if it shrinks with the size."""
        return min(self.most, max(self.least, self.factor / size))


# The evaluations that a step counts for: about the passes over all operations that it makes.
REINSERTION_COST, TUNING_COST, GREEDY_COST, ENERGY_MOVE_COST, FITTING_COST = 3, 3, 18, 1, 50
MOVES_IN_A_ROUND = 8
ROUND_COST = TUNING_COST + MOVES_IN_A_ROUND * REINSERTION_COST

# The fast end.

#: Simulated annealing is at its best in long factories, and iterated greedy in short ones. So the
#: annealing's share of the stage grows with the jobs in a factory.
ANNEALING_SHARE_FOR_A_JOB, GREATEST_ANNEALING_SHARE = 0.04, 0.8
MAKESPAN_SOFTNESS = 0.2, 0.07
#: Over the jobs. With few there are many cycles, and a hot start lets each find another optimum.
MAKESPAN_FIRST_TEMPERATURE = Clamped(6, least=0.15, most=0.3)
#: Over the jobs squared. The little disorder left at each job adds up, so many jobs must end cold.
MAKESPAN_LAST_TEMPERATURE = Clamped(40, least=0.02, most=0.1)
#: Over the jobs squared. On a large instance, a hot start would undo the annealing's work.
GREEDY_FIRST_TEMPERATURE = Clamped(500, least=0.1, most=1.0)
#: Times the first temperature.
GREEDY_LAST_TEMPERATURE = Clamped(0.3, least=0.07, most=1.0)
MAKESPAN_CYCLE, GREEDY_CYCLE = 50, 25

# The walk.

#: The deadlines on the walk, unless a rich budget allows more, and its trips along the whole front.
VISITS, TRIPS = 32, 4
#: The walk goes this far past the slowest point, because the cheapest order may be a longer one.
OVERSHOOT = 1.08
#: The first visit starts from speeds that are all equal. It takes one of this many parts of the
#: walk, and begins at this softness and temperature. So does each visit to a single deadline.
WALK_PARTS, WARM_UP = 5, (0.7, 0.35)
#: The more moves a visit has for each job, the hotter it can start, and the less it needs a very
#: soft makespan to guide it. Both values are multiples of a power of those moves.
VISIT_SOFTNESS, SOFTNESS_POWER = Clamped(0.6, least=0.2, most=0.6), -0.24
VISIT_TEMPERATURE, TEMPERATURE_POWER = Clamped(0.06, least=0.08, most=0.4), 0.3
#: Where a visit ends. The softness is a multiple of the one that it began with.
LAST_SOFTNESS, LAST_TEMPERATURE = Clamped(0.6, least=0, most=0.25), 0.08
VISIT_CYCLE = 10
#: Before speeds are fitted they are quenched: tuned for some rounds at each of these softnesses
#: and temperatures, with no job moving.
QUENCH, QUENCH_ROUNDS = ((0.2, 0.06), (0.13, 0.04), (0.09, 0.03), (0.055, 0.02), (0.03, 0.01)), 8
#: The rounds of the fitting that ends a visit, over the operations.
VISIT_FITTING = Clamped(5000, least=3, most=50)

# The slow end.

#: Idle energy decides from this share of the time that the fastest order takes at the lowest speed.
SLOW_FROM = 0.95
#: This share of the stage has no deadline, and the rest is split among this many deadlines.
UNBOUNDED_SHARE, SLOW_DEADLINES = 0.4, 12
#: The first temperature with no deadline, at one of those deadlines, and at the user's deadline.
UNBOUNDED_TEMPERATURE, SLOW_TEMPERATURE, SINGLE_TEMPERATURE = 0.2, 0.08, 0.15
ENERGY_LAST_TEMPERATURE, ENERGY_CYCLE = 0.02, 300

# Filling the gaps.

#: The deadlines that are fitted, unless a rich budget allows more.
FITS = 800
#: The rounds for the fastest point. Any other has at most one round for this many operations.
FASTEST_FITTING, OPERATIONS_FOR_A_ROUND = 4, 4
#: The chance that a fit starts from a random neighbour, over the jobs squared. With a handful of
#: jobs the best order changes from point to point, and a guess finds it.
NEIGHBOUR_CHANCE = Clamped(16, least=0, most=0.7)
#: The time to reach a distant deadline grows with jobs x machines². So one fit shortens the
#: makespan by at most this number over that product, as a share.
STRIDE = 5e5
#: No fit needs a longer stride than this, which goes from speed 1 to speed 5.
FULL_STRIDE = 0.8
