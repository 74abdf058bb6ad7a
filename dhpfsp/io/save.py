"""Writing an instance as a table, as JSON, or in the authors' layout."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from dhpfsp.checks import unknown
from dhpfsp.io.atomic import write_atomically
from dhpfsp.io.benchmarks.layouts import authors_text
from dhpfsp.io.json_files.document import write_json
from dhpfsp.io.json_files.instances import instance_to_json
from dhpfsp.io.numerals import Cell, spelt
from dhpfsp.io.opening import unpacked_name
from dhpfsp.io.tables.cells import csv_text, guarded
from dhpfsp.io.tables.header import role
from dhpfsp.io.tables.workbook import workbook_bytes
from dhpfsp.problem.instance import Instance, check_instance

FORMS = ("wide", "long", "json", "authors")

_FORM_BY_ENDING = {
    ".csv": "wide",
    ".tsv": "wide",
    ".xlsx": "wide",
    ".json": "json",
    ".txt": "authors",
}


def save_instance(instance: Instance, path: str | os.PathLike[str], form: str | None = None) -> str:
    """Write an instance atomically, and return the form that was used.

    Only JSON holds all of it. A table keeps the times and the names, and the authors' layout the
    times alone.

    Parameters
    ----------
    form
        ``"wide"`` or ``"long"`` for a table, ``"json"``, or ``"authors"``. By default ``.csv``,
        ``.tsv`` and ``.xlsx`` get a wide table, ``.json`` JSON, and ``.txt`` the authors' layout.
        A further ``.gz`` or ``.xz`` packs the file.
    """
    check_instance(instance)
    suffix = Path(unpacked_name(path)).suffix.lower()
    form = form or _FORM_BY_ENDING.get(suffix)
    if form is None:
        raise ValueError(f"{path}: give a form, or end the name in {', '.join(_FORM_BY_ENDING)}")
    if form not in FORMS:
        raise unknown("form", form, FORMS)
    if form == "wide" and any(role(name) not in (None, "time") for name in instance.machine_names):
        form = "long"  # A machine called "job" cannot head a column.
    if suffix == ".xlsx" and form not in ("wide", "long"):
        raise ValueError(f"{path}: a workbook holds a table, wide or long")

    if form == "json":
        write_json(path, instance_to_json(instance))
    elif form == "authors":
        write_atomically(path, authors_text(instance))
    elif suffix == ".xlsx":
        write_atomically(path, workbook_bytes(_rows(instance, form, str, float)))
    else:
        separator = "\t" if suffix == ".tsv" else ","
        write_atomically(path, csv_text(_rows(instance, form, guarded, spelt), separator))
    return form


def _rows(
    instance: Instance, form: str, name: Callable[[str], str], time: Callable[[float], Cell]
) -> Iterator[list[Cell]]:
    jobs = [name(job) for job in instance.job_names]
    machines = [name(machine) for machine in instance.machine_names]
    yield ["factory", "job", *(machines if form == "wide" else ["machine", "time"])]
    for factory, block in zip(instance.factory_names, instance.processing_times, strict=True):
        for job, times in zip(jobs, block.tolist(), strict=True):
            if form == "wide":
                yield [name(factory), job, *map(time, times)]
            else:
                for machine, value in zip(machines, times, strict=True):
                    yield [name(factory), job, machine, time(value)]
