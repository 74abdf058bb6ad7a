"""The twin of `repair`. It stops at each factory's first job, which nearly always comes early."""

from dhpfsp.native.genes cimport Batch, copy_of, read_all, shop_of
from dhpfsp.operators._draws cimport Stream, stream_of
from dhpfsp.operators._initialisation cimport deal


def repair(instance, solutions, rng):
    """Give each solution that leaves a factory empty a new random balanced assignment."""
    cdef Shop shop = shop_of(instance)
    cdef Stream* stream = stream_of(rng)
    cdef Batch batch = read_all(instance, solutions)
    cdef Py_ssize_t i
    for i in range(batch.size):
        if needs_repair(&shop, batch.genes[i].factory):
            batch.solutions[i] = copy_of(instance, batch.solutions[i], &batch.genes[i])
            deal(&shop, stream, batch.genes[i].factory)
    return batch.solutions
