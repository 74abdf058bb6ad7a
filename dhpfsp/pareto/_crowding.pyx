"""The twin of `crowding`: the same stable sorts, and the same two additions in the same order."""

from libc.math cimport INFINITY

from dhpfsp.native.memory cimport Scratch
from dhpfsp.pareto._sorting cimport Points, read_points, sort_points


def crowding_distances(points):
    """Measure the room around each point of a front."""
    cdef Points own = read_points(points)
    cdef Scratch scratch = Scratch()
    cdef double* distance = <double*> scratch.take(own.size, sizeof(double))
    cdef Point* line = <Point*> scratch.take(own.size, sizeof(Point))
    add_crowding(own.at, own.size, distance, line, own.spare)
    return [distance[i] for i in range(own.size)]


cdef void add_crowding(
    const Point* front, Py_ssize_t size, double* distance, Point* line, Point* spare
) noexcept nogil:
    """Add each point's crowding distance to `distance`, at the point's position."""
    cdef Py_ssize_t objective, i, last = size - 1
    cdef double span
    if size < 2:
        return
    for objective in range(2):
        for i in range(size):
            line[i] = Point(front[i].y if objective else front[i].x, 0, front[i].position)
        sort_points(line, size, spare)
        span = line[last].x - line[0].x
        if span == 0:
            continue
        distance[line[0].position] = distance[line[last].position] = INFINITY
        for i in range(1, last):
            distance[line[i].position] += (line[i + 1].x - line[i - 1].x) / span
