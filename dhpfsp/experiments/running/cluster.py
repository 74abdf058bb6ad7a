"""Making runs on the workers of a Dask cluster.

When a worker dies, Dask gives all its tasks to other workers, and after a few deaths it fails them
all. A run that kills its worker would so take healthy runs with it. Here each run first tells the
scheduler that it has started. One that starts a second time was on a worker that died, so it does
nothing, and is tried alone at the end.
"""

import queue
import uuid
import warnings
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from dhpfsp.experiments.running.one_run import (
    WORKER_DIED,
    Endings,
    Failure,
    Finished,
    perform_pickled,
    pickled,
)
from dhpfsp.experiments.running.plan import Task

#: The most runs, and the most bytes, that the cluster is given at a time.
MAX_QUEUED_RUNS = 1000
MAX_QUEUED_BYTES = 500_000_000
#: After this many seconds without a finished run, we look whether any worker is left.
POLL_SECONDS = 1.0
#: A worker that died is usually restarted, so we warn only after this many looks without any.
POLLS_BEFORE_WARNING = 30


def run_on_cluster(tasks: Sequence[Task], backend: str, address: str) -> Endings:
    """Run on the workers of the Dask scheduler at `address`."""
    with _connect(address) as client:
        from distributed.client import ClosedClientError

        try:
            if not client.nthreads():
                warnings.warn(f"the scheduler at {address} has no workers yet", stacklevel=5)
            suspects = []
            for task, ending in _attempt(tasks, backend, client):
                if ending is None:
                    suspects.append(task)
                else:
                    yield task, ending
            for task in suspects:
                [(_, ending)] = _attempt([task], backend, client)
                yield task, ending or Failure(WORKER_DIED)
        except (CancelledError, ClosedClientError, OSError):
            raise ConnectionError(
                f"the scheduler at {address} was lost, or cancelled the study; "
                "start the study again to resume it"
            ) from None


def _attempt(
    tasks: Sequence[Task], backend: str, client: Any
) -> Generator[tuple[Task, Finished | Failure | None], None, None]:
    """Start each run once. Those whose worker died come back with `None`."""
    from distributed import Event

    waiting, ended, polls = deque(tasks), queue.SimpleQueue[Any](), 0
    queued: dict[Any, tuple[Task, Any]] = {}
    sizes: dict[Any, int] = {}
    while waiting or queued:
        while waiting and len(queued) < MAX_QUEUED_RUNS and sum(sizes.values()) < MAX_QUEUED_BYTES:
            task, name = waiting.popleft(), f"dhpfsp-{uuid.uuid4().hex}"
            parcel = pickled(task)
            future = client.submit(_perform_once, parcel, backend, name, pure=False)
            queued[future] = task, Event(name, client)  # type: ignore[no-untyped-call]
            sizes[future] = len(parcel)
            future.add_done_callback(ended.put)
        try:
            future = ended.get(timeout=POLL_SECONDS)
            ending = _ending(future) if future in queued else None
        except queue.Empty:
            polls = 0 if client.nthreads() else polls + 1
            if polls == 0:
                continue
            # No worker is left to find out that a run has started before.
            future, ending = next((f for f, (_, one) in queued.items() if one.is_set()), None), None
            if polls == POLLS_BEFORE_WARNING:
                warnings.warn("the cluster has no workers; the study waits for one", stacklevel=6)
        if future in queued:
            (task, started), _ = queued.pop(future), sizes.pop(future)
            future.cancel()
            started.clear()
            yield task, ending


def _perform_once(parcel: bytes, backend: str, name: str) -> Finished | Failure | None:
    from distributed import Event

    started: Any = Event(name)  # type: ignore[no-untyped-call]
    if started.is_set():
        return None
    started.set()
    return perform_pickled(parcel, backend)


def _ending(future: Any) -> Finished | Failure | None:
    from distributed import KilledWorker

    try:
        ending: Finished | Failure | None = future.result()
    except KilledWorker:
        return None
    except (CancelledError, OSError):
        raise
    except Exception as error:
        # A run's own error is its result, so this one is the cluster's.
        return Failure.of(error)
    return ending


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: pip install 'dhpfsp[dask]'") from None
    try:
        return Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {address} ({error})") from None
