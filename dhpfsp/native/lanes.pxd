from dhpfsp.native.genes cimport Batch


# The objectives of the batch, or None where the lanes are off or do not fit the instance.
cdef object objectives_in_lanes(object instance, Batch batch, object plain)
