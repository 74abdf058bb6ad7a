from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t


cdef extern from "numpy/random/bitgen.h":
    # The C side of a NumPy bit generator.
    ctypedef struct Stream "bitgen_t":
        void* state
        uint64_t (*next_raw)(void* state) noexcept nogil


cdef Stream* stream_of(object rng) except NULL
cdef void toss(Stream* stream, Py_ssize_t count, uint8_t* tossed) noexcept nogil


cdef inline Py_ssize_t draw_below(Stream* stream, Py_ssize_t bound) noexcept nogil:
    # The top half of a 128-bit product, from two 64-bit ones. Exact for any bound below 2**32.
    cdef uint64_t word = stream.next_raw(stream.state), scale = bound
    return ((word >> 32) * scale + ((<uint64_t> <uint32_t> word * scale) >> 32)) >> 32


cdef inline Py_ssize_t draw_other(
    Stream* stream, Py_ssize_t bound, Py_ssize_t excluded
) noexcept nogil:
    cdef Py_ssize_t drawn = draw_below(stream, bound - 1)
    return drawn + (drawn >= excluded)


cdef inline double draw_uniform(Stream* stream) noexcept nogil:
    return (stream.next_raw(stream.state) >> 11) / 9007199254740992.0


cdef inline void shuffle_in_place(Stream* stream, int32_t* items, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t last, chosen
    for last in range(size - 1, 0, -1):
        chosen = draw_below(stream, last + 1)
        items[last], items[chosen] = items[chosen], items[last]
