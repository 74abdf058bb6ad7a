from libc.stdint cimport int32_t

from dhpfsp.native.genes cimport Shop


cdef inline bint needs_repair(const Shop* shop, const int32_t* factory) noexcept nogil:
    cdef Py_ssize_t wanted, job
    if shop.jobs < shop.factories:
        return False
    for wanted in range(shop.factories):
        for job in range(shop.jobs):
            if factory[job] == wanted:
                break
        else:
            return True
    return False
