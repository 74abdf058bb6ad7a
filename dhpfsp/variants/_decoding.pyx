"""The twin of `decoding`.

While it gathers the durations it also adds up the processing energy. It checks the answer of a
user's timing itself, and leaves it to `own` to word the error.
"""

from libc.math cimport fabs, rint

from dhpfsp.native.genes cimport data_of, look_up, read, shop_of
from dhpfsp.native.lines cimport prefetch_setups, read_line, rules_of, setups, starts_of
from dhpfsp.native.support cimport later
from dhpfsp.problem._decode cimport as_schedule, group_by_factory, new_timetable
from dhpfsp.variants._blocking cimport time_blocking
from dhpfsp.variants._criteria cimport flow_time_of, makespan_of, tardiness_of
from dhpfsp.variants._no_wait cimport time_no_wait
from dhpfsp.variants._skips cimport time_skips
from dhpfsp.variants._standard cimport time_standard

import numpy as np

from dhpfsp.variants import own

cdef double NOISE = own.NOISE


def start_times(instance, factory, jobs, durations):
    """Apply the instance's timing to one factory's jobs. Durations and starts are in ticks."""
    cdef Model model = Model(instance)
    cdef Line line = read_line(&model.rules, factory, jobs, durations, model.scratch)
    time_line(model, line)
    return starts_of(&model.rules, line)


cdef int time_line(Model model, Line line) except -1 nogil:
    if model.timing != NULL:
        model.timing(&model.rules, line)
    elif line.size > 0:
        with gil:
            ask_the_user(model, line)
    return 0


def decode(instance, solution):
    """Return the schedule of a solution, under the instance's timing."""
    cdef Model model = Model(instance)
    fill_model(model, read(instance, solution))
    return as_schedule(&model.shop, model.table)


cdef int fill_model(Model model, Genes genes) except -1 nogil:
    cdef const Shop* shop = &model.shop
    cdef Py_ssize_t factory, place, machines = shop.machines
    cdef int64_t* duration = model.duration
    cdef int64_t processing = 0
    cdef Line line
    group_by_factory(shop, genes, model.table.first, model.table.job)
    for factory in range(shop.factories):
        line = line_of(model, factory)
        for place in range(line.size):
            prefetch_setups(&model.rules, line, place)
            processing += look_up(shop, factory, line.job[place], genes, duration)
            duration += machines
        time_line(model, line)
        for place in range(line.size):
            model.completion[line.job[place]] = line.finish[(place + 1) * machines - 1]
    model.processing = processing
    return 0


cdef int ask_the_user(Model model, Line line) except -1:
    cdef Py_ssize_t i, machines = model.shop.machines
    instance, shape = model.instance, (line.size, machines)
    durations = np.empty(shape)
    cdef double* given = <double*> data_of(durations)
    for i in range(line.size * machines):
        given[i] = line.duration[i] / model.per_time
    returned = instance.timing(instance, line.factory, jobs_of(line), durations)
    times = own.as_start_times(instance, returned, shape)
    if not in_ticks(model, line, <const double*> data_of(times)):
        ticks = np.reshape([line.duration[i] for i in range(line.size * machines)], shape)
        own.in_ticks(instance, line.factory, jobs_of(line), ticks, times)
        raise AssertionError("the twin refused start times that the reference accepts")
    return 0


cdef list jobs_of(Line line):
    return [line.job[place] for place in range(line.size)]


cdef bint in_ticks(Model model, Line line, const double* times) noexcept:
    """Do as `own.in_ticks`, but return false where that raises an error."""
    cdef Py_ssize_t place, machine, cell, machines = model.shop.machines
    cdef int64_t* machine_free = model.rules.spare
    cdef int64_t* before = model.rules.spare + machines
    cdef int64_t job, job_free, begin, ready
    for machine in range(machines):
        machine_free[machine], before[machine] = 0, -1
    for place in range(line.size):
        job = line.job[place]
        job_free = model.rules.release[job]
        for machine in range(machines):
            cell = place * machines + machine
            if line.duration[cell] == 0 and model.skips_zeros:
                line.start[cell] = line.finish[cell] = job_free
                continue
            if not fabs(times[cell] * model.per_time) <= model.latest:
                return False
            begin = <int64_t> rint(times[cell] * model.per_time)
            ready = setups(&model.rules, line.factory, before[machine], job)[machine]
            ready += machine_free[machine]
            if begin + model.grain + <int64_t> (NOISE * begin) < later(job_free, ready):
                return False
            job_free = begin + line.duration[cell]
            line.start[cell], line.finish[cell], machine_free[machine] = begin, job_free, job_free
            before[machine] = job
    return True


cdef class Model:
    def __cinit__(self, instance):
        self.instance, self.shop, self.scratch = instance, shop_of(instance), Scratch()
        ticks, timing = instance.ticks, instance.timing
        self.rules = rules_of(ticks, self.scratch)
        if timing == "standard":
            self.timing = time_standard
        elif timing == "blocking":
            self.timing = time_blocking
        elif timing == "no-wait":
            self.timing = time_no_wait
        elif timing == "skips":
            self.timing = time_skips
        else:
            self.latest = own.latest_tick(instance)
        if instance.objective == "makespan":
            self.criterion = makespan_of
        elif instance.objective == "flow-time":
            self.criterion = flow_time_of
        elif instance.objective == "tardiness":
            self.criterion = tardiness_of
        self.skips_zeros, self.grain = instance.skips_zeros, ticks.grain
        self.per_time, self.per_energy = ticks.per_time, ticks.per_energy

        cdef Py_ssize_t jobs = self.shop.jobs
        self.table = new_timetable(&self.shop, self.scratch)
        self.duration = <int64_t*> self.scratch.take(jobs * self.shop.machines, sizeof(int64_t))
        self.completion = <int64_t*> self.scratch.take(jobs, sizeof(int64_t))
