"""The twin of `energy_saving`: the same two passes, on a copy of the genes."""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t

from dhpfsp.native.genes cimport Genes, copy_of, entry, read
from dhpfsp.native.lines cimport Line, setups, setups_at
from dhpfsp.native.support cimport later, sooner
from dhpfsp.variants._criteria cimport makespan_of, tardiness_of
from dhpfsp.variants._decoding cimport Model, fill_model, line_of
from dhpfsp.variants._evaluation cimport evaluate
from dhpfsp.variants._no_wait cimport time_no_wait


def slow_down(instance, solution):
    """Let every operation grow into the gap beside it, while no objective gets worse."""
    return slowed(Model(instance), solution)


cdef object slowed(Model model, object solution):
    cdef Genes genes
    cdef Py_ssize_t factory
    cdef double[2] before, after
    slower = copy_of(model.instance, solution, &genes)
    fill_model(model, genes)
    for factory in range(model.shop.factories):
        grow_forwards(model, line_of(model, factory), genes)
        if model.timing == time_no_wait:
            grow_backwards(model, line_of(model, factory), genes)
    if (model.timing == NULL or model.criterion == NULL) and slower != solution:
        evaluate(model, read(model.instance, solution), before)
        evaluate(model, genes, after)
        return slower if after[0] <= before[0] and after[1] <= before[1] else solution
    return slower


def save_energy(instance, solutions):
    """Apply `slow_down` to each solution."""
    cdef Model model = Model(instance)
    return [slowed(model, solution) for solution in solutions]


cdef void grow_forwards(Model model, Line line, Genes genes) noexcept:
    cdef Py_ssize_t place, machine, cell, after, machines = model.shop.machines
    cdef int64_t* lag = model.rules.spare
    cdef int64_t* following = model.rules.spare + machines  # as places in the line
    cdef int64_t job, needed, job_needed, setup, end = 0
    for place in range(line.size):
        end = later(end, model.completion[line.job[place]])
    for machine in range(machines):
        lag[machine], following[machine] = 0, -1
        if model.timing == NULL and machine > 0:
            lag[machine] = INT64_MAX
            for place in range(line.size):
                cell = place * machines + machine
                lag[machine] = sooner(lag[machine], line.start[cell] - line.finish[cell - 1])
            lag[machine] = later(0, lag[machine])

    for place in reversed(range(line.size)):
        job = line.job[place]
        job_needed = model.completion[job]
        if model.criterion == makespan_of:
            job_needed = end
        elif model.criterion == tardiness_of:
            job_needed = later(job_needed, model.rules.due[job])
        for machine in reversed(range(machines)):
            cell = place * machines + machine
            if model.skips_zeros and line.duration[cell] == 0:
                continue
            needed, after = job_needed, following[machine]
            if after >= 0:
                setup = setups(&model.rules, line.factory, job, line.job[after])[machine]
                needed = sooner(needed, line.start[after * machines + machine] - setup)
            grow(model, line.factory, job, machine, genes, needed - line.finish[cell])
            job_needed, following[machine] = line.start[cell] - lag[machine], place


cdef void grow_backwards(Model model, Line line, Genes genes) noexcept:
    cdef Py_ssize_t place, machine, cell, machines = model.shop.machines
    cdef const int64_t* setup
    cdef int64_t gap
    for place in range(1, line.size):
        gap = line.start[place * machines] - model.rules.release[line.job[place]]
        setup = setups_at(&model.rules, line, place)
        for machine in range(machines - 1):
            cell = place * machines + machine
            gap = sooner(gap, line.start[cell] - line.finish[cell - machines] - setup[machine])
            gap -= grow(model, line.factory, line.job[place], machine, genes, gap)


cdef inline int64_t grow(
    Model model, Py_ssize_t factory, Py_ssize_t job, Py_ssize_t machine, Genes genes, int64_t gap
) noexcept:
    cdef const int64_t* takes = model.shop.duration + entry(&model.shop, factory, job, machine, 0)
    cdef uint8_t* level = genes.level + job * model.shop.machines + machine
    cdef Py_ssize_t old = level[0], new = old
    while new > 0 and takes[new - 1] - takes[old] <= gap:
        new -= 1
    level[0] = new
    return takes[new] - takes[old]
