from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from dhpfsp.native.support cimport checked


# An instance, as pointers into its tables of ticks. Valid while the instance lives.
cdef struct Shop:
    Py_ssize_t factories
    Py_ssize_t jobs
    Py_ssize_t machines
    Py_ssize_t levels
    const int64_t* duration
    const int64_t* energy
    const double* idle_rate


# A solution, as pointers into its bytes. Valid while the solution lives.
cdef struct Genes:
    int32_t* sequence
    int32_t* factory
    uint8_t* level


# Solutions and their genes, so that a loop over them can run without the GIL.
cdef class Batch:
    cdef list solutions
    cdef Genes* genes
    cdef Py_ssize_t size


cdef Shop shop_of(object instance) except *
cdef void* data_of(object array) except NULL
cdef Genes read(object instance, object solution) except *
cdef Batch read_all(object instance, object solutions)
cdef Batch blank(object instance, Py_ssize_t size)
cdef object copy_of(object instance, object solution, Genes* genes)


cdef inline void copy_genes(const Shop* shop, Genes source, Genes target) noexcept nogil:
    # The three parts lie end to end.
    memcpy(target.sequence, source.sequence, shop.jobs * (2 * sizeof(int32_t) + shop.machines))


cdef inline Py_ssize_t entry(
    const Shop* shop, Py_ssize_t factory, Py_ssize_t job, Py_ssize_t machine, Py_ssize_t level
) noexcept nogil:
    """Where an operation at one speed stands in `shop.duration` and `shop.energy`."""
    cdef Py_ssize_t row = checked(factory, shop.factories) * shop.jobs + checked(job, shop.jobs)
    cdef Py_ssize_t operation = row * shop.machines + checked(machine, shop.machines)
    return operation * shop.levels + checked(level, shop.levels)
