from libc.stdint cimport int64_t

from dhpfsp.native.lines cimport Rules


cdef int64_t makespan_of(const Rules* rules, const int64_t* completion) noexcept nogil
cdef int64_t flow_time_of(const Rules* rules, const int64_t* completion) noexcept nogil
cdef int64_t tardiness_of(const Rules* rules, const int64_t* completion) noexcept nogil
