from dhpfsp.native.genes cimport Batch


# The objectives of the batch, or None where the lanes are off or do not fit the instance.
cdef object objectives_in_lanes(object instance, Batch batch, object plain)

# The solution's critical factory, if the lanes have evaluated it for this instance. Otherwise -1.
cdef Py_ssize_t critical_factory_from_lanes(object instance, object solution) except -2
