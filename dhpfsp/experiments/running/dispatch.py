"""Making many runs: in this process, across its cores, or on a Dask cluster.

Each way yields the runs as they end, in any order. Only the caller writes files, so the workers
need share no disk with it.
"""

import signal
import sys
import warnings
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import closing, contextmanager
from itertools import islice
from pickle import PicklingError
from typing import Any

from dhpfsp.experiments.running.folder import Folder
from dhpfsp.experiments.running.one_run import Failure, Finished, perform
from dhpfsp.experiments.running.plan import Task

Endings = Generator[tuple[Task, Finished | Failure], None, None]

#: How many runs a cluster is given at a time. Each carries its instance, so not all at once.
CLUSTER_QUEUE = 1000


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
    if scheduler is None:
        source = run_locally(waiting, backend, workers)
    else:
        source = run_on_cluster(waiting, backend, scheduler)
    layout = "{n:,} of {total:,} runs |{bar}| {elapsed} gone, {remaining} left"
    shown = {"bar_format": layout, "smoothing": 0, "disable": not progress}
    with closing(source), tqdm(total=len(tasks), initial=len(endings), **shown) as bar:
        for task, ending in source:
            keep(task, ending)
            bar.update()


def run_locally(tasks: Sequence[Task], backend: str, workers: int | None) -> Endings:
    """Run in this process if `workers` is 1, and else in that many others, or one on each core."""
    from joblib import cpu_count
    from joblib.externals.loky.process_executor import BrokenProcessPool

    waiting, workers = list(tasks), workers or cpu_count()
    while waiting:
        ended = set()
        try:
            for task, ending in _in_pool(waiting, backend, workers):
                ended.add(task)
                yield task, ending
            return
        except PicklingError as error:
            raise ValueError(
                "a function of yours holds something that cannot be sent to another process, "
                "such as a lock or an open file; run it with one worker"
            ) from error
        except BrokenProcessPool:
            waiting = [task for task in waiting if task not in ended]
        # A worker died, and took the pool with it. Try alone each run that may have been in hand.
        suspects, waiting = waiting[: 2 * workers], waiting[2 * workers :]
        for task in suspects:
            try:
                yield from _in_pool([task], backend, workers)
            except BrokenProcessPool as error:
                yield task, Failure("its worker died, as by a crash or lack of memory", str(error))


def run_on_cluster(tasks: Sequence[Task], backend: str, address: str) -> Endings:
    """Run on the workers of the Dask scheduler at `address`."""
    with _connect(address) as client:
        from distributed.client import ClosedClientError

        try:
            if not client.nthreads():
                warnings.warn(f"the scheduler at {address} has no workers yet", stacklevel=5)
            yield from _through_client(tasks, backend, client)
        except (CancelledError, ClosedClientError, OSError):
            raise ConnectionError(
                f"the scheduler at {address} was lost, or cancelled the study; "
                "start the study again to resume it"
            ) from None


def _through_client(tasks: Sequence[Task], backend: str, client: Any) -> Endings:
    from distributed import as_completed

    waiting, in_hand = iter(tasks), {}
    endings: Any = as_completed(loop=client.loop)  # type: ignore[no-untyped-call]

    def submit(count: int) -> None:
        for task in islice(waiting, count):
            future = client.submit(perform, task, backend, pure=False)
            in_hand[future] = task
            endings.add(future)

    submit(CLUSTER_QUEUE)
    for future in endings:
        # A run's own error is its result. This one is the cluster's, such as a killed worker.
        error = future.exception()
        yield in_hand.pop(future), future.result() if error is None else Failure.of(error)
        submit(1)


def _in_pool(tasks: Sequence[Task], backend: str, workers: int) -> Endings:
    from joblib import Parallel, delayed

    pool = Parallel(workers, return_as="generator_unordered", batch_size=1, pre_dispatch="2*n_jobs")
    with _children_deaf_to_ctrl_c():
        endings = pool(delayed(_numbered)(*pair, backend) for pair in enumerate(tasks))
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


def _numbered(number: int, task: Task, backend: str) -> tuple[int, Finished | Failure]:
    return number, perform(task, backend)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: pip install 'dhpfsp[dask]'") from None
    try:
        return Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {address} ({error})") from None
