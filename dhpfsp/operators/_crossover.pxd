from libc.stdint cimport int32_t, uint8_t

from dhpfsp.native.genes cimport Batch, Genes, Shop
from dhpfsp.native.memory cimport Scratch
from dhpfsp.operators._draws cimport Stream


# Working memory for one crossover at a time.
cdef struct Workspace:
    uint8_t* coins
    int32_t* others


# Each takes two parents and writes two children.
cdef void cross_pair(
    const Shop* shop, Stream* stream, const Genes* parents, Genes* children, Workspace work
) noexcept nogil
cdef void cross_factories_and_speeds(
    const Shop* shop, Stream* stream, const Genes* parents, Genes* children, Workspace work
) noexcept nogil

cdef Workspace new_workspace(const Shop* shop, Scratch scratch) except *
cdef Batch read_pairs(object instance, object pairs)
