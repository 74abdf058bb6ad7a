"""The twin of `critical_path`.

The reference's two sets are marks on the operations here. Each machine's previous job is looked up
only for an operation that is marked.
"""

from libc.stdint cimport int64_t, uint8_t

from dhpfsp.native.genes cimport read
from dhpfsp.native.lines cimport Line, setups, setups_at
from dhpfsp.native.memory cimport Scratch
from dhpfsp.variants._blocking cimport time_blocking
from dhpfsp.variants._criteria cimport makespan_of, tardiness_of
from dhpfsp.variants._decoding cimport fill_model, line_of
from dhpfsp.variants._no_wait cimport time_no_wait

cdef enum:
    START = 1  # the operation's start matters
    END = 2


def critical_operations(instance, solution):
    """List the operations on a longest path to the completion of a job that counts."""
    return path_of(Model(instance), solution, read(instance, solution)).as_list()


cdef Path path_of(Model model, object solution, Genes genes):
    """A solution never changes, so its path is found once and then kept with it."""
    known = solution._memo
    if type(known) is Path and (<Path> known).extent is model.instance.extent:
        return known
    cdef Path critical = Path.__new__(Path)
    cdef Scratch scratch = Scratch()
    cdef uint8_t* marks = <uint8_t*> scratch.take(model.shop.jobs * model.shop.machines, 1)
    cdef Py_ssize_t factory, top
    fill_model(model, genes)
    mark_jobs_that_count(model, marks)
    for factory in reversed(range(model.shop.factories)):
        top = model.table.first[factory] * model.shop.machines
        if model.timing == time_no_wait:
            walk_back_without_waiting(model, line_of(model, factory), marks + top, critical)
        else:
            walk_back(model, line_of(model, factory), marks + top, critical)
    critical.reverse()
    critical.extent, solution._memo = model.instance.extent, critical
    return critical


cdef void mark_jobs_that_count(Model model, uint8_t* marks) noexcept:
    cdef int64_t job, latest = makespan_of(&model.rules, model.completion)
    cdef Py_ssize_t factory, row
    cdef bint counts, found = False
    for factory in range(model.shop.factories):
        for row in range(model.table.first[factory], model.table.first[factory + 1]):
            job = model.table.job[row]
            if model.criterion == makespan_of:
                counts = model.completion[job] == latest
            elif model.criterion == tardiness_of:
                counts = model.completion[job] > model.rules.due[job]
            else:
                counts = True
            marks[(row + 1) * model.shop.machines - 1] = END if counts else 0
            found |= counts
        # The critical factory is the first to end that late. An empty one ends at 0.
        if model.criterion == makespan_of and (found or latest == 0):
            return


cdef int walk_back(Model model, Line line, uint8_t* marks, Path critical) except -1:
    cdef Py_ssize_t place, machine, cell, before, above, machines = model.shop.machines
    cdef int64_t job, begin, job_free, ready
    cdef bint for_job, for_machine, blocked
    for place in reversed(range(line.size)):
        job = line.job[place]
        for machine in reversed(range(machines)):
            cell = place * machines + machine
            if not marks[cell]:
                continue
            for_job, for_machine = True, False
            if exists(model, line, cell):
                if marks[cell] & END:
                    critical.append(job, machine)

                # It waited for its job, for its machine, or for both.
                begin = line.start[cell]
                job_free = line.finish[cell - 1] if machine else model.rules.release[job]
                for_job = begin - job_free < model.grain
                before, above = place - 1, cell - machines
                while before >= 0 and not exists(model, line, above):
                    before, above = before - 1, above - machines
                if before >= 0:
                    blocked = model.timing == time_blocking and machine + 1 < machines
                    ready = line.start[above + 1] if blocked else line.finish[above]
                    ready += setups(&model.rules, line.factory, line.job[before], job)[machine]
                    for_machine = begin - ready < model.grain or (machine == 0 and not for_job)
                    if for_machine and blocked:
                        marks[above + 1] |= START
                    elif for_machine:
                        marks[above] |= END
            if machine > 0 and (for_job or not for_machine):
                marks[cell - 1] |= END
    return 0


cdef inline bint exists(Model model, Line line, Py_ssize_t cell) noexcept:
    return not model.skips_zeros or line.duration[cell] > 0


cdef int walk_back_without_waiting(Model model, Line line, uint8_t* marks, Path critical) except -1:
    cdef Py_ssize_t place, machine, row, last_exit, first_entry, machines = model.shop.machines
    cdef const int64_t* setup
    for place in reversed(range(line.size)):
        row, last_exit = place * machines, machines - 1
        while last_exit >= 0 and not marks[row + last_exit]:
            last_exit -= 1
        if last_exit < 0:
            continue
        first_entry = 0 if line.start[row] == model.rules.release[line.job[place]] else machines
        setup = setups_at(&model.rules, line, place)
        for machine in range(machines if place else 0):
            if line.start[row + machine] == line.finish[row - machines + machine] + setup[machine]:
                first_entry = min(first_entry, machine)
                marks[row - machines + machine] = END
        for machine in range(last_exit, first_entry - 1, -1):
            critical.append(line.job[place], machine)
    return 0
