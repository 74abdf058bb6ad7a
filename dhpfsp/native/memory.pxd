# Zeroed working memory, freed along with this object.
cdef class Scratch:
    cdef void* latest  # each block begins with a pointer to the one taken before it
    cdef void* take(self, Py_ssize_t count, Py_ssize_t item_size) except NULL
