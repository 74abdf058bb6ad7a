"""The twin of `racing`. After a move it decodes only the factories that have changed."""

from libc.stdint cimport int64_t, uint8_t

from dhpfsp.algorithms.sweep._plan cimport (
    Plan,
    copy_plan,
    end_of,
    mean_duration,
    new_plan,
    solution_of,
)
from dhpfsp.algorithms.sweep._reinsertion cimport exchange, reinsert
from dhpfsp.algorithms.sweep._soft_line cimport RANGE, SoftLine, new_lines
from dhpfsp.native.memory cimport Scratch
from dhpfsp.native.support cimport later
from dhpfsp.operators._draws cimport Stream, draw_below, draw_uniform, stream_of

from dhpfsp import checks
from dhpfsp.algorithms.sweep import racing

cdef double EXCHANGES = racing.EXCHANGES, PRICE_STEP = racing.PRICE_STEP
cdef double LEAST_PRICE = racing.LEAST_PRICE, GREATEST_PRICE = racing.GREATEST_PRICE
cdef double REACH_FOR_A_JOB = racing.REACH_FOR_A_JOB, LONGEST_REACH = racing.LONGEST_REACH


def race(instance, solution, prices, softness, heat, moves, rng):
    """Move random jobs to shorten the makespan."""
    cdef Scratch scratch = Scratch()
    cdef Plan plan = new_plan(instance, solution, scratch)
    cdef Plan best = new_plan(instance, solution, scratch)
    cdef Stream* stream = stream_of(rng)
    cdef double soft = checks.number("softness", softness, 0, 10)
    cdef double warmth = checks.number("heat", heat, 0, 10)
    cdef Py_ssize_t count = checks.steps("moves", moves), factories = plan.shop.factories
    cdef Py_ssize_t factory, _move, job, home
    cdef bint changed

    cdef int64_t* ends = <int64_t*> scratch.take(factories, sizeof(int64_t))
    cdef int64_t shortest = 0, makespan
    for factory in range(factories):
        ends[factory] = end_of(&plan, factory)
        shortest = later(shortest, ends[factory])
    cdef double unit = max(mean_duration(&plan), 1.0)
    soft = max(soft * unit, later(shortest, 1) / <double> RANGE)
    cdef double reach = min(REACH_FOR_A_JOB * plan.shop.jobs / factories, LONGEST_REACH) * soft
    cdef SoftLine* lines = new_lines(&plan, soft, reach, scratch)
    cdef uint8_t* spare = <uint8_t*> scratch.take(2 * plan.shop.machines, sizeof(uint8_t))
    for factory, price in zip(range(factories), prices, strict=True):
        lines[factory].price = checks.number("a price", price, 1e-9, 1e30)

    with nogil:
        for _move in range(count):
            balance(lines, ends, factories, PRICE_STEP / (unit * plan.shop.jobs))
            job = draw_below(stream, plan.shop.jobs)
            home = plan.factory[job]
            if factories > 1 and draw_uniform(stream) < EXCHANGES:
                changed = exchange(lines, job, warmth * unit, stream)
            else:
                changed = reinsert(lines, job, warmth * unit, False, stream, spare)
            if not changed:
                continue
            makespan = 0
            for factory in range(factories):
                if factory == home or factory == plan.factory[job]:
                    ends[factory] = end_of(&plan, factory)
                makespan = later(makespan, ends[factory])
            if makespan < shortest:
                shortest = makespan
                copy_plan(&plan, &best)
    prices = [line.price for line in lines[:factories]]
    return solution_of(instance, &plan), prices, solution_of(instance, &best)


cdef void balance(
    SoftLine* lines, const int64_t* ends, Py_ssize_t factories, double step
) noexcept nogil:
    cdef Py_ssize_t factory
    cdef int64_t all_ends = 0
    for factory in range(factories):
        all_ends += ends[factory]
    cdef double price, mean_end = <double> all_ends / factories, total = 0
    for factory in range(factories):
        lines[factory].aim = lines[factory].length - ends[factory] + mean_end
        price = lines[factory].price * (1 + step * (ends[factory] - mean_end))
        lines[factory].price = max(LEAST_PRICE, min(price, GREATEST_PRICE))
        total += lines[factory].price
    for factory in range(factories):
        lines[factory].price *= factories / total
