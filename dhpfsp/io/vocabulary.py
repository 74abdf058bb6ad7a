"""The words by which a title, a label or a caption says what its numbers are."""

import re
from collections.abc import Iterable
from functools import lru_cache

_ID = r"( ?(id|name|no|nr|num|number|index|#))?"
_WHEN = r"( ?(date|time|day)s?)?"
_ROLES = {
    "factory": rf"(factory|factories|plant|site){_ID}",
    "job": rf"jobs?{_ID}",
    "machine": rf"machines?{_ID}|machines? jobs?",
    "time": r"((processing|process|proc|base) ?)?(times?|duration)",
    "note": r"(note|comment|remark|description)s?",
    "due_dates": rf"(.* )?((rel)?due|deadlines?){_WHEN}( .*)?|delivery ?dates?|d ?j",
    "release_dates": rf"(job )?(release|ready|arrival){_WHEN}|earliest start{_WHEN}|r ?j",
    "setup_times": r"(set ?ups?|changeovers?) ?(times?)?|ssd|sdst",
    "before": r"(job )?(before|from|previous|predecessor)( job)?",
    "after": r"(job )?(after|to|next|successor)( job)?",
    # These play a part only where the table's shape agrees.
    "step": rf"(step|operation|op|stage|station|work ?cent(er|re)|resource|process){_ID}",
    "order": rf"((step|operation|op|stage) )?(order|sequence|seq|position){_ID}",
    "name": (
        rf"(task|product|part|item|lot|batch){_ID}|id|name|no|nr|number|index|#|unnamed 0"
        r"|jobs? machines?"
    ),
    # Numbers that people keep beside the times.
    "other": (
        r"(.* )?(quantity|qty|priority|weight|cost|price|profit|revenue|penalty|demand|size|energy"
        r"|power|speed|makespan|tardiness|lateness|slack|rank|family|customer)s?"
        r"|(start|end|finish|completion|flow|idle|waiting|transport) ?(date|time)s?"
        r"|(set ?up|changeover|release|quantity|priority|weight|cost) .*|date|amount|units|w ?j"
    ),
}
#: These titles have a role above, but a real line can have a station that is so called.
_STATIONS = (
    r"task|product|part|item|lot|batch|order|sequence|position|(set ?up|changeover) ?(time)?"
    r"|(finish|transport|waiting) ?time"
)
_LABELS = {
    "job": r"j|job|task|tarea|tarefa|trabajo|zadanie|auftrag|工件|作业",
    "machine": r"m|mc|machine|stage|station|m[aá]quina|maszyna|maschine|mesin|机器",
    "factory": r"f|factory|plant",
}
#: The name of a row or column that sums up the others. The group that matches says how.
SUMMARY = re.compile(
    r"(?i)(?:(?P<sum>(?:grand |sub)?totals?|sum)|(?P<mean>average|avg|mean)|(?P<median>median)"
    r"|(?:(?P<max>max|maximum)|(?P<min>min|minimum))(?=\W*(?:times?)?$))(?![^\W_])"
)
#: The field's symbols for a due date, a release date, a weight and a quantity.
SYMBOLS = ("d", "dd", "DD", "r", "w", "q")
DATES = ("release_dates", "due_dates")
#: What a file may hold besides the times, by its argument of `Instance`.
EXTRAS = (*DATES, "setup_times")
#: How a refusal ends when the file may be in a layout of someone's own.
OWN_LAYOUT = (
    "a layout of your own takes two lines of Python: times = numpy.loadtxt(FILE, skiprows=...); "
    "instance = dhpfsp.Instance([times])  # a row for each job"
)
OWN_JSON = OWN_LAYOUT.replace("numpy.loadtxt(FILE, skiprows=...)", "json.load(open(FILE))[KEY]")


@lru_cache(maxsize=4096)
def role(title: str) -> str | None:
    """Return what stands under this title, or `None` if the title is the user's own.

    >>> role(" Job ID "), role("Time (min)"), role("Due-Date:"), role("Machine 1")
    ('job', 'time', 'due_dates', None)
    """
    words = _words(title)
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


def could_be_machine(title: str) -> bool:
    """Whether a title that has a role could also be the name of a machine.

    >>> could_be_machine("Setup (min)"), could_be_machine("Batch"), could_be_machine("Batch no.")
    (True, True, False)
    """
    return bool(re.fullmatch(f"({_STATIONS})s?", _words(title)))


def _words(title: str) -> str:
    bare = re.sub(r"[(\[].*[)\]]$", "", title.strip()[:80].casefold())
    return " ".join(re.findall(r"(?:[^\W_]|[#+])+", bare))


def labelled(names: Iterable[str]) -> str | None:
    """Return the kind of thing that all of `names` are numbered labels of, if they are.

    >>> labelled(["M1:", "Machine 2"]), labelled(["job_1", "J2"]), labelled(["J1", "Gear"])
    ('machine', 'job', None)
    """
    kinds = {_kind_of_label(name) for name in names}
    return kinds.pop() if len(kinds) == 1 else None


def _kind_of_label(name: str) -> str | None:
    found = re.fullmatch(r"[# ]*([^\W\d_]+)[\s_#-]*[0-9]+ ?[:=]?", name.strip()[:80].casefold())
    kinds = (kind for kind, words in _LABELS.items() if found and re.fullmatch(words, found[1]))
    return next(kinds, None)


def stem(title: str) -> str:
    """Return what the titles of a numbered series, such as M1, M2 and M3, have in common."""
    return re.sub(r"\d+", "#", title)


def flag(option: str, value: str) -> str:
    """Name an option as the command takes it, and as `load` does.

    >>> flag("rows", "machines")
    "--rows machines (in Python, rows='machines')"
    """
    bare = value.strip("'")
    given = bare.split(",") if option == "machines" else None if value == "none" else bare
    python = value if value.isupper() and value.isalpha() else repr(given)
    return f"--{option.replace('_', '-')} {value} (in Python, {option}={python})"


def listed(names: Iterable[object], most: int = 8) -> str:
    """List names for a message, which must stay one short line."""
    shown = [repr(name)[:60] for name in names]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")
