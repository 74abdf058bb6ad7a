"""The book refuses what has gone stale, and the citation names this version."""

import copy
import importlib
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given

import dhpfsp

ROOT = Path(__file__).parents[1]
POX = "dhpfsp/operators/_crossover.pyx::pox"


def build(folder, page):
    """Build one page with the book's own extension, as strictly as `make docs` does."""
    pytest.importorskip("myst_parser")
    (folder / "index.md").write_text(f"# A page\n\n{page}\n")
    (folder / "conf.py").write_text(
        f"import sys; sys.path.append({str(ROOT / 'docs/_ext')!r})\n"
        "extensions = ['myst_parser', 'listings', 'page_size']\n"
    )
    command = [sys.executable, "-m", "sphinx", "-W", "-q", folder, folder / "site"]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


@pytest.mark.slow
def test_a_link_opens_the_listing_at_its_function(tmp_path):
    assert build(tmp_path, f"{{src}}`{POX}`").returncode == 0
    page = (tmp_path / "site/index.html").read_text("utf-8")
    listing, anchor = re.search(r'href="(source/[^#]+)#(L-\d+)"', page).groups()
    line = re.search(f'id="{anchor}">(.*)', (tmp_path / "site" / listing).read_text("utf-8"))[1]
    assert "def pox(" in re.sub("<.*?>", "", line)


@pytest.mark.slow
def test_a_stale_entry_fails_the_build(tmp_path):
    page = f"{{src}}`{POX}_gone` {{src}}`gone.py`\n\n```{{source}} dhpfsp/twins.py::gone\n```"
    built = build(tmp_path, page)
    assert built.returncode != 0
    for cause in ("not define pox_gone", "no file gone.py", "twins.py does not define gone"):
        assert cause in built.stderr


@pytest.mark.slow
def test_a_page_that_loads_over_2_mb_fails_the_build_unless_it_is_the_explorer(tmp_path):
    (tmp_path / "large.png").write_bytes(bytes(2_000_001))
    (tmp_path / "explore.md").write_text("---\norphan: true\n---\n# Explore\n\n![](large.png)\n")
    built = build(tmp_path, "![](large.png)")
    assert built.returncode != 0
    assert re.findall(r"(\S+) loads 2,", built.stderr) == ["index.html"]


def test_the_citation_names_this_version():
    assert f"\nversion: {dhpfsp.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


@pytest.mark.slow
def test_the_twin_of_the_guide_compiles_and_equals_its_reference(monkeypatch):
    pytest.importorskip("IPython", reason="the docs extra is not installed")
    monkeypatch.syspath_prepend(ROOT / "notebooks")
    examples = ROOT / "docs/examples"
    source = (examples / "_inversion.pyx").read_text("utf-8")
    twin = importlib.import_module("classroom").compile_twin(source).invert
    reference = runpy.run_path(examples / "inversion.py")["invert"]

    @given(runpy.run_path(examples / "inversion_cases.py")["CASES"]["invert"])
    def compare(arguments):
        copied = copy.deepcopy(arguments)
        assert twin(*copied) == reference(*arguments)
        assert copied[-1].state == arguments[-1].state

    compare()
