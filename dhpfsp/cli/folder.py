"""The folder that a run writes. At every moment its files belong to one result."""

import io
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from numpy.typing import ArrayLike

from dhpfsp.io.atomic import check_writable, write_together
from dhpfsp.io.json_files.document import json_text
from dhpfsp.io.json_files.results import result_to_json
from dhpfsp.io.tables.cells import csv_text
from dhpfsp.io.tables.schedule import schedule_csv
from dhpfsp.result import Result

DATA = ("result.json", "front.csv", "schedule.csv")
PICTURES = ("front.png", "gantt.png")


def check_folder(folder: Path, source: Path) -> None:
    """Find out before the search whether its result can be written."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"--out takes a folder, but {folder} is a file")
    for path in (folder / name for name in (*DATA, *PICTURES)):
        check_writable(path)
        # A result holds its instance, so one may be solved again into its own folder.
        if path.exists() and source.exists() and path.samefile(source) and not _is_result(path):
            raise ValueError(f"the run would overwrite its input {source}; give another --out")


def write_data(folder: Path, result: Result, picked: int) -> None:
    """Write the result and its tables, and drop the pictures of an earlier one."""
    with _ctrl_c_held():
        texts = (
            json_text(result_to_json(result)),
            csv_text([("makespan", "energy"), *result.front.tolist()]),
            schedule_csv(result.instance, result.solutions[picked]),
        )
        files = {folder / name: text for name, text in zip(DATA, texts, strict=True)}
        write_together(files, remove=[folder / name for name in PICTURES])


def write_pictures(folder: Path, result: Result, picked: int, bound: ArrayLike | None) -> None:
    """Draw the front, with any lower bound, and the Gantt chart of the picked point."""
    import matplotlib

    matplotlib.use("agg")  # No window, and so no need for a display.
    from matplotlib import pyplot

    from dhpfsp.plot import plot_front, plot_gantt

    charts = (
        plot_front(result, picked, bound),
        plot_gantt(result.instance, result.solutions[picked]),
    )
    files = {}
    for name, axes in zip(PICTURES, charts, strict=True):
        figure = pyplot.figure(axes.figure)
        figure.savefig(image := io.BytesIO(), format="png", dpi=150)
        pyplot.close(figure)
        files[folder / name] = image.getvalue()
    write_together(files)


def _is_result(path: Path) -> bool:
    with path.open("rb") as file:
        return b'"dhpfsp result"' in file.read(100)


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """Put Ctrl-C off for a moment, so that an impatient second one does not lose the run."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = []
    usual = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed:
        raise KeyboardInterrupt
