from dhpfsp.native.lines cimport Line, Rules


cdef void time_blocking(const Rules* rules, Line line) noexcept nogil
