from libc.stdint cimport int64_t

from dhpfsp.native.genes cimport Genes, Shop
from dhpfsp.native.lines cimport Criterion, Line, Rules, Timing
from dhpfsp.native.memory cimport Scratch
from dhpfsp.problem._decode cimport Timetable


# An instance of any variant as C sees it, with room to decode one solution. `Model(instance)`.
cdef class Model:
    cdef object instance
    cdef Scratch scratch
    cdef Shop shop
    cdef Rules rules
    cdef Timing timing  # NULL for a function of the user's
    cdef Criterion criterion  # likewise
    cdef bint skips_zeros
    cdef int64_t grain
    cdef int64_t latest
    cdef double per_time
    cdef double per_energy

    # What `fill_model` writes.
    cdef Timetable table
    cdef int64_t* duration  # laid out as the table's times
    cdef int64_t* completion  # by job
    cdef int64_t processing  # quanta


cdef int time_line(Model model, Line line) except -1 nogil
cdef int fill_model(Model model, Genes genes) except -1 nogil


cdef inline Line line_of(Model model, Py_ssize_t factory) noexcept nogil:
    """One factory of the solution that was decoded last."""
    cdef Py_ssize_t top = model.table.first[factory], cell = top * model.shop.machines
    return Line(
        factory,
        model.table.first[factory + 1] - top,
        model.table.job + top,
        model.duration + cell,
        model.table.start + cell,
        model.table.finish + cell,
    )
