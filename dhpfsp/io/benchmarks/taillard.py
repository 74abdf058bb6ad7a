"""Taillard's flow shops, and the benchmark that is made of them.

The generator and the seeds are from E. Taillard, "Benchmarks for basic scheduling problems",
1993, doi:10.1016/0377-2217(93)90182-M.
"""

import numpy as np
from numpy.typing import NDArray

MODULUS = 2**31 - 1

#: The ten seeds of each size (jobs, machines), in the order ta001 to ta120.
SEEDS = {
    (20, 5): (
        873654221, 379008056, 1866992158, 216771124, 495070989,
        402959317, 1369363414, 2021925980, 573109518, 88325120,
    ),
    (20, 10): (
        587595453, 1401007982, 873136276, 268827376, 1634173168,
        691823909, 73807235, 1273398721, 2065119309, 1672900551,
    ),
    (20, 20): (
        479340445, 268827376, 1958948863, 918272953, 555010963,
        2010851491, 1519833303, 1748670931, 1923497586, 1829909967,
    ),
    (50, 5): (
        1328042058, 200382020, 496319842, 1203030903, 1730708564,
        450926852, 1303135678, 1273398721, 587288402, 248421594,
    ),
    (50, 10): (
        1958948863, 575633267, 655816003, 1977864101, 93805469,
        1803345551, 49612559, 1899802599, 2013025619, 578962478,
    ),
    (50, 20): (
        1539989115, 691823909, 655816003, 1315102446, 1949668355,
        1923497586, 1805594913, 1861070898, 715643788, 464843328,
    ),
    (100, 5): (
        896678084, 1179439976, 1122278347, 416756875, 267829958,
        1835213917, 1328833962, 1418570761, 161033112, 304212574,
    ),
    (100, 10): (
        1539989115, 655816003, 960914243, 1915696806, 2013025619,
        1168140026, 1923497586, 167698528, 1528387973, 993794175,
    ),
    (100, 20): (
        450926852, 1462772409, 1021685265, 83696007, 508154254,
        1861070898, 26482542, 444956424, 2115448041, 118254244,
    ),
    (200, 10): (
        471503978, 1215892992, 135346136, 1602504050, 160037322,
        551454346, 519485142, 383947510, 1968171878, 540872513,
    ),
    (200, 20): (
        2013025619, 475051709, 914834335, 810642687, 1019331795,
        2056065863, 1342855162, 1325809384, 1988803007, 765656702,
    ),
    (500, 20): (
        1368624604, 450181436, 1927888393, 1759567256, 606425239,
        19268348, 1298201670, 2041736264, 379756761, 28837162,
    ),
}  # fmt: skip

#: The 22 instances of the paper, named ``jobs_machines_factories``.
BENCHMARK = tuple(f"{n}_{m}_{f}" for f in (2, 3) for n, m in SEEDS if n <= 200)
#: Those, and the two with 500 jobs that the authors published with them, in the authors' order.
PUBLISHED = tuple(f"{n}_{m}_{f}" for f in (2, 3) for n, m in SEEDS)

#: Jobs, machines, and a seed for each factory, by name. Factory f of a benchmark instance is
#: Taillard's f-th flow shop of that size.
RECIPES = {f"{n}_{m}_{f}": (n, m, seeds[:f]) for f in (2, 3) for (n, m), seeds in SEEDS.items()} | {
    f"ta{10 * size + number + 1:03d}": (n, m, (seed,))
    for size, ((n, m), seeds) in enumerate(SEEDS.items())
    for number, seed in enumerate(seeds)
}


def flow_shop(jobs: int, machines: int, seed: int) -> NDArray[np.int64]:
    """Draw base times from 1 to 99, of shape (jobs, machines), as Taillard did.

    >>> flow_shop(20, 5, seed=873654221)[0].tolist()
    [54, 79, 16, 66, 58]
    """
    times = np.empty((jobs, machines), dtype=np.int64)
    state = seed
    for machine in range(machines):
        for job in range(jobs):
            state = 16807 * state % MODULUS
            times[job, machine] = 1 + 99 * state // MODULUS
    return times


def named_times(name: str) -> NDArray[np.int64]:
    """Return the base times of a name in `RECIPES`, of shape (factories, jobs, machines)."""
    jobs, machines, seeds = RECIPES[name]
    return np.stack([flow_shop(jobs, machines, seed) for seed in seeds])
