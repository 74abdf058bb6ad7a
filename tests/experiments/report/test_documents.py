import csv
import shutil
import subprocess

import pytest

import dhpfsp
from dhpfsp.experiments.report.typesetting import Table
from dhpfsp.io.tables.cells import unguarded

NAMES = ["=1+1", "$x$ 50% <b>", r"_a|b\c{d}^~#&*e*", "[1]--'q'\"`", "../ε-Müller"]
INSTANCE = "*$y$_[2]"

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def awkward(folder, plots=None):
    own = {
        name: {INSTANCE: [[(11 + n, 490 + run), (25 + n, 320 + run)] for run in range(2)]}
        for n, name in enumerate(NAMES)
    }
    instance = dhpfsp.load("example", name=INSTANCE)
    options = {"instances": instance, "algorithms": [], "own": own, "runs": 2}
    return dhpfsp.experiment("comparison", folder, plots=plots, **options)


def typeset(document):
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", document.name]
    options = {"capture_output": True, "stdin": subprocess.DEVNULL, "timeout": 300}
    log = subprocess.run(command, cwd=document.parent, **options).stdout.decode(errors="replace")
    assert "Output written" in log, log[-2000:]
    assert "Overfull" not in log
    assert "too large" not in log
    return log


def test_names_stay_text_in_csv_markdown_and_html(tmp_path):
    outcome = awkward(tmp_path / "study")
    assert [path.name for path in tmp_path.iterdir()] == ["study"]
    assert len(list(tmp_path.glob("study/runs/*/*/0.json.gz"))) == len(NAMES)
    for path in tmp_path.rglob("*.csv"):
        rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
        assert not any(cell.startswith(tuple("=+@")) for row in rows for cell in row.values())
        assert {unguarded(row["algorithm"]) for row in rows} >= set(NAMES[:-1])
    assert "<b>" not in outcome.tables["hv"]._repr_html_()

    parser = pytest.importorskip("markdown_it").MarkdownIt().enable("table")
    tokens = parser.parse((tmp_path / "study/report/tables/hv.md").read_text("utf-8"))
    cells = [token.children for token in tokens if token.type == "inline"]
    plain = [parts[0].content for parts in cells if [part.type for part in parts] == ["text"]]
    assert plain[:7] == ["Instance", *NAMES, INSTANCE]


@pytest.mark.slow
@needs_latex
@pytest.mark.parametrize("plots", ["png", "pdf"])
def test_a_report_with_awkward_names_compiles(tmp_path, plots):
    awkward(tmp_path, plots)
    assert typeset(tmp_path / "report/report.tex").count(f"figures/boxes-hv.{plots}") > 0


@needs_latex
def test_long_and_wide_tables_of_any_characters_fit_a_plain_document(tmp_path):
    signs = "".join(map(chr, [*range(32, 127), *range(161, 0x250), *range(0x391, 0x3CA), 0x4E2D]))
    rows = [[signs[at : at + 4], "x"] for at in range(0, len(signs), 4)]
    long = Table("[A] 100% title", ["a", "b"], rows, "A note & more.").latex()
    wide = Table("Wide", [*"h" * 60], [[*"x" * 60]]).latex()
    assert long.count(" & x ") == len(rows) > 100
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        f"\n{long}{wide}\\end{{document}}"
    )
    typeset(tmp_path / "paper.tex")


@pytest.mark.slow
def test_a_new_report_drops_its_old_figures_and_keeps_the_users(tmp_path, tiny):
    tiny(tmp_path, instances="example", plots="png")
    assert len(list(tmp_path.glob("report/figures/*.png"))) == 7
    (tmp_path / "report/figures/mine.png").touch()
    tiny(tmp_path, instances="example", plots=None)
    assert [path.name for path in tmp_path.glob("report/figures/*")] == ["mine.png"]
