from dhpfsp.native.lines cimport Line, Rules


cdef void time_standard(const Rules* rules, Line line) noexcept nogil
