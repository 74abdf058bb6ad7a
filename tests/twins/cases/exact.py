import numpy as np
from hypothesis import strategies as st

from dhpfsp.algorithms.exact.operation import Operation
from dhpfsp.algorithms.exact.tables import NEVER

randoms = st.integers(0, 2**31).map(np.random.RandomState)
#: Small numbers give ties, and large ones pass 32 bits.
scales = st.sampled_from([2, 5, 100, 2**40])
RATES = [[0.0], [1.0], [0.0, 1.0, 7.0], [0.3, 2.0, np.pi]]


def poll():
    pass


@st.composite
def labels(draw, scale, most=30):
    """Labels, and an idle rate for each of their machines."""
    random, machines = draw(randoms), draw(st.integers(1, 4))
    size = draw(st.sampled_from([0, 1, most // 5, most]))
    rows = random.randint(0, scale, (size, 2 * machines + 1), dtype=np.int64)
    if draw(st.booleans()):
        # As in a real search, the faster labels use more energy, so many of them stay.
        rows[:, -1] += machines * scale - rows[:, :machines].sum(axis=1)
    return rows, tuple(random.choice(draw(st.sampled_from(RATES)), machines).tolist())


@st.composite
def operations(draw, scale, idle_rate):
    options = draw(randoms).randint(0, scale, (draw(st.integers(1, 5)), 2), dtype=np.int64)
    machine = draw(st.integers(0, len(idle_rate) - 1))
    first, last = draw(st.booleans()), draw(st.booleans())
    return Operation(machine, tuple(map(tuple, options.tolist())), idle_rate, first, last)


@st.composite
def extending(draw):
    scale = draw(scales)
    rows, idle_rate = draw(labels(scale))
    to_come = draw(randoms).randint(-12 * scale, scale, 40, dtype=np.int64)
    return rows, draw(operations(scale, idle_rate)), to_come, scale // 10 + 1


@st.composite
def fronts(draw):
    random, scale = draw(randoms), draw(scales)

    def front():
        makespans = np.unique(random.randint(0, scale, draw(st.integers(0, 8)), dtype=np.int64))
        energies = random.randint(1, scale, len(makespans), dtype=np.int64).cumsum()
        return np.column_stack((makespans[::-1], 0 * makespans, energies))

    return front(), front()


@st.composite
def table_pairs(draw):
    random, shape = draw(randoms), (2, 2 ** draw(st.integers(0, 4)), draw(st.integers(1, 6)))
    tables = random.randint(0, draw(scales), shape, dtype=np.int64)
    tables[random.rand(*shape) < draw(st.sampled_from([0, 0.3, 0.9]))] = NEVER
    return *np.minimum.accumulate(tables, axis=2), poll


CASES = {
    "extend_labels": extending(),
    "undominated_labels": scales.flatmap(lambda scale: labels(scale, 120)).map(
        lambda case: (*case, poll)
    ),
    "join_fronts": fronts(),
    "add_operation": extending().map(lambda case: (case[2], case[1], case[3])),
    "divide_jobs": table_pairs(),
}
