"""What a variant costs: against the paper's model, and against its own reference."""

import runpy
from pathlib import Path

import numpy as np

import dhpfsp
from tests.benchmarks.contest import SHORT_BUDGET, on_both_back_ends
from tests.benchmarks.timing import INSTANCES, alternate, ratio

transport = runpy.run_path(Path(__file__).parents[2] / "docs/examples/transport.py")["transport"]


def variants_of(plain):
    """Return each timing, each objective and setup times alone, and then all kinds together."""
    random = np.random.RandomState(1)
    setups = random.randint(1, 50, (plain.machines, plain.jobs, plain.jobs))
    due = random.uniform(0, plain.processing_times[0, :, 0].sum() / plain.factories / 2, plain.jobs)
    dated = plain.replace(due_dates=due.round())
    return {
        **{timing: plain.replace(timing=timing) for timing in ("blocking", "no-wait", "skips")},
        **{name: dated.replace(objective=name) for name in ("flow-time", "tardiness")},
        "setup times": plain.replace(setup_times=setups),
        "blocking, flow-time and setup times": plain.replace(
            timing="blocking", objective="flow-time", setup_times=setups
        ),
    }


def against_the_plain_model(rounds=3):
    return {name: _against_the_plain_model(dhpfsp.load(name), rounds) for name in INSTANCES}


def _against_the_plain_model(plain, rounds):
    variants = variants_of(plain)
    contenders = {
        label: lambda seed, instance=instance: dhpfsp.solve(instance, seed=seed)
        for label, instance in ({"plain": plain} | variants).items()
    }
    times = alternate(contenders, rounds)
    return {label: ratio(times[label], times["plain"]) for label in variants}


def against_the_reference():
    shipped = variants_of(dhpfsp.load(INSTANCES[1]))
    own = dhpfsp.load(INSTANCES[0], timing=transport)
    return {
        **{
            f"{INSTANCES[1]}, {label}": on_both_back_ends(shipped[label], SHORT_BUDGET, 1)
            for label in ("no-wait", "blocking, flow-time and setup times")
        },
        f"{INSTANCES[0]}, a timing of one's own": on_both_back_ends(own, 20_000, 1),
    }
