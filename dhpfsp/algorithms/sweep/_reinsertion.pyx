"""The twin of `reinsertion`: the same draws and sums, keeping only the best offer so far."""

from libc.math cimport INFINITY, exp, log
from libc.stdint cimport int32_t
from libc.string cimport memcmp, memcpy

from dhpfsp.algorithms.sweep._plan cimport (
    Plan,
    draw_threshold,
    levels_of,
    net_energy,
    order_of,
    place_of,
    rebates_of,
    row_of,
)
from dhpfsp.algorithms.sweep._soft_line cimport (
    charge,
    insert_job,
    length_of,
    path_sum,
    path_sums,
    remove_job,
    tune,
    undo_removal,
)
from dhpfsp.operators._draws cimport draw_below, draw_other, draw_uniform


cdef bint reinsert(
    SoftLine* lines, Py_ssize_t job, double temperature, bint tuning, Stream* stream, uint8_t* spare
) noexcept nogil:
    """Return whether anything changed. `spare` has room for two jobs' levels."""
    cdef Plan* plan = lines[0].plan
    cdef Py_ssize_t machines = plan.shop.machines, factory, size, place
    cdef Py_ssize_t home = plan.factory[job], home_place = place_of(plan, job)
    cdef Py_ssize_t best_factory = home, best_place = home_place
    cdef uint8_t* level = spare
    cdef uint8_t* best_level = spare + machines
    cdef const int32_t* order
    cdef double* sums
    cdef SoftLine* line = &lines[home]
    remove_job(line, home_place)
    memcpy(best_level, levels_of(plan, job), machines)
    cdef double cost, best = offer(line, job, home_place, best_level, tuning, 1, stream)
    best += temperature * jitter(stream)

    for factory in range(plan.shop.factories):
        line, order, size = &lines[factory], order_of(plan, factory), plan.size[factory]
        memcpy(level, levels_of(plan, order[draw_below(stream, size)] if size else job), machines)
        sums = path_sums(line, job, level, False)
        if factory == home:
            sums[home_place] = INFINITY
        place = promising_place(line, sums, size + 1, temperature, stream)
        if place < 0:
            continue
        if size and (place == 0 or place == size):
            memcpy(level, levels_of(plan, order[min(place, size - 1)]), machines)
        cost = offer(line, job, place, level, tuning, 2, stream)
        cost += temperature * jitter(stream)
        if cost < best:
            best, best_factory, best_place = cost, factory, place
            level, best_level = best_level, level

    cdef bint same_speeds = memcmp(levels_of(plan, job), best_level, machines) == 0
    if same_speeds and best_factory == home and best_place == home_place:
        undo_removal(&lines[home], home_place, job)
        return False
    memcpy(levels_of(plan, job), best_level, machines)
    insert_job(&lines[best_factory], best_place, job)
    return True


cdef bint exchange(
    SoftLine* lines, Py_ssize_t job, double temperature, Stream* stream
) noexcept nogil:
    """Return whether the job changed factory. Neither job is put in until that is decided."""
    cdef Plan* plan = lines[0].plan
    cdef SoftLine* here = &lines[plan.factory[job]]
    cdef SoftLine* there = &lines[draw_other(stream, plan.shop.factories, here.factory)]
    cdef const int32_t* order = order_of(plan, there.factory)
    cdef Py_ssize_t place, old_place = place_of(plan, job), size = plan.size[there.factory]
    cdef double now = path_sum(here, job, levels_of(plan, job), old_place, True)
    cdef double* sums = path_sums(there, job, levels_of(plan, job), True)
    for place in range(size):
        sums[place] *= (
            path_sum(here, order[place], levels_of(plan, order[place]), old_place, True) / now
        )
    cdef Py_ssize_t partners_place = promising_place(there, sums, size, temperature, stream)
    if partners_place < 0:
        return False

    cdef Py_ssize_t partner = order[partners_place], place_here, place_there
    cdef double cost = replace(here, old_place, partner, temperature, stream, &place_here)
    cost += replace(there, partners_place, job, temperature, stream, &place_there)
    if cost <= -temperature * log(1 - draw_uniform(stream)):
        insert_job(here, place_here, partner)
        insert_job(there, place_there, job)
        return True
    undo_removal(here, old_place, job)
    undo_removal(there, partners_place, partner)
    return False


cdef double replace(
    SoftLine* line, Py_ssize_t vacated, Py_ssize_t newcomer, double temperature, Stream* stream,
    Py_ssize_t* place,
) noexcept nogil:
    """Remove a job, choose the newcomer's `place`, and return what it would cost there."""
    cdef double before = charge(line, line.length)
    remove_job(line, vacated)
    cdef double* sums = path_sums(line, newcomer, levels_of(line.plan, newcomer), False)
    place[0] = promising_place(line, sums, line.plan.size[line.factory] + 1, temperature, stream)
    return INFINITY if place[0] < 0 else charge(line, length_of(line, sums[place[0]])) - before


cdef inline double jitter(Stream* stream) noexcept nogil:
    return log(1e-12 - log(1 - draw_uniform(stream)))


cdef inline Py_ssize_t promising_place(
    const SoftLine* line, const double* sums, Py_ssize_t places, double temperature, Stream* stream
) noexcept nogil:
    cdef double least = INFINITY
    cdef Py_ssize_t place, count = 0
    for place in range(places):
        least = sums[place] if sums[place] < least else least
    if least == INFINITY:
        return -1
    least *= exp(min(temperature * draw_threshold(stream) / (line.multiplier * line.softness), 50))
    for place in range(places):
        count += sums[place] <= least
    count = draw_below(stream, count)
    for place in range(places):
        count -= sums[place] <= least
        if count < 0:
            break
    return place


cdef inline double offer(
    SoftLine* line, Py_ssize_t job, Py_ssize_t place, uint8_t* level, bint tuning,
    Py_ssize_t passes, Stream* stream,
) noexcept nogil:
    cdef const Plan* plan = line.plan
    cdef const int32_t* order = order_of(plan, line.factory)
    cdef Py_ssize_t _pass, size = plan.size[line.factory]
    cdef double total = 0
    if tuning:
        for _pass in range(passes):
            total = tune(line, job, level, place, place, 0, stream)
    else:
        total = path_sum(line, job, level, place, False)
    cdef double cost = charge(line, length_of(line, total)) - charge(line, line.length)
    if not tuning:
        return cost
    cost += row_energy(line, job, level, place == 0, place == size)
    if size and (place == 0 or place == size):
        job = order[min(place, size - 1)]
        level = levels_of(plan, job)
        cost += row_energy(line, job, level, False, False)
        cost -= row_energy(line, job, level, place == 0, place == size)
    return cost


cdef inline double row_energy(
    const SoftLine* line, Py_ssize_t job, const uint8_t* level, bint first, bint last
) noexcept nogil:
    cdef const double* rebate = rebates_of(line.plan, line.factory, first, last)
    cdef Py_ssize_t k, at = row_of(line.plan, line.factory, job), levels = line.plan.shop.levels
    cdef double total = 0
    for k in range(line.plan.shop.machines):
        total += net_energy(line.plan, at + k * levels + level[k], rebate[k])
    return total
