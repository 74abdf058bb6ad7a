"""Working memory for the twins, which needs no `free` on any path out of a function."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free

cdef extern from *:
    """
    /* A vector that straddles two cache lines is slow to load or store. But aligning to one leaves
       spare bytes after a block, and there a sanitizer would miss an overrun. */
    #ifdef DHPFSP_CHECKED
    #define DHPFSP_ALIGNMENT 16
    #else
    #define DHPFSP_ALIGNMENT 64
    #endif
    """
    enum:
        ALIGNMENT "DHPFSP_ALIGNMENT"


cdef class Scratch:
    cdef void* take(self, Py_ssize_t count, Py_ssize_t item_size) except NULL:
        cdef void** block = <void**> PyMem_Calloc(ALIGNMENT + count * item_size, 1)
        if block == NULL:
            raise MemoryError
        block[0], self.latest = self.latest, block
        return <char*> block + ALIGNMENT - <size_t> block % ALIGNMENT

    def __dealloc__(self):
        cdef void* block
        while self.latest != NULL:
            block, self.latest = self.latest, (<void**> self.latest)[0]
            PyMem_Free(block)
