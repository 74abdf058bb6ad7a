from libc.stdint cimport int32_t, int64_t, uint8_t

from dhpfsp.native.heads_and_tails cimport Order, Tables
from dhpfsp.operators._draws cimport Stream
from dhpfsp.variants._decoding cimport Model


cdef struct Aim:
    double objective_weight
    double energy_weight  # for each quantum
    double goal
    double ramp
    double temperature
    Py_ssize_t reach


cdef struct Score:
    int64_t share
    int64_t energy
    double objective


cdef struct Place:
    Py_ssize_t factory
    Py_ssize_t index
    Score score


# Some consecutive jobs that have been taken out.
cdef struct Block:
    const int32_t* job
    Py_ssize_t size


# A job's part in the estimate of the energy.
cdef struct Energy:
    int64_t net  # what its operations use, less the idle energy of their own machines
    int64_t if_first  # the idle energy of the machines that wait for it, if it is the first
    int64_t if_last  # that of the machines that it has left, if it is the last


cdef class Plan(Model):
    cdef Aim aim
    cdef bint exact
    cdef bint by_factory  # whether the objective is makespan
    cdef bint needs_end  # whether the cost depends on a factory's end
    cdef Py_ssize_t budget
    cdef Py_ssize_t evaluations
    cdef Order* orders
    cdef int32_t* factory  # of each job
    cdef uint8_t* level  # level[job * machines + machine]
    cdef Score* scores
    cdef int64_t shares  # of all factories
    cdef double latest_objective

    cdef Tables tables
    cdef Energy* energies  # by job
    cdef int64_t* net_energy  # by factory
    cdef double* upstream  # upstream[factory * (machines + 1) + k] adds the idle rates before k
    cdef double* downstream  # and this adds the last k of them
    cdef Place* ties  # working memory
    cdef int64_t* trial_completion  # likewise
    cdef uint8_t* old_level  # likewise


cdef Plan new_plan(object instance, object solution, object aim, object budget)
cdef void write_order(Plan plan, int32_t* sequence, int32_t* factory) noexcept nogil
cdef object solution_of(Plan plan)
cdef Place locate(Plan plan, Py_ssize_t job) noexcept nogil
cdef double cost(Plan plan) noexcept nogil
cdef double rise(Plan plan, Py_ssize_t factory, const Score* score) noexcept nogil
cdef int take_out(Plan plan, Place place, Py_ssize_t count, int32_t* jobs) except -1 nogil
cdef int put_in(Plan plan, Block jobs, Place place) except -1 nogil
cdef int best_place(
    Plan plan, Block jobs, Place old, bint must_move, double bar, Stream* stream, Place* best
) except -1 nogil
cdef int try_speeds(
    Plan plan, Order* order, Py_ssize_t index, Py_ssize_t first, Py_ssize_t stop, int step,
    double bar,
) except -1 nogil


cdef inline bint pay(Plan plan) noexcept nogil:
    cdef bint allowed = plan.evaluations < plan.budget
    plan.evaluations += allowed
    return allowed


cdef inline double objective(Plan plan, Py_ssize_t factory) noexcept nogil:
    return plan.scores[factory].objective if plan.by_factory else plan.latest_objective
