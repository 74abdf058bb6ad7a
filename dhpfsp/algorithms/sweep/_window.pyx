"""The twin of `window`.

After a change it redoes only the heads from that job on. `relax` skips the levels that no operation
has, and keeps the tails when a pass has changed nothing.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from dhpfsp.algorithms.sweep._plan cimport levels_of, net_energy, order_of, rebates_of, row_of
from dhpfsp.native.support cimport later, sooner
from dhpfsp.operators._draws cimport draw_uniform

from dhpfsp.algorithms.sweep import window as reference

cdef Py_ssize_t STRETCH = reference.STRETCH


cdef void redo_heads(Window* window, Py_ssize_t start) noexcept nogil:
    cdef const Plan* plan = window.plan
    cdef Py_ssize_t machines = plan.shop.machines, levels = plan.shop.levels, job, k
    cdef int64_t* above = window.heads + start * machines
    cdef const int64_t* duration
    cdef const uint8_t* level
    cdef int64_t clock
    for job in order_of(plan, window.factory)[start:window.stop]:
        duration = plan.shop.duration + row_of(plan, window.factory, job)
        level, clock = levels_of(plan, job), 0
        for k in range(machines):
            clock = above[machines + k] = later(clock, above[k]) + duration[k * levels + level[k]]
        above += machines


cdef void redo_tails(Window* window) noexcept nogil:
    cdef const Plan* plan = window.plan
    cdef Py_ssize_t machines = plan.shop.machines, levels = plan.shop.levels, place, job, k
    cdef int64_t* row
    cdef const int64_t* duration
    cdef const uint8_t* level
    cdef int64_t clock
    for place in range(window.stop - 1, window.start - 1, -1):
        job = order_of(plan, window.factory)[place]
        duration = plan.shop.duration + row_of(plan, window.factory, job)
        level, row, clock = levels_of(plan, job), window.tails + place * machines, 0
        for k in range(machines - 1, -1, -1):
            clock = row[k] = later(clock, row[machines + k]) + duration[k * levels + level[k]]


cdef bint hasten(Window* window, Stream* stream) noexcept nogil:
    cdef Py_ssize_t machines = window.plan.shop.machines, k, i, count, changed = window.start
    cdef const int64_t* head = window.heads + window.stop * machines
    cdef const int64_t* tail = window.tails + window.stop * machines
    cdef SpeedUp* cheapest
    cdef int64_t excess
    while True:
        redo_heads(window, changed)
        k = 0
        for i in range(1, machines):
            k = i if head[i] + tail[i] > head[k] + tail[k] else k
        excess = head[k] + tail[k] - window.deadline
        if excess <= 0:
            return True
        count, changed = find_speed_ups(window, k, excess, stream), window.stop
        if count == 0:
            return False
        # Mostly the cheapest is enough, so they are picked one by one and not sorted.
        while excess > 0:
            cheapest = window.speed_ups
            for i in range(1, count):
                if window.speed_ups[i].cost < cheapest.cost:
                    cheapest = &window.speed_ups[i]
            if cheapest.cost == INFINITY:
                break
            cheapest.level[0] += 1
            excess -= cheapest.gain
            changed, cheapest.cost = min(changed, cheapest.place), INFINITY


cdef inline Py_ssize_t find_speed_ups(
    Window* window, Py_ssize_t k, int64_t excess, Stream* stream
) noexcept nogil:
    """Fill `window.speed_ups`, and return how many there are."""
    cdef const Plan* plan = window.plan
    cdef Py_ssize_t machines = plan.shop.machines, levels = plan.shop.levels, at, count = 0
    cdef Py_ssize_t place = window.stop - 1, last = plan.size[window.factory] - 1
    cdef Py_ssize_t stretch_start = window.stop
    cdef const int32_t* order = order_of(plan, window.factory)
    cdef const int64_t* cell
    cdef uint8_t* level
    cdef int64_t gain
    cdef double cost, rebate
    while place >= window.start:
        level = levels_of(plan, order[place]) + k
        if level[0] < levels - 1:
            at = row_of(plan, window.factory, order[place]) + k * levels + level[0]
            gain = sooner(plan.shop.duration[at] - plan.shop.duration[at + 1], excess)
            if gain > 0:
                rebate = rebates_of(plan, window.factory, place == 0, place == last)[k]
                cost = net_energy(plan, at + 1, rebate) - net_energy(plan, at, rebate)
                cost = cost / gain * (2 + draw_uniform(stream))
                if place < stretch_start:
                    stretch_start = place - (place - window.start) % STRETCH
                    window.speed_ups[count].cost = INFINITY
                    count += 1
                if cost < window.speed_ups[count - 1].cost:
                    window.speed_ups[count - 1] = SpeedUp(level, place, gain, cost)
        cell = window.heads + place * machines + k
        if k == 0 or cell[0] > cell[machines - 1]:
            place -= 1
        else:
            k -= 1
    return count


cdef void relax(Window* window) noexcept nogil:
    cdef const Plan* plan = window.plan
    cdef Py_ssize_t wanted, job, k, highest = 0
    cdef bint changed = True
    for job in order_of(plan, window.factory)[window.start:window.stop]:
        for k in range(plan.shop.machines):
            highest = max(highest, levels_of(plan, job)[k])
    for wanted in range(highest, 0, -1):
        if changed:
            redo_tails(window)
        changed = lower(window, wanted)


cdef inline bint lower(Window* window, Py_ssize_t wanted) noexcept nogil:
    """Slow each operation of one level that has the slack for it, and say whether any had."""
    cdef const Plan* plan = window.plan
    cdef Py_ssize_t machines = plan.shop.machines, levels = plan.shop.levels, place, job, k
    cdef int64_t* above
    cdef const int64_t* tail
    cdef const int64_t* duration
    cdef uint8_t* level
    cdef int64_t clock, slower_by, deadline = window.deadline
    cdef bint changed = False
    for place in range(window.start, window.stop):
        job = order_of(plan, window.factory)[place]
        duration = plan.shop.duration + row_of(plan, window.factory, job)
        above, tail = window.heads + place * machines, window.tails + place * machines
        level, clock = levels_of(plan, job), 0
        for k in range(machines):
            clock = later(clock, above[k])
            slower_by = duration[wanted - 1] - duration[wanted]
            if (level[k] == wanted) & (clock + slower_by + tail[k] <= deadline):
                level[k] -= 1
                changed = True
            clock = above[machines + k] = clock + duration[level[k]]
            duration += levels
    return changed


cdef double energy_of(const Window* window) noexcept nogil:
    cdef const Plan* plan = window.plan
    cdef Py_ssize_t place, job, k, at, last = plan.size[window.factory] - 1
    cdef const double* rebate
    cdef const uint8_t* level
    cdef double total = 0
    for place in range(window.start, window.stop):
        job = order_of(plan, window.factory)[place]
        at, level = row_of(plan, window.factory, job), levels_of(plan, job)
        rebate = rebates_of(plan, window.factory, place == 0, place == last)
        for k in range(plan.shop.machines):
            total += net_energy(plan, at + k * plan.shop.levels + level[k], rebate[k])
    return total
