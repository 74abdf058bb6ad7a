"""Loading an instance by name, or from a file in any form that we know."""

import inspect
import os
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from dhpfsp import checks
from dhpfsp.io.benchmarks.layouts import read_literature
from dhpfsp.io.benchmarks.taillard import RECIPES, named_times
from dhpfsp.io.contents import Selection, Shop, choose, copied, stack
from dhpfsp.io.json_files.document import check_stamp, entry, parse_json
from dhpfsp.io.json_files.instances import instance_arguments
from dhpfsp.io.json_files.results import FORMAT_VERSION
from dhpfsp.io.numerals import Numerals
from dhpfsp.io.opening import as_text, numbered_lines, open_bytes, unpacked_name, within
from dhpfsp.io.tables.text import read_delimited
from dhpfsp.io.tables.workbook import read_workbook
from dhpfsp.problem.example import worked_example
from dhpfsp.problem.instance import Instance

NAMES = (*RECIPES, "example")


def load(
    source: str | os.PathLike[str],
    *,
    select: Selection = None,
    factories: int | None = None,
    decimal: str | None = None,
    rows: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> Instance:
    """Return an instance by name, or read one from a file, working out the file's form.

    Parameters
    ----------
    source
        A benchmark instance such as ``"20_5_2"``, one of Taillard's flow shops such as
        ``"ta001"``, the worked ``"example"``, or a path. A file may be a table (CSV, TSV, text or
        xlsx), JSON, a result, or in the layout of the authors, Taillard, OR-Library, VRF or
        Naderi and Ruiz.
    select
        Of a file that holds several instances, or a workbook with several tables: the name of one,
        or its number from 1. A list stacks several as unequal factories.
    factories
        Copy a single flow shop into this many identical factories.
    decimal
        ``"."`` or ``","``. Needed only where a number such as ``1,234`` could be read two ways.
    rows
        ``"jobs"`` or ``"machines"``. Needed only for a square matrix without labels.
    encoding
        Needed only for text that is not in UTF-8, UTF-16 or Windows-1252.
    **options
        Arguments of `Instance`, such as ``speeds=(1, 1.5)``. They override the file's.

    Raises
    ------
    ValueError
        Naming the file, the place and the cause.

    Examples
    --------
    >>> load("20_5_2")
    <Instance 20_5_2: 20 jobs, 5 machines, 2 factories, 5 speeds>
    >>> load("ta001", factories=3, speeds=[1], idle_power=0)
    <Instance ta001: 20 jobs, 5 machines, 3 factories, 1 speed>
    """
    shop = find_shop(source, select, factories, decimal, rows, encoding)
    return build_instance(source, shop, options)


def find_shop(
    source: str | os.PathLike[str],
    select: Selection = None,
    factories: int | None = None,
    decimal: str | None = None,
    rows: str | None = None,
    encoding: str | None = None,
) -> Shop:
    """Do the reading for `load`. The shop also says which form it was found in."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    if rows not in (None, "jobs", "machines"):
        raise ValueError(f"rows must be 'jobs' or 'machines', not {rows!r}")

    if isinstance(source, str) and _is_name(source):
        name = source.lower()
        times = named_times(name) if name in RECIPES else worked_example()[0].processing_times
        shops = [Shop(times.astype(float), "a built-in instance", name)]
        with within(name):
            choose([name], select)
    else:
        with open_bytes(source) as file:
            shops = _read(file, select, decimal, rows, encoding)
        name = Path(unpacked_name(source)).stem.encode(errors="replace").decode()

    with within(os.fspath(source)):
        shop = stack(shops)
        shop = shop if factories is None else copied(shop, factories)
    name = name if select is None else f"{name} {shop.label}"
    return replace(shop, arguments={"name": name} | shop.arguments)


def build_instance(source: str | os.PathLike[str], shop: Shop, options: dict[str, Any]) -> Instance:
    """Make the instance, with the caller's options in place of the file's."""
    known = inspect.signature(Instance).parameters
    for option in options:
        if option not in known:
            reading = ["select", "factories", "decimal", "rows", "encoding"]
            raise checks.unknown("option", option, [*reading, *known])
    arguments: dict[str, Any] = {"processing_times": shop.times} | shop.arguments | options
    with within(os.fspath(source)):
        return Instance(**arguments)


def _is_name(source: str) -> bool:
    if source in NAMES:
        return True
    if os.path.lexists(source) or "." in source or Path(source).name != source:
        return False
    if source.lower() in NAMES:
        return True
    error = checks.unknown("instance", source, NAMES)
    if "did you mean" not in str(error):
        error = ValueError(f"{source!r} is neither a file nor a name such as 20_5_2 or ta001")
    raise error


def _read(
    file: IO[bytes], select: Selection, decimal: str | None, rows: str | None, encoding: str | None
) -> list[Shop]:
    signature = file.read(4)
    file.seek(0)
    if signature == b"PK\x03\x04":
        return read_workbook(file, select, decimal)
    if signature == b"\xd0\xcf\x11\xe0":
        raise ValueError("it is an old .xls workbook, or has a password; save it as xlsx or CSV")

    with as_text(file, encoding) as text:
        start = text.read(4096).lstrip()
        text.seek(0)
        if _looks_like_json(start):
            shops = [_from_json(parse_json(text))]
        elif table := read_delimited(text, decimal):
            shops = [replace(table, form=f"{table.form}, in {text.encoding.removesuffix('-sig')}")]
        else:
            shops = read_literature(numbered_lines(text), Numerals(decimal, True), rows)
    return [shops[position] for position in choose([shop.label for shop in shops], select)]


def _looks_like_json(start: str) -> bool:
    """A title such as "[draft] times" is not JSON."""
    return "".join(start.split())[:2] in ('{"', "{'", "{}", "{", "[[", "[{", "[]", "[")


def _from_json(stored: Any) -> Shop:
    form = "JSON"
    if isinstance(stored, dict) and stored.get("format") == "dhpfsp result":
        check_stamp(stored, "result", FORMAT_VERSION)
        stored, form = entry(stored, "instance", dict), "the instance of a result"
    arguments = instance_arguments(stored)
    times = checks.numbers("processing_times", arguments.pop("processing_times"))
    if times.ndim != 3 or times.size == 0:
        raise ValueError(
            f"processing_times must have shape (factories, jobs, machines), not {times.shape}"
        )
    return Shop(times, form, arguments=arguments)
