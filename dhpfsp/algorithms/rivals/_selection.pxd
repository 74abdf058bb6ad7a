from dhpfsp.operators._draws cimport Stream, draw_below, draw_other


cdef inline (Py_ssize_t, Py_ssize_t) draw_two(Stream* stream, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t first = draw_below(stream, size)
    return first, draw_other(stream, size, first) if size > 1 else first
