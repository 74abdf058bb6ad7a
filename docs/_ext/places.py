"""Finding a place in the checkout, written as ``path`` or ``path::name``."""

import ast
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LANGUAGES = {".py": "python", ".pyx": "cython", ".pxd": "cython", ".cff": "yaml", ".js": "js"}


@dataclass(frozen=True)
class Place:
    """A file, or one top-level definition in it."""

    #: From the top of the checkout.
    path: str
    name: str
    #: The number of the first line, from 1.
    line: int
    text: str

    @property
    def language(self) -> str:
        return LANGUAGES.get(Path(self.path).suffix, "text")


def find(target: str) -> Place:
    """Return the place that `target` names, or raise `LookupError` if it is not there."""
    path, _, name = target.partition("::")
    if not (ROOT / path).is_file():
        raise LookupError(f"there is no file {path}")
    text = (ROOT / path).read_text("utf-8")
    if not name:
        return Place(path, name, 1, text.rstrip())
    span = _python_span(text, name) if path.endswith(".py") else _cython_span(text, name)
    if span is None:
        raise LookupError(f"{path} does not define {name}")
    first, last = span
    return Place(path, name, first, "\n".join(text.splitlines()[first - 1 : last]).rstrip())


def docstring(path: str) -> str:
    """Return the docstring at the top of a Python or Cython file, without importing it."""
    found = re.search(r'\A(?:#.*\n|\n)*"""((?s:.*?))"""', find(path).text)
    if not found:
        raise LookupError(f"{path} has no docstring")
    return found[1].strip()


def _python_span(text: str, name: str) -> tuple[int, int] | None:
    for node in ast.parse(text).body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        if name in (getattr(node, "name", None), *(getattr(t, "id", None) for t in targets)):
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
            return first, node.end_lineno or first
    return None


def _cython_span(text: str, name: str) -> tuple[int, int] | None:
    # A definition runs on through blank lines, indented lines and a closing bracket.
    header = rf"^(?:@.*\n)*c?p?def (?:[^(\n]*[ *])?{re.escape(name)}[(:].*"
    found = re.search(header + r"(?:\n(?:[ )].*)?$)*", text, re.MULTILINE)
    if not found:
        return None
    return text.count("\n", 0, found.start()) + 1, text.count("\n", 0, found.end()) + 1
