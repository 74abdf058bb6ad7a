from libc.stdint cimport int32_t

from dhpfsp.native.genes cimport Shop
from dhpfsp.operators._draws cimport Stream


cdef void deal(const Shop* shop, Stream* stream, int32_t* factory) noexcept nogil
