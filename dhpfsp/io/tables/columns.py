"""What each column of a table holds, judged by its title and by its first rows."""

import re
from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from math import prod

from dhpfsp import limits
from dhpfsp.io.contents import Request, positions_of, spoken
from dhpfsp.io.numerals import Cell, looks_numeric
from dhpfsp.io.tables.cells import counting
from dhpfsp.io.tables.header import extent
from dhpfsp.io.vocabulary import DATES, EXTRAS, SUMMARY, flag, labelled, listed, role

KINDS = ("factory", "job", "machine")
_NOT_A_TIME = re.compile(r"(?i)(?!(nan|inf|infinity|true|false)$)[^\W\d_]")


@dataclass
class Columns:
    """Which column holds what. Columns count from 0."""

    titles: list[str]
    #: The columns that together say which row this is, by the kind of name in each.
    keys: dict[str, int] = field(default_factory=dict)
    #: The columns of times. A long table has one.
    times: list[int] = field(default_factory=list)
    #: What the titles of those columns name: "machine" or "job". In a long table, `None`.
    across: str | None = "machine"
    #: The columns of dates or setup times, by their argument of `Instance`.
    extras: dict[str, int] = field(default_factory=dict)
    #: The columns of a long table that may give the order of each job's steps.
    steps: list[int] = field(default_factory=list)
    #: The columns without a title that must be empty. Those past the last title must be too.
    untitled: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def size(self, names: Mapping[str, Sized]) -> tuple[int, int, int]:
        """Return the numbers of factories, jobs and machines, given the names in the `keys`."""
        factories, jobs, machines = (
            len(self.times) if kind == self.across else len(names.get(kind, ())) or 1
            for kind in KINDS
        )
        return factories, jobs, machines


def understand(
    header: Sequence[Cell],
    first_rows: Sequence[Sequence[Cell]],
    request: Request,
    name_of: Callable[[Cell], str],
    hidden: Sequence[int] = (),
) -> Columns:
    """Tell a long table from a wide one, and find the part that each column plays."""
    sample = [[name_of(cell) for cell in cells] for cells in first_rows if extent(cells)]
    titles = [name_of(cell) for cell in header[: extent(header)]] or _usual_titles(sample, request)
    table = _Table(titles, sample, request)
    # A hidden column is kept whatever its title, and the note about hidden cells names it.
    table.roles |= {column: None for column in table.having("other") if column in hidden}
    table.find_titled_keys()
    table.find_keys_by_shape()
    if "machine" in table.found.keys and "job" in table.found.keys:
        table.settle_long()
    else:
        table.find_orientation()
        table.settle_wide()
    if not sample:
        raise ValueError("there are no rows below the header")
    return table.found


