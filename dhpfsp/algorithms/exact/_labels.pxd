# What both twins of the exact solver need to read their arguments safely.

from libc.stdint cimport int64_t

cdef enum:
    MOST_LEVELS = 256
    MOST_MACHINES = 1000

# The C view of `operation.Operation`.
cdef struct Operation:
    Py_ssize_t machine, machines, levels
    bint first, last
    int64_t duration[MOST_LEVELS]
    int64_t energy[MOST_LEVELS]
    double idle_rate[MOST_MACHINES]

cdef int read_operation(operation, Operation* own) except -1
cdef object read_array(values, int dimensions, int64_t least, int64_t most)
