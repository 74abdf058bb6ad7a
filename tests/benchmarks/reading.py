"""How reading grows: 500_20_3 against an instance with ten times its jobs, in each form.

Run it as ``python -m tests.benchmarks.reading``.
"""

import tempfile
import time
import timeit
import tracemalloc
from functools import partial
from pathlib import Path

import dhpfsp
from dhpfsp.io.benchmarks.taillard import SEEDS, flow_shop
from dhpfsp.io.save import save_instance

FILES = ("authors.txt", "wide.csv", "long.csv", "json.json", "wide.xlsx")


def written(folder, name, jobs):
    """Write the first three 20-machine flow shops, drawn for this many jobs."""
    instance = dhpfsp.Instance([flow_shop(jobs, 20, seed) for seed in SEEDS[500, 20][:3]])
    path = Path(folder, f"{jobs}-{name}")
    save_instance(instance, path, form=name.partition(".")[0])
    return path


def cpu_seconds(path):
    return min(
        timeit.repeat(partial(dhpfsp.load, path), timer=time.process_time, repeat=3, number=1)
    )


def peak_bytes(path):
    tracemalloc.start()
    try:
        dhpfsp.load(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def main():
    print("| file | seconds, 500 jobs | 5,000 jobs | ratio | MB, 500 jobs | 5,000 jobs | ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name in FILES:
            paths = [written(folder, name, jobs) for jobs in (500, 5000)]
            short, long = map(cpu_seconds, paths)
            small, large = (peak_bytes(path) / 1e6 for path in paths)
            print(
                f"| {name} | {short:.3f} | {long:.3f} | {long / short:.1f} "
                f"| {small:.1f} | {large:.1f} | {large / small:.1f} |"
            )


if __name__ == "__main__":
    main()