class _Table:
    """The reasoning about one table. Each step takes the columns that it explains out of `free`."""

    def __init__(self, titles: list[str], sample: list[list[str]], request: Request) -> None:
        self.titles, self.request, self.found = titles, request, Columns(titles)
        if len(titles) > limits.MAX_JOBS + 100:
            limits.check_size(1, 1, len(titles))
        #: The first cells of each column.
        self.cells = [
            [row[c] if c < len(row) else "" for row in sample] for c in range(len(titles))
        ]
        # pandas and R write their row numbers in a first column without a title.
        corner = next((c for c, title in enumerate(titles) if title or any(self.cells[c])), 0)
        self.free = [c for c, title in enumerate(titles) if title or c == corner]
        self.found.untitled = [c for c in range(1, len(titles)) if c not in self.free]
        self.roles = {c: role(titles[c]) for c in self.free}
        self.roles |= dict.fromkeys(self.having("before", "after"))

        known = self.known = {title.casefold() for title in titles}
        named = request.machines if request.rows != "machines" else None
        if named and all(name.strip().casefold() in known for name in named):
            self.found.times = positions_of(named, titles, "column")
            self.free = [c for c in self.free if c not in self.found.times]
        for key, title in request.extras.items():
            if isinstance(title, str) and title.casefold() in known:
                self.roles = {c: "note" if r == key else r for c, r in self.roles.items()}
                self.roles[positions_of([title], titles, "column")[0]] = key

    def having(self, *roles: str | None) -> list[int]:
        return [column for column in self.free if self.roles[column] in roles]

    def named(self, columns: Sequence[int]) -> str:
        return listed(self.titles[column] for column in columns)

    def is_text(self, column: int) -> bool:
        cells = [cell for cell in self.cells[column] if cell]
        return 2 * sum(map(looks_numeric, cells)) < len(cells)

    def take_key(self, kind: str, column: int) -> None:
        self.found.keys[kind] = column
        self.free.remove(column)

    def find_titled_keys(self) -> None:
        for kind in KINDS[: 2 if self.found.times else 3]:
            columns = self.having(kind)
            if len(columns) > 1:
                first, second = (self.titles[column] for column in columns[:2])
                raise ValueError(f"the columns {first!r} and {second!r} both give the {kind}")
            if columns:
                self.take_key(kind, columns[0])
        keys = self.found.keys
        if "job" not in keys and (names := self.having("name", "order")):
            self.take_key("job", max(names, key=self.is_text))
        if "machine" not in keys and self.having("time") and (stages := self.having("step")):
            stage = max(stages, key=lambda c: (self.is_text(c), "sta" in self.titles[c].lower()))
            if "job" in keys and not self.found.times:
                self.take_key("machine", stage)
                self.found.steps.append(stage)
        if self.free and not self.titles[index := self.free[0]]:
            beside = self.free[1:] and self.is_text(self.free[1]) and not self.is_text(index)
            if "job" in keys or "machine" in keys or beside:
                self.free.remove(index)

    def find_keys_by_shape(self) -> None:
        """The leading columns that tell the rows apart hold names, whatever their titles."""
        keys = self.found.keys
        columns = [] if {"job", "machine"} <= set(keys) else self._telling_columns()
        if not columns:
            return
        rest = [c for c in self.having(None, "time", "step") if c not in columns]
        one_time = (len(rest) == 1 or self.having("time")) and not self.found.times
        kinds = [kind for kind in KINDS[: 3 if one_time else 2] if kind not in keys]
        if len(columns) == 1 and "job" in kinds:
            kinds = ["job"]
        kinds = kinds[-len(columns) :]
        labels = [labelled(self.cells[column]) or "" for column in columns]
        if sorted(labels) == sorted(kinds):
            kinds = labels
        sure = one_time or self.found.times or labelled(self.titles[c] for c in rest) == "machine"
        if len(kinds) != len(columns) or ("factory" in kinds and not sure and kinds != labels):
            raise ValueError(
                f"a job has several rows, which {self.named(columns)} tell apart; give them "
                "the titles 'factory', 'job' or 'machine', and a single column of times 'time'"
            )
        for kind, column in zip(kinds, columns, strict=True):
            self.take_key(kind, column)
        if len(columns) > 1 or kinds != ["job"] or "machine" in keys:
            roles = ", ".join(f"{self.titles[keys[kind]]!r} as the {kind}" for kind in kinds)
            self.found.notes.append(
                f"the shape of the table gave the column {roles}; "
                "the titles 'factory', 'job' and 'machine' say otherwise"
            )

    def _telling_columns(self) -> list[int]:
        given, free = list(self.found.keys.values()), self.having(None, "step")
        room = len(self.having(None, "step", "time", *EXTRAS)) + len(self.found.times)
        # A title such as "M1", or one like the next but for its number, is a machine's.
        stems = [re.sub(r"\d+", "#", self.titles[column]) for column in free[:4]]
        for count in range(min(len(free), room - 1, 3) + 1):
            columns = free[:count]
            if count and not self.is_text(column := columns[-1]):
                like_times = stems.count(stems[count - 1]) > 1 or labelled([self.titles[column]])
                numbers = sorted(set(filter(looks_numeric, self.cells[column])), key=_as_number)
                if self.titles[column] and (like_times or not counting(numbers)):
                    break
                if self.found.keys.keys() == {"machine"} and not self.having("time") and room > 2:
                    break
            parts = [self.cells[column] for column in given + columns]
            rows, sizes = set(zip(*parts, strict=True)), [len(set(part)) for part in parts]
            if (count or self.found.keys.keys() - {"factory"}) and len(rows) == len(self.cells[0]):
                whole = prod(sizes) < len(rows) + (max(sizes) if len(rows) > 150 else 1)
                return columns if not count or whole else []
        return free[:1] if free and "job" not in self.found.keys and self.is_text(free[0]) else []

    def settle_long(self) -> None:
        found = self.found
        times = self.having("time")
        if len(times) > 1:
            first, second = (self.titles[column] for column in times[:2])
            raise ValueError(f"the columns {first!r} and {second!r} both give the time")
        if not times:
            times = [c for c in self.having(None) if not self.is_text(c)]
            if len(times) != 1:
                raise ValueError("a table with a column 'machine' needs a column 'time' too")
            found.notes.append(f"the column {self.named(times)} was taken as the time")
        found.times, found.across = times, None
        found.steps[:0] = self.having("step", "order")[:3]
        self.free = [c for c in self.free if c not in (*times, *found.steps)]
        self._take_extras(unasked=())
        self._leave_out(self.free)

    def find_orientation(self) -> None:
        """Rows are jobs, unless the labels of both the rows and the columns say otherwise."""
        found, rows = self.found, self.request.rows
        column = found.keys.get("job", found.keys.get("machine"))
        corner = "" if column is None else self.titles[column]
        down = [] if column is None else self.cells[column]
        down = [name for name in dict.fromkeys(down) if not role(name) and not SUMMARY.match(name)]
        across = [self.titles[c] for c in self.having(None) if not SUMMARY.match(self.titles[c])]
        least = 2 if role(corner) == "job" else 1
        machines_down = "machine" in found.keys or (
            labelled(down) == "machine" and len(down) >= least
        )
        jobs_across = labelled(across) == "job" and len(across) >= least
        if machines_down and role(corner) == "job" and counting(across):
            jobs_across = len(down[0]) > len("Mach 1")  # "M1" could be a product's name.

        if rows is None and not found.times and machines_down != jobs_across:
            says = "the {} are labelled as {}".format(
                *(("rows", "machines") if machines_down else ("columns", "jobs"))
            )
            if "machine" in found.keys or (role(corner) != "job" and (jobs_across or not corner)):
                raise ValueError(
                    f"{says}, but the other labels do not confirm that; "
                    f"add --rows jobs or {flag('rows', 'machines')}"
                )
            found.notes.append(
                f"{says}, but each row was taken as a job; {flag('rows', 'machines')} changes that"
            )
        elif rows == "machines" or (rows is None and machines_down and jobs_across):
            found.across = "job"
        elif rows is None and not role(corner) and labelled(down) != "job":
            self._note_shape(column, across)
        if column is not None:
            found.keys = {kind: c for kind, c in found.keys.items() if kind == "factory"}
            found.keys["job" if found.across == "machine" else "machine"] = column

    def _note_shape(self, column: int | None, across: list[str]) -> None:
        if self.found.times or (labelled(across) == "machine" and self.titles[column or 0]):
            return
        what = "each row was taken as a job, and each column as a machine"
        if column is not None:
            what = f"the column {self.titles[column] or column + 1!r} was taken as the jobs' names"
        self.found.notes.append(
            f"{what}; {flag('machines', 'A,B')} names the machine columns, "
            f"and {flag('rows', 'machines')} makes each row a machine"
        )

    def settle_wide(self) -> None:
        found = self.found
        if found.across == "machine":
            self._take_extras(unasked=DATES)
        if self.request.machines and found.across == "machine":
            found.times = positions_of(self.request.machines, self.titles, "column")
            return
        self._leave_out([column for column in self.free if self._is_remark(column)])
        if foreign := self.having("other", "name", "order", *EXTRAS):
            machines = ",".join(self.titles[c] for c in self.free[:20] if c not in foreign) or "A,B"
            advice = f"name the machines with {flag('machines', repr(machines))}"
            if setups := self.having("setup_times"):
                advice += f", or the setups with {flag('setup_times', self.named(setups[:1]))}"
            advice = advice if found.across == "machine" else "remove them"
            raise ValueError(f"the columns {self.named(foreign)} do not look like times; {advice}")
        found.times = self.free
        if not found.times:
            raise ValueError("the header names no machines")
        limits.check_size(*found.size({}))
        if found.times[0] < found.keys.get("job", 0):
            raise ValueError(
                f"the column {self.named(found.times[:1])} comes before the jobs, so it is not a "
                f"machine; name it 'factory', or name the machines with {flag('machines', 'A,B')}"
            )
        seen = set()
        for title in (self.titles[column] for column in found.times):
            if title in seen:
                raise ValueError(f"the {found.across} {title!r} has two columns")
            seen.add(title)

    def _is_remark(self, column: int) -> bool:
        """Whether a column of a wide table can be left out with no doubt."""
        cells, kind = [cell for cell in self.cells[column] if cell], self.roles[column]
        if kind == "note" or (kind == "name" and counting(cells)):
            return True
        words = all(map(_NOT_A_TIME.match, cells)) and (len(cells) > 1 or bool(kind))
        return words and kind != "time" and len(self.free) > 1

    def _take_extras(self, unasked: Sequence[str]) -> None:
        for key in EXTRAS:
            columns, wish = self.having(key), self.request.extras.get(key)
            if not columns or (wish is None and key not in unasked and self.found.across):
                continue
            self.free = [column for column in self.free if column not in columns]
            title = self.named(columns[:1])
            if wish is False or (isinstance(wish, str) and wish.casefold() not in self.known):
                continue
            if wish is None and key not in unasked:
                how = "--objective tardiness or " * (key == "due_dates") + flag(key, title)
                self.found.notes.append(f"the column {title} was left out; {how} uses it")
            elif len(columns) > 1:
                raise ValueError(
                    f"the columns {self.named(columns)} all look like {spoken(key)}; "
                    f"choose with {flag(key, title)}"
                )
            elif wish is None and (self.is_text(columns[0]) or not any(self.cells[columns[0]])):
                self.found.notes.append(
                    f"the column {title} was left out, since {spoken(key)} must be numbers, in the "
                    "unit of the times"
                )
            else:
                self.found.extras[key] = columns[0]

    def _leave_out(self, columns: list[int]) -> None:
        if columns:
            self.free = [column for column in self.free if column not in columns]
            how = f"; {flag('machines', 'A,B')} names the machine columns" * bool(self.found.across)
            self.found.notes.append(f"these columns were left out: {self.named(columns)}{how}")


def _usual_titles(sample: list[list[str]], request: Request) -> list[str]:
    """Make up the header of a table whose rows are each a name and its times."""
    start = next(column for column, cell in enumerate(sample[0]) if cell)
    machines_down = labelled(row[start] for row in sample[:1]) == "machine"
    letter = "J" if (request.rows or ("machines" if machines_down else "")) == "machines" else "M"
    return [""] * (start + 1) + [f"{letter}{k}" for k in range(1, extent(sample[0]) - start)]


def _as_number(text: str) -> tuple[int, str]:
    """Sorts whole numbers by value."""
    return len(text), text
