"""The twin of `archive`: one sweep from left to right, in place of comparing all pairs.

The points are sorted by makespan and then by energy, and equal points keep their order. A point is
then kept exactly if its energy is lower than that of every point before it.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t

from dhpfsp.pareto._sorting cimport Points, coincide, read_points, sort_points


def distinct(points):
    """List the positions of the points that do not repeat an earlier one."""
    cdef Points own = read_points(points)
    cdef uint8_t* kept = <uint8_t*> own.spare
    cdef Py_ssize_t i
    sort_points(own.at, own.size, own.spare)
    for i in range(own.size):
        kept[own.at[i].position] = i == 0 or not coincide(&own.at[i], &own.at[i - 1])
    return [i for i in range(own.size) if kept[i]]


def non_dominated(points):
    """List the positions of the points that are neither dominated nor a repeat."""
    cdef Points own = read_points(points)
    cdef uint8_t* kept = <uint8_t*> own.spare
    cdef double lowest = INFINITY
    cdef Py_ssize_t i
    sort_points(own.at, own.size, own.spare)
    for i in range(own.size):
        kept[own.at[i].position] = own.at[i].y < lowest
        lowest = min(lowest, own.at[i].y)
    return [i for i in range(own.size) if kept[i]]
