"""Imports run one way, and `import dhpfsp` stays light."""

import re
import subprocess
import sys
from pathlib import Path

import dhpfsp

ROOT = Path(dhpfsp.__file__).parent
# A part of the package may import from the layers above its own, and not from those beside it.
LAYERS = [
    {"_version", "display", "limits", "native"},
    {"checks"},
    {"twins"},
    {"problem"},
    {"pareto"},
    {"operators"},
    {"timeline"},
    {"exact", "io"},
    {"result"},
    {"plot"},
    {"algorithms"},
    {"experiments", "players", "pymoo_adapter"},
    {"cli"},
    {"__init__", "__main__"},
]
LAYER = {part: number for number, parts in enumerate(LAYERS) for part in parts}
IMPORT = re.compile(
    r"^(?P<indent> *)(?:from dhpfsp import (?P<names>\([^)]*\)|.*)"
    r"|(?:from|c?import) dhpfsp(?:\.(?P<part>\w+))?)",
    re.MULTILINE,
)


def part_of(path):
    return path.relative_to(ROOT).parts[0].split(".")[0]


def imports(path):
    """Yield each part that a file imports, and whether it does so inside a function."""
    code = re.sub(r'(?s)""".*?"""', "", path.read_text(encoding="utf-8"))
    for found in IMPORT.finditer(code):
        for name in re.findall(r"\w+", found["part"] or found["names"] or "__init__"):
            yield name if name in LAYER else "__init__", bool(found["indent"])


def test_imports_run_one_way():
    sources = [path for path in ROOT.rglob("*") if path.suffix in (".py", ".pyx", ".pxd")]
    assert {part_of(path) for path in sources} <= set(LAYER), "give the new part a layer"
    edges = [(path, *imported) for path in sources for imported in imports(path)]
    assert (ROOT / "algorithms/run.py", "problem", False) in edges
    assert [
        f"{path.relative_to(ROOT)} imports {part}"
        for path, part, _ in edges
        if part != part_of(path) and LAYER[part] >= LAYER[part_of(path)]
    ] == []


def test_importing_and_solving_load_no_library_but_numpy():
    script = """
import sys, numpy.random
before = set(sys.modules)
import dhpfsp
dhpfsp.solve(dhpfsp.load("20_5_2"), evaluations=300)
print(*{name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=300)
    assert {name for name in loaded.split() if "cython" not in name} <= {"dhpfsp", "numpy"}
