"""The study folder: its settings in ``study.json``, and a file for each finished run."""

import re
import reprlib
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dhpfsp import checks
from dhpfsp.experiments.running.entrants import digest
from dhpfsp.experiments.running.one_run import STAGES, Finished
from dhpfsp.experiments.running.plan import Study, Task
from dhpfsp.io.json_files.document import check_stamp, entry, read_json, stamp, write_json
from dhpfsp.io.opening import within

FORMAT_VERSION = 1
RUN = "study run"


@dataclass(frozen=True)
class Folder:
    """Where the runs of one study are kept."""

    path: Path
    study: Study

    def claim(self) -> None:
        """Begin a new folder, or make sure that the one there is this study's."""
        settings = self.path / "study.json"
        if settings.exists():
            stored = read_json(settings)
            with within(settings):
                check_stamp(stored, "study", FORMAT_VERSION)
                found = {key: entry(stored, key) for key in self.study.description}
            if differences := list(_differences(found, self.study.description)):
                more = f"; and {len(differences) - 3} more" if len(differences) > 3 else ""
                raise ValueError(
                    f"{self.path} was made with other settings ({'; '.join(differences[:3])}{more})"
                    ". Choose another folder; its runs can be reused there"
                )
        elif taken := [name for name in ("runs", "report") if (self.path / name).exists()]:
            raise ValueError(
                f"{self.path} has {taken[0]!r} in it but no study.json; choose another folder"
            )
        elif self.path.exists() and not self.path.is_dir():
            raise ValueError(f"{self.path} is a file, not a folder")
        else:
            write_json(settings, stamp("study", FORMAT_VERSION) | self.study.description)

    def collect(self, tasks: Sequence[Task], reuse: Sequence[Path]) -> dict[Task, Finished]:
        """Read the runs that are done, taking in those that the folders in `reuse` have."""
        done, damaged = {}, []
        for task in tasks:
            run = self._read(self.path, task)
            if run is None and self._file(self.path, task).exists():
                damaged.append(self._file(self.path, task))
            # Two functions of one name may differ, so only our own algorithms are reused.
            if run is None and task.entrant.algorithm is not None:
                run = next(filter(None, (self._read(other, task) for other in reuse)), None)
                if run is not None:
                    self.store(task, run)
            if run is not None:
                done[task] = run
        if damaged:
            others = f", as will {len(damaged) - 1} more" if len(damaged) > 1 else ""
            warnings.warn(f"{damaged[0]} is damaged and will be redone{others}", stacklevel=4)
        return done

    def store(self, task: Task, run: Finished) -> None:
        """Write a run's file, all at once or not at all."""
        found = {
            "version": run.version,
            "cpu_seconds": run.cpu_seconds,
            "peak_bytes": run.peak_bytes,
            "front": run.front.tolist(),
            "stages": [front.tolist() for front in run.stages],
        }
        stored = stamp(RUN, FORMAT_VERSION) | {"settings": self._settings(task)} | found
        write_json(self._file(self.path, task), stored)

    def _read(self, folder: Path, task: Task) -> Finished | None:
        """Return the task's run, or `None` if its file is missing, damaged or of another run."""
        path = self._file(folder, task)
        try:
            # Gzip's checksum finds the damage that would still read as numbers.
            stored = read_json(path)
        except ValueError:
            return None
        version = stored.get("format_version") if isinstance(stored, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            # Such a file is not damaged, and must not be written over.
            with within(path):
                check_stamp(stored, RUN, FORMAT_VERSION)
        try:
            check_stamp(stored, RUN, FORMAT_VERSION)
            return _finished(stored) if stored.get("settings") == self._settings(task) else None
        except ValueError:
            return None

    def _settings(self, task: Task) -> dict[str, Any]:
        described = self.study.description
        return {
            "instance": task.instance.name,
            **described["instances"][task.instance.name],
            "algorithm": task.entrant.name,
            **described["algorithms"][task.entrant.name],
            "run": task.run,
            "seed": task.seed,
        }

    @staticmethod
    def _file(folder: Path, task: Task) -> Path:
        names = map(file_name, (task.instance.name, task.entrant.name))
        return Path(folder, "runs", *names, f"{task.run}.json.gz")


def file_name(name: str) -> str:
    """Return a name that any file system takes, and that no other name shares.

    >>> file_name("20_5_2"), file_name("../MOEA/D")
    ('20_5_2', 'moea-d.02df7e2e')
    """
    plain = re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-")[:60]
    return name if plain == name else f"{plain or 'name'}.{digest(name)[:8]}"


def _finished(stored: dict[str, Any]) -> Finished:
    stages = tuple(map(checks.as_points, entry(stored, "stages", list)))
    if len(stages) != (STAGES - 1 if stored["settings"]["source"] == "dhpfsp" else 0):
        raise ValueError("the number of stages is wrong")
    return Finished(
        checks.as_front("front", entry(stored, "front", list)),
        stages,
        checks.number("cpu_seconds", entry(stored, "cpu_seconds"), 0),
        checks.whole_number("peak_bytes", entry(stored, "peak_bytes"), 0, 2**63),
        entry(stored, "version", str),
    )


def _differences(there: Any, here: Any, place: str = "") -> Iterator[str]:
    if isinstance(there, dict) and isinstance(here, dict):
        for side, mine, other in (("there", there, here), ("here", here, there)):
            if only := [key[:100] for key in mine if key not in other]:
                more = f" and {len(only) - 3} more" if len(only) > 3 else ""
                yield f"{place}: {', '.join(map(repr, only[:3]))}{more} only {side}"
        for key in (key for key in here if key in there):
            yield from _differences(there[key], here[key], f"{place} > {key}" if place else key)
    elif there != here:
        yield f"{place}: {reprlib.repr(there)} there, {reprlib.repr(here)} here"
