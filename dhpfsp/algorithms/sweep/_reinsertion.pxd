from libc.stdint cimport uint8_t

from dhpfsp.algorithms.sweep._soft_line cimport SoftLine
from dhpfsp.operators._draws cimport Stream


cdef bint reinsert(
    SoftLine* lines, Py_ssize_t job, double temperature, bint tuning, Stream* stream, uint8_t* spare
) noexcept nogil
cdef bint exchange(
    SoftLine* lines, Py_ssize_t job, double temperature, Stream* stream
) noexcept nogil
