"""Real processes: several workers, a killed study, and a Dask cluster on the loopback address."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

import dhpfsp
from tests.experiments.conftest import TINY, report_of, run_files

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it signals process groups")

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(dhpfsp.__file__).parents[1])}
STUDY = ["dhpfsp", "experiment", "comparison", "--plots=none", "--runs=2", "--evaluations=200"]
STUDY += ["--instances", *TINY["instances"], "--algorithms", *TINY["algorithms"]]

# Its runs wait while the file `gate` exists, which holds a study halfway.
GATED = """
import os, time

def search(instance, seed, evaluations):
    while instance.jobs == 20 and os.path.exists("gate"):
        open("waiting", "w").close()
        time.sleep(0.05)
    return [(instance.jobs, seed)]
"""

# Each of its runs sends Ctrl-C to its own worker.
PRESSING = """
import os, signal

def search(instance, seed, evaluations):
    os.kill(os.getpid(), signal.SIGINT)
    return [(instance.jobs, seed)]
"""


def ungated(instance, seed, evaluations):
    return [(instance.jobs, seed)]


@contextmanager
def started(folder, *command):
    folder.mkdir(exist_ok=True)
    with (folder / "log").open("w") as log:
        options = {"cwd": folder, "env": ENVIRONMENT, "stdout": log, "stderr": log}
        process = subprocess.Popen([sys.executable, "-m", *command], process_group=0, **options)
    try:
        yield process
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def wait_for(condition, process):
    give_up = time.monotonic() + 300
    while not condition():
        assert process.poll() is None
        assert time.monotonic() < give_up
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("stop", "workers", "status"),
    [
        (signal.SIGKILL, 1, -signal.SIGKILL),
        pytest.param(signal.SIGINT, 2, 130, marks=pytest.mark.slow),
    ],
)
def test_a_killed_study_resumes_to_the_same_tables(tmp_path, tiny, stop, workers, status):
    (tmp_path / "mine.py").write_text(GATED)
    (tmp_path / "gate").touch()
    flags = ["--function=Mine=mine.py:search", "--out=broken", f"--workers={workers}"]
    with started(tmp_path, *STUDY, *flags) as study:
        wait_for(lambda: (tmp_path / "waiting").exists() and run_files(tmp_path / "broken"), study)
        os.killpg(study.pid, stop)
        assert study.wait(300) == status
    assert "Traceback" not in (tmp_path / "log").read_text()
    kept = {path: path.stat().st_mtime_ns for path in run_files(tmp_path / "broken")}
    assert 0 < len(kept) < 12

    for name in ("broken", "unbroken"):
        tiny(tmp_path / name, own={"Mine": ungated})
    assert report_of(tmp_path / "broken") == report_of(tmp_path / "unbroken")
    assert {path: path.stat().st_mtime_ns for path in kept} == kept


@pytest.mark.slow
def test_the_workers_leave_ctrl_c_to_the_study(tmp_path):
    (tmp_path / "mine.py").write_text(PRESSING)
    flags = ["--function=Mine=mine.py:search", "--out=study", "--workers=2"]
    with started(tmp_path, *STUDY, *flags) as study:
        assert study.wait(300) == 0, (tmp_path / "log").read_text()
    assert len(run_files(tmp_path / "study")) == 12


@pytest.mark.slow
def test_two_workers_agree_with_one_and_outlive_a_crash(tiny):
    def crashing(instance, seed, evaluations):
        return os._exit(1) if instance.jobs == 20 else [(instance.jobs, seed)]

    with pytest.warns(UserWarning, match="1 of 6 runs failed .* Mine on 20_5_2.* its worker died"):
        pooled = tiny(own={"Mine": crashing}, runs=1, workers=2)
    with pytest.warns(UserWarning, match="1 of 6 runs failed"):
        alone = tiny(
            own={"Mine": lambda i, *run: None if i.jobs == 20 else ungated(i, *run)}, runs=1
        )
    assert pooled.records() == alone.records()


@pytest.mark.slow
def test_a_cluster_without_a_shared_disk_gives_the_same_tables(tmp_path, tiny):
    distributed = pytest.importorskip("distributed")
    loopback = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    notice = tmp_path / "scheduler.json"
    command = ["dask", "scheduler", "--port=0", f"--scheduler-file={notice}", *loopback]
    with started(tmp_path / "scheduler", *command) as scheduler:
        wait_for(lambda: notice.exists() and notice.read_text().rstrip().endswith("}"), scheduler)
        address = json.loads(notice.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        command = ["dask", "worker", address, "--nthreads=1", "--no-nanny", *loopback]
        with (
            started(tmp_path / "one", *command),
            started(tmp_path / "two", *command),
            distributed.Client(address, set_as_default=False) as client,
        ):
            client.wait_for_workers(2, timeout=300)
            # The function's file and the study's folder are where no worker looks.
            home = tmp_path / "home"
            home.mkdir()
            (home / "mine.py").write_text(GATED)
            flags = ["--function=Mine=mine.py:search", "--out=study", f"--scheduler={address}"]
            with started(home, *STUDY, *flags) as study:
                assert study.wait(300) == 0, (home / "log").read_text()
            shares = client.run(lambda dask_worker: dask_worker.state.executed_count).values()
            assert min(shares) > 0
            assert sum(shares) == 12

            # A study that loses its scheduler says so, and does not wait for ever.
            for worker in ("one", "two"):
                (tmp_path / worker / "gate").touch()
            with started(home, *STUDY, *flags, "--out=lost") as study:
                wait_for(lambda: any(tmp_path.glob("*/waiting")), study)
                client.shutdown()
                assert study.wait(300) == 2
            assert "start the study again to resume it" in (home / "log").read_text()

    tiny(tmp_path / "local", own={"Mine": ungated})
    assert report_of(home / "study") == report_of(tmp_path / "local")
    assert not [*tmp_path.glob("one/**/*.gz"), *tmp_path.glob("two/**/*.gz")]


@pytest.mark.slow
def test_a_function_that_cannot_travel_is_named_as_the_cause(tiny):
    lock = threading.Lock()
    with pytest.raises(ValueError, match="run it with one worker"):
        tiny(algorithms=[], own={"Mine": lambda *_: lock}, workers=2)


def test_no_scheduler_gets_one_line(tiny):
    dask = pytest.importorskip("dask")
    pytest.importorskip("distributed")
    # A port of our own on which nothing listens.
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(ConnectionError, match="no Dask scheduler answers at"):
            tiny(scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")


def test_without_dask_the_extra_is_named(tiny, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ValueError, match=r"pip install 'dhpfsp\[dask\]'"):
        tiny(scheduler="never-reached")
