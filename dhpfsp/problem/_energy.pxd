from libc.stdint cimport int64_t

from dhpfsp.native.genes cimport Genes, Shop
from dhpfsp.problem._decode cimport Timetable


# Both objectives, in ticks and quanta.
cdef struct Cost:
    int64_t makespan
    int64_t energy


cdef Cost cost_of(const Shop* shop, Genes genes, Timetable table) noexcept nogil
