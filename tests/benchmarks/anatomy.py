"""Inside the compiled path: each pair's gain, where a run's time goes, start-up and threads."""

import inspect
import subprocess
import sys
import time
import warnings
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor

from numpy.random import PCG64

import dhpfsp
from dhpfsp import Solution
from dhpfsp.algorithms.catalogue import ALGORITHMS
from dhpfsp.twins import Components, pairs
from tests.benchmarks.timing import INSTANCES, alternate, ratio, summary

MIDDLE = INSTANCES[1]


def watched_run(instance, watch, algorithm="ccspea", evaluations=None):
    """Solve, calling ``watch(name, arguments, seconds)`` after each of the loop's components."""

    def watched(name, function):
        def call(*arguments, **options):
            started = time.process_time()
            outcome = function(*arguments, **options)
            watch(name, (arguments, options), time.process_time() - started)
            return outcome

        return call

    twins = {name: f for name, f in vars(Components("cython")).items() if callable(f)}
    replace = {name: watched(name, function) for name, function in twins.items()}
    with warnings.catch_warnings(action="ignore"):  # of the many names that are never called
        dhpfsp.solve(instance, algorithm, 1, evaluations, replace=replace)


def shares_of_a_run(rounds=5):
    """Return the percentage of a CCSPEA run that each component takes, on each instance."""
    return {name: _shares(dhpfsp.load(name), rounds) for name in INSTANCES}


def _shares(instance, rounds):
    shares = defaultdict(list)
    for _ in range(rounds):
        spent, started = Counter(), time.process_time()
        watched_run(instance, lambda name, _, took, spent=spent: spent.update({name: took}))
        whole = time.process_time() - started
        for name, seconds in spent.items():
            shares[name].append(100 * seconds / whole)
    return {name: summary(values)[0] for name, values in shares.items()}


def gain_of_each_pair():
    """Time the costliest function of each pair on both back ends."""
    calls, gains = _typical_calls(dhpfsp.load(MIDDLE)), {}
    for pair in pairs():
        reference, twin = pair.functions("python"), pair.functions("cython")
        costs = {name: _seconds(reference[name], *calls[name]) for name in reference.keys() & calls}
        if costs:
            name = max(costs, key=costs.get)
            fast = _seconds(twin[name], *calls[name])
            gains[pair.name] = {"function": name, "reference": costs[name], "twin": fast}
    return gains


def _typical_calls(instance):
    """Give each function the arguments of a real run, or else like ones, by parameter name."""
    ops, rng = Components("cython"), PCG64(1)
    solutions = ops.initialise(instance, 100, rng)
    points = ops.objectives(instance, solutions)
    like = {"instance": instance, "solution": solutions[-1], "solutions": solutions, "rng": rng}
    like |= {"points": points, "reference_set": points[::2], "reference": points.max(axis=0)}
    like |= {"items": range(instance.jobs)}
    calls = {}
    for pair in pairs():
        for name, function in pair.functions("python").items():
            parameters = inspect.signature(function).parameters
            if parameters.keys() <= like.keys():
                calls[name] = [like[parameter] for parameter in parameters], {}
    for algorithm in reversed([name for name in ALGORITHMS if name != "exact"]):
        seen = defaultdict(list)
        watched_run(instance, lambda name, call, _, to=seen: to[name].append(call), algorithm, 3000)
        calls |= {name: made[len(made) // 2] for name, made in seen.items()}
    return calls


def _seconds(function, arguments, options):
    """Return the median time of a call."""
    listed = [each for given in arguments if isinstance(given, list) for each in given]
    solutions = [each for each in (*arguments, *listed) if isinstance(each, Solution)]
    times = []
    while sum(times) < 0.1 and len(times) < 200:
        for solution in solutions:
            solution._memo = None  # or the twin would only look its critical path up
        started = time.process_time()
        function(*arguments, **options)
        times.append(time.process_time() - started)
    return summary(times)[0]


def start_up(rounds=7):
    """Time fresh processes by the wall clock."""
    commands = {
        "python -c pass": ["-c", "pass"],
        "import numpy": ["-c", "import numpy"],
        "import dhpfsp": ["-c", "import dhpfsp"],
        "dhpfsp --help": ["-m", "dhpfsp", "--help"],
        "import dhpfsp, and solve 20_5_2": [
            "-c",
            "import dhpfsp; dhpfsp.solve(dhpfsp.load('20_5_2'), seed=1)",
        ],
    }
    contenders = {
        label: lambda _, words=words: subprocess.check_output([sys.executable, *words])
        for label, words in commands.items()
    }
    times = alternate(contenders, rounds, clock=time.perf_counter, least=0)
    return {label: summary(taken) for label, taken in times.items()}


def two_threads(rounds=3):
    """Return the wall time of two solves in two threads, over that of one solve alone."""
    return {name: _two_threads(name, rounds) for name in (*INSTANCES[1:], "500_20_3")}


def _two_threads(name, rounds):
    instances = [dhpfsp.load(name), dhpfsp.load(name)]

    def solve(seed, threads):
        with ThreadPoolExecutor(threads) as pool:
            list(
                pool.map(lambda own: dhpfsp.solve(own, "ccspea", seed, 40_000), instances[:threads])
            )

    contenders = {"one": lambda seed: solve(seed, 1), "two": lambda seed: solve(seed, 2)}
    times = alternate(contenders, rounds, clock=time.perf_counter)
    return ratio(times["two"], times["one"])
