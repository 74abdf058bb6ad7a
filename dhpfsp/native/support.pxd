# What every twin shares: small integer helpers, and a bounds check for pointers.

from libc.stdint cimport int32_t, int64_t

cdef extern from *:
    """
    #include <stdio.h>
    #include <stdlib.h>

    static inline Py_ssize_t dhpfsp_checked(Py_ssize_t index, Py_ssize_t size) {
    #ifdef DHPFSP_CHECKED
        if (index < 0 || index >= size) {
            fprintf(stderr, "dhpfsp: index %zd is outside 0 to %zd\\n", index, size - 1);
            abort();
        }
    #endif
        return index;
    }
    """
    # The index itself. In a checked build, one that is out of range stops the program.
    # It does for pointers what Cython's own bounds check does for memoryviews.
    Py_ssize_t checked "dhpfsp_checked" (Py_ssize_t index, Py_ssize_t size) noexcept nogil


cdef inline int64_t later(int64_t one, int64_t other) noexcept nogil:
    return one if one > other else other


cdef inline int64_t sooner(int64_t one, int64_t other) noexcept nogil:
    return one if one < other else other


cdef inline int32_t either(int32_t coin, int32_t on_one, int32_t on_zero) noexcept nogil:
    """``on_one if coin else on_zero`` without a branch, for a coin that is 0 or 1."""
    return on_zero ^ ((on_one ^ on_zero) & -coin)
