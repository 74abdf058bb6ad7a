# Finding out quickly whether any of many labels finishes no later on every machine.
#
# The labels are kept in a k-d tree. Each node holds one label, and the earliest finish on each
# machine of all labels below it. A search skips every branch in which some machine is always late.

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from dhpfsp.native.memory cimport Scratch
from dhpfsp.native.support cimport later, sooner

cdef enum:
    # A long loop calls `poll` after this many labels, so that it hears the clock and Ctrl-C.
    POLL_INTERVAL = 256
    # A node is a row of whole numbers: its two branches, then its earliest and its own times.
    BRANCHES = 2

cdef struct Entry:
    int64_t cost
    const int64_t* row

cdef struct Tree:
    Py_ssize_t machines, size
    int64_t* nodes
    # The box around all labels, as its low corner and its high corner, and room for a copy.
    int64_t* box
    int64_t* part


cdef inline bint is_before(Entry one, Entry other, Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t k
    if one.cost != other.cost:
        return one.cost < other.cost
    for k in range(width):
        if one.row[k] != other.row[k]:
            return one.row[k] < other.row[k]
    return False


cdef inline int sort_entries(
    Entry* order, Py_ssize_t size, Py_ssize_t width, Entry* spare, poll
) except -1:
    """A stable merge sort, by cost and then by row."""
    cdef Py_ssize_t half = size // 2, left = 0, right = half, out = 0
    if size < 2:
        return 0
    if size > 16 * POLL_INTERVAL:
        poll()
    sort_entries(order, half, width, spare, poll)
    sort_entries(order + half, size - half, width, spare, poll)
    memcpy(spare, order, half * sizeof(Entry))
    while left < half:
        if right < size and is_before(order[right], spare[left], width):
            order[out] = order[right]
            right += 1
        else:
            order[out] = spare[left]
            left += 1
        out += 1
    return 0


cdef inline Tree plant(
    const Entry* order, Py_ssize_t size, Py_ssize_t machines, Scratch scratch
) except *:
    """Return an empty tree that has room for these labels."""
    cdef Tree tree
    cdef Py_ssize_t i, k
    tree.machines, tree.size = machines, 0
    tree.nodes = <int64_t*> scratch.take(size * (BRANCHES + 2 * machines), sizeof(int64_t))
    tree.box = <int64_t*> scratch.take(4 * machines, sizeof(int64_t))
    tree.part = tree.box + 2 * machines
    for i in range(size):
        for k in range(machines):
            tree.box[k] = order[i].row[k] if i == 0 else sooner(tree.box[k], order[i].row[k])
            tree.box[machines + k] = later(tree.box[machines + k], order[i].row[k])
    return tree


cdef inline void insert(Tree* tree, const int64_t* finish) noexcept nogil:
    """Add a label. Each step down halves the box on one machine, so no balancing is needed."""
    cdef Py_ssize_t machines = tree.machines, width = BRANCHES + 2 * machines, machine = 0, k
    cdef int64_t* low = tree.part
    cdef int64_t* high = tree.part + machines
    cdef int64_t* node = tree.nodes
    cdef int64_t* new = tree.nodes + tree.size * width
    cdef int64_t middle
    cdef bint late
    memcpy(tree.part, tree.box, 2 * machines * sizeof(int64_t))
    memcpy(new + BRANCHES, finish, machines * sizeof(int64_t))
    memcpy(new + BRANCHES + machines, finish, machines * sizeof(int64_t))
    while node != new:
        for k in range(machines):
            node[BRANCHES + k] = sooner(node[BRANCHES + k], finish[k])
        middle = (low[machine] + high[machine] + 1) // 2
        late = finish[machine] >= middle
        if late:
            low[machine] = middle
        else:
            high[machine] = middle - 1
        # No branch leads to the root, so 0 means that there is none yet.
        if node[late] == 0:
            node[late] = tree.size * width
        node = tree.nodes + node[late]
        machine = machine + 1 if machine + 1 < machines else 0
    tree.size += 1


cdef inline bint no_later(const int64_t* one, const int64_t* other, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(size):
        if one[k] > other[k]:
            return False
    return True


cdef inline bint any_below(
    const Tree* tree, const int64_t* node, const int64_t* finish
) noexcept nogil:
    while no_later(node + BRANCHES, finish, tree.machines):
        if no_later(node + BRANCHES + tree.machines, finish, tree.machines):
            return True
        if node[0] and any_below(tree, tree.nodes + node[0], finish):
            return True
        if node[1] == 0:
            break
        node = tree.nodes + node[1]
    return False


cdef inline bint any_no_later(const Tree* tree, const int64_t* finish) noexcept nogil:
    """Say whether a label of the tree finishes no later than `finish` on every machine."""
    return tree.size > 0 and any_below(tree, tree.nodes, finish)
