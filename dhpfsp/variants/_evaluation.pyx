"""The twin of `evaluation`. It goes job by job, as the times lie in memory."""

from dhpfsp.native.genes cimport Batch, data_of, read_all
from dhpfsp.native.lines cimport read_ticks
from dhpfsp.native.support cimport later
from dhpfsp.problem._decode cimport as_timetable
from dhpfsp.variants._decoding cimport fill_model, line_of

import numpy as np

from dhpfsp.variants.own import as_objective


def first_objective(instance, completion):
    """Return the instance's objective in the user's units, given each job's completion in ticks."""
    cdef Model model = Model(instance)
    return first_objective_of(model, read_ticks(completion, (model.shop.jobs,), model.scratch))


cdef double first_objective_of(Model model, const int64_t* completion) except? -1 nogil:
    if model.criterion != NULL:
        return rounded(model.criterion(&model.rules, completion), model.grain) / model.per_time
    with gil:
        return ask_the_user(model, completion)


cdef double ask_the_user(Model model, const int64_t* completion) except? -1:
    times = np.empty(model.shop.jobs)
    cdef double* time = <double*> data_of(times)
    cdef double latest = 0
    cdef Py_ssize_t job
    for job in range(model.shop.jobs):
        time[job] = rounded(completion[job], model.grain) / model.per_time
        latest = max(latest, time[job])
    return as_objective(model.instance, model.instance.objective(model.instance, times), latest)


def idle_energy(instance, schedule):
    """Return the quanta that the machines use between their operations."""
    cdef Model model = Model(instance)
    model.table = as_timetable(&model.shop, schedule, model.scratch)
    cdef Py_ssize_t f
    return sum([idle_energy_in(model, line_of(model, f)) for f in range(model.shop.factories)])


cdef int64_t idle_energy_in(Model model, Line line) noexcept nogil:
    cdef Py_ssize_t machine, place, cell, machines = model.shop.machines
    cdef int64_t* idle = model.rules.spare
    cdef int64_t* last = model.rules.spare + machines  # the cell of each machine's latest operation
    cdef int64_t total = 0
    for machine in range(machines):
        idle[machine], last[machine] = 0, -1
    if model.skips_zeros:
        for place in range(line.size):
            for machine in range(machines):
                cell = place * machines + machine
                if line.finish[cell] > line.start[cell]:
                    if last[machine] >= 0:
                        idle[machine] += line.start[cell] - line.finish[last[machine]]
                    last[machine] = cell
    else:
        for place in range(1, line.size):
            for machine in range(machines):
                cell = place * machines + machine
                idle[machine] += line.start[cell] - line.finish[cell - machines]
    for machine in range(machines):
        total += <int64_t> (idle[machine] * model.shop.idle_rate[line.factory * machines + machine])
    return total


def objectives(instance, solutions):
    """Return a row of (the instance's objective, total energy) for each solution."""
    cdef Model model = Model(instance)
    cdef Batch batch = read_all(instance, solutions)
    points = np.empty((batch.size, 2))
    cdef double* rows = <double*> data_of(points)
    cdef Py_ssize_t i
    for i in range(batch.size):
        evaluate(model, batch.genes[i], rows + 2 * i)
    return points


cdef int evaluate(Model model, Genes genes, double* point) except -1 nogil:
    """Decode one solution into `model`, and write its two objectives at `point`."""
    fill_model(model, genes)
    cdef int64_t energy = model.processing
    cdef Py_ssize_t factory
    for factory in range(model.shop.factories):
        energy += idle_energy_in(model, line_of(model, factory))
    point[0] = first_objective_of(model, model.completion)
    point[1] = rounded(energy, model.grain) / model.per_energy
    return 0


cdef inline int64_t rounded(int64_t count, int64_t grain) noexcept nogil:
    return later(0, count + grain // 2) // grain * grain
