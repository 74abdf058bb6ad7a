from libc.stdint cimport int64_t, uint8_t

from dhpfsp.algorithms.sweep._plan cimport Plan
from dhpfsp.operators._draws cimport Stream


cdef struct SpeedUp:
    uint8_t* level
    Py_ssize_t place
    int64_t gain
    double cost


# The places from `start` up to `stop` of one factory. All rows count from the factory's first.
cdef struct Window:
    Plan* plan
    Py_ssize_t factory
    Py_ssize_t start
    Py_ssize_t stop
    int64_t deadline
    int64_t* heads  # heads[place * machines + machine]: when the jobs before `place` finish
    int64_t* tails  # laid out alike: the longest path that begins with the job at `place`
    SpeedUp* speed_ups  # working memory for `hasten`: one for each job is enough


cdef void redo_heads(Window* window, Py_ssize_t start) noexcept nogil
cdef void redo_tails(Window* window) noexcept nogil
cdef bint hasten(Window* window, Stream* stream) noexcept nogil
cdef void relax(Window* window) noexcept nogil
cdef double energy_of(const Window* window) noexcept nogil
