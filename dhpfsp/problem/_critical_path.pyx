"""The twin of `critical_path`.

The reference decodes the whole factory backwards to find each operation's slack. The slack is 0
exactly if the operation is the factory's last, or ends just as a critical successor starts. The
twin tests that instead, in the same backward order, so it can skip most of each job's operations.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc

from dhpfsp.native.genes cimport Fields, read, shop_of
from dhpfsp.native.lanes cimport critical_factory_from_lanes
from dhpfsp.native.memory cimport Scratch
from dhpfsp.problem._decode cimport (
    factory_end,
    fill_timetable,
    group_by_factory,
    new_timetable,
    time_factory,
)


def critical_operations(instance, solution):
    """List the operations of the critical factory that cannot be delayed without delaying it."""
    cdef Shop shop = shop_of(instance)
    cdef Scratch scratch = Scratch()
    cdef Timetable table = new_timetable(&shop, scratch)
    instance.require_plain("the paper's critical_operations")
    return path_of(instance, solution, &shop, read(instance, solution), table).as_list()


cdef Path path_of(object instance, object solution, const Shop* shop, Genes genes, Timetable table):
    """A solution never changes, so its path is found once and then kept with it."""
    known = (<Fields?> solution)._memo
    if type(known) is Path and (<Path> known).extent is instance.extent:
        return known
    cdef Py_ssize_t factory = critical_factory_from_lanes(instance, solution)
    if factory < 0:
        fill_timetable(shop, genes, table)
        factory = critical_factory(shop, table)
    else:  # the evaluation has already told us which it is, so the others need no decoding
        group_by_factory(shop, genes, table.first, table.job)
        time_factory(shop, genes, factory, table)
    cdef Path path = walk_back(shop, table, factory)
    path.extent, solution._memo = instance.extent, path
    return path


cdef Py_ssize_t critical_factory(const Shop* shop, Timetable table) noexcept:
    cdef Py_ssize_t factory, last = 0
    for factory in range(1, shop.factories):
        if factory_end(shop, table, factory) > factory_end(shop, table, last):
            last = factory
    return last


cdef Path walk_back(const Shop* shop, Timetable table, Py_ssize_t factory):
    cdef Path critical = Path.__new__(Path)
    cdef Py_ssize_t row, machine, cell, machines = shop.machines
    # The next job's critical operations stand in `critical` from `waiting` up to `end`.
    cdef Py_ssize_t waiting = 0, end
    cdef bint is_critical
    for row in reversed(range(table.first[factory], table.first[factory + 1])):
        end = critical.size
        # No operation on a later machine than the next job's critical ones can be critical.
        machine = critical.operations[waiting].machine if end else machines - 1
        is_critical = end == 0
        while machine >= 0 and (is_critical or waiting < end):
            cell = row * machines + machine
            if waiting < end and critical.operations[waiting].machine == machine:
                # The machine's next operation is critical. Does it start as this one ends?
                is_critical |= table.finish[cell] == table.start[cell + machines]
                waiting += 1
            if is_critical:
                critical.append(table.job[row], machine)
                # The job's previous operation is critical too, if it ends as this one starts.
                is_critical = machine > 0 and table.finish[cell - 1] == table.start[cell]
            machine -= 1
    critical.reverse()
    return critical


@cython.final
cdef class Path:
    """A list of operations that C code can read."""

    def __dealloc__(self):
        PyMem_Free(self.operations)

    cdef int append(self, Py_ssize_t job, Py_ssize_t machine) except -1:
        cdef void* larger
        if self.size == self.room:
            larger = PyMem_Realloc(self.operations, (2 * self.room + 64) * sizeof(Operation))
            if larger == NULL:
                raise MemoryError
            self.operations, self.room = <Operation*> larger, 2 * self.room + 64
        self.operations[self.size] = Operation(job, machine)
        self.size += 1
        return 0

    cdef void reverse(self) noexcept:
        cdef Operation* at = self.operations
        cdef Py_ssize_t i, last = self.size - 1
        for i in range(self.size // 2):
            at[i], at[last - i] = at[last - i], at[i]

    cdef list as_list(self):
        return [(self.operations[i].job, self.operations[i].machine) for i in range(self.size)]
