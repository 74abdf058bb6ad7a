from dhpfsp.native.lines cimport Line, Rules


cdef void time_skips(const Rules* rules, Line line) noexcept nogil
