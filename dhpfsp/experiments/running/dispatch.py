"""Making many runs: in this process, across its cores, or on a Dask cluster.

Each way yields the runs as they end, in any order. Only the caller writes files, so the workers
need share no disk with it.
"""

import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache

from dhpfsp.experiments.running.cluster import run_on_cluster
from dhpfsp.experiments.running.folder import Folder
from dhpfsp.experiments.running.one_run import (
    WORKER_DIED,
    Endings,
    Failure,
    Finished,
    perform,
    perform_pickled,
    pickled,
)
from dhpfsp.experiments.running.plan import Task


def finish(
    tasks: list[Task],
    endings: dict[Task, Finished | Failure],
    folder: Folder | None,
    backend: str,
    workers: int | None,
    scheduler: str | None,
    progress: bool,
) -> None:
    """Give every task an ending, storing each run as it comes."""
    from joblib import cpu_count
    from tqdm import tqdm

    def keep(task: Task, ending: Finished | Failure) -> None:
        if folder is not None and isinstance(ending, Finished):
            folder.store(task, ending)
        endings[task] = ending

    for task in tasks:
        if task not in endings and task.entrant.fronts is not None:
            keep(task, Finished(task.entrant.fronts[task.instance.name][task.run]))
    # Seeds are as good as random, so in their order the runs so far foretell the time left.
    waiting = sorted((task for task in tasks if task not in endings), key=lambda task: task.seed)
    if not waiting:
        return
    workers = workers or cpu_count()
    if scheduler is None and workers == 1:
        source: Endings = ((task, perform(task, backend)) for task in waiting)
    else:
        # A function that cannot be sent is refused before any run starts.
        for task in {(task.instance.name, task.entrant): task for task in waiting}.values():
            pickled(task)
        if scheduler is None:
            source = run_in_processes(waiting, backend, workers)
        else:
            source = run_on_cluster(waiting, backend, scheduler)
    layout = "{n:,} of {total:,} runs |{bar}| {elapsed} gone, {remaining} left"
    shown = {"bar_format": layout, "smoothing": 0, "disable": not progress}
    with closing(source), tqdm(total=len(tasks), initial=len(endings), **shown) as bar:
        for task, ending in source:
            keep(task, ending)
            bar.update()


def run_in_processes(tasks: Sequence[Task], backend: str, workers: int) -> Endings:
    """Run in this many other processes on this machine."""
    from joblib.externals.loky.process_executor import BrokenProcessPool

    waiting = list(tasks)
    while waiting:
        ended = set()
        try:
            for task, ending in _in_pool(waiting, backend, workers):
                ended.add(task)
                yield task, ending
            return
        except BrokenProcessPool:
            waiting = [task for task in waiting if task not in ended]
        # A worker died, and took the pool with it. Try alone each run that may have been in hand.
        suspects, waiting = waiting[: 2 * workers], waiting[2 * workers :]
        for task in suspects:
            try:
                yield from _in_pool([task], backend, workers)
            except BrokenProcessPool as error:
                yield task, Failure(WORKER_DIED, str(error))


def _in_pool(tasks: Sequence[Task], backend: str, workers: int) -> Endings:
    from joblib import Parallel, delayed

    pool = Parallel(workers, "loky", "generator_unordered", batch_size=1, pre_dispatch="2*n_jobs")
    with _children_deaf_to_ctrl_c():
        endings = pool(
            delayed(_in_worker)(number, pickled(task), backend, os.getpid())
            for number, task in enumerate(tasks)
        )
    try:
        for number, ending in endings:
            yield tasks[number], ending
    finally:
        # If we stop early, joblib warns of the runs that it cancels. Resuming makes them again.
        with warnings.catch_warnings(action="ignore"):
            endings.close()


@contextmanager
def _children_deaf_to_ctrl_c() -> Iterator[None]:
    """Block Ctrl-C here for now, and for good in each process that starts meanwhile.

    A terminal sends it to the workers too, and each would print a traceback. This process alone
    should hear it: joblib then stops the workers.
    """
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    from joblib.externals.loky.backend import resource_tracker as loky_tracker

    # The pool needs these two helpers, and starting either would lift the block.
    resource_tracker.ensure_running()
    loky_tracker.ensure_running()
    usual = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual)


def _in_worker(
    number: int, parcel: bytes, backend: str, study: int
) -> tuple[int, Finished | Failure]:
    if os.name == "posix" and os.getpid() != study:
        _end_with(study)
    return number, perform_pickled(parcel, backend)


@cache
def _end_with(parent: int) -> None:
    """End this worker when its parent is killed, which leaves that no time to stop it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
