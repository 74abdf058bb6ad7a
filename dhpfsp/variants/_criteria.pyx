"""The twin of `criteria`: the same loops, on pointers."""

from dhpfsp.native.lines cimport Criterion, read_ticks, rules_of
from dhpfsp.native.memory cimport Scratch
from dhpfsp.native.support cimport later


def makespan(instance, completion):
    """Return the latest completion."""
    return call(makespan_of, instance, completion)


cdef int64_t makespan_of(const Rules* rules, const int64_t* completion) noexcept nogil:
    cdef int64_t latest = 0
    cdef Py_ssize_t job
    for job in range(rules.jobs):
        latest = later(latest, completion[job])
    return latest


def flow_time(instance, completion):
    """Return the total time that the jobs spend between their release and their completion."""
    return call(flow_time_of, instance, completion)


cdef int64_t flow_time_of(const Rules* rules, const int64_t* completion) noexcept nogil:
    cdef int64_t total = 0
    cdef Py_ssize_t job
    for job in range(rules.jobs):
        total += completion[job] - rules.release[job]
    return total


def tardiness(instance, completion):
    """Return the total time by which jobs miss their due dates."""
    if instance.due_dates is None:
        raise ValueError("tardiness needs due_dates, and ticks hold them only under that objective")
    return call(tardiness_of, instance, completion)


cdef int64_t tardiness_of(const Rules* rules, const int64_t* completion) noexcept nogil:
    cdef int64_t total = 0
    cdef Py_ssize_t job
    for job in range(rules.jobs):
        total += later(0, completion[job] - rules.due[job])
    return total


cdef int64_t call(Criterion criterion, object ticks, object completion) except? -1:
    cdef Scratch scratch = Scratch()
    cdef Rules rules = rules_of(ticks, scratch)
    return criterion(&rules, read_ticks(completion, (rules.jobs,), scratch))
