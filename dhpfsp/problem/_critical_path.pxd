cimport cython
from libc.stdint cimport int32_t

from dhpfsp.native.genes cimport Genes, Shop
from dhpfsp.problem._decode cimport Timetable


cdef struct Operation:
    int32_t job
    int32_t machine


# The critical operations of one solution on one instance.
@cython.final
cdef class Path:
    cdef Operation* operations
    cdef Py_ssize_t size
    cdef Py_ssize_t room
    cdef object extent  # the instance's own tuple, which tells it from every other instance

    cdef int append(self, Py_ssize_t job, Py_ssize_t machine) except -1
    cdef void reverse(self) noexcept
    cdef list as_list(self)


cdef Path path_of(object instance, object solution, const Shop* shop, Genes genes, Timetable table)
