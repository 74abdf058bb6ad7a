"""``dhpfsp instances``: list the benchmark, or write it as files."""

import argparse
from pathlib import Path
from typing import Any

from dhpfsp.algorithms.catalogue import paper_budget
from dhpfsp.cli.terminal import say
from dhpfsp.io.benchmarks.taillard import BENCHMARK, PUBLISHED, RECIPES
from dhpfsp.io.load import load
from dhpfsp.io.save import save_instance


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "instances",
        help="list the benchmark",
        description="List the instances that load by name.",
        epilog="example:\n  dhpfsp instances --out instances",
    )
    parser.add_argument(
        "--out", type=Path, metavar="FOLDER", help="write them there as files instead"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if arguments.out is None:
        _list()
        return
    for name in (*PUBLISHED, "example"):
        save_instance(load(name), arguments.out / f"{name}.txt")
    say(f"Wrote {len(PUBLISHED)} benchmark files and the worked example in {arguments.out}")


def _list() -> None:
    flow_shops = {recipe: name for name, recipe in RECIPES.items() if name.startswith("ta")}
    say("name       jobs  machines  factories   budget  made of")
    for name in PUBLISHED:
        jobs, machines, seeds = RECIPES[name]
        parts = " ".join(flow_shops[jobs, machines, (seed,)] for seed in seeds)
        note = "" if name in BENCHMARK else "  (not in the paper)"
        budget = paper_budget(load(name))
        say(f"{name:<9}{jobs:>6}{machines:>10}{len(seeds):>11}{budget:>9}  {parts}{note}")
    say()
    say("Also by name: Taillard's single flow shops, ta001 to ta120, and the 8-job 'example'.")
