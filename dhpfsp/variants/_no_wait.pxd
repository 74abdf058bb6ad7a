from dhpfsp.native.lines cimport Line, Rules


cdef void time_no_wait(const Rules* rules, Line line) noexcept nogil
