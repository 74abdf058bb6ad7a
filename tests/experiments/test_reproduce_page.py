"""The page "Does the paper reproduce?" says what the stored summary says, by sound rules."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import dhpfsp
from dhpfsp.io.json_files.document import read_json

FOLDER = Path(__file__).parents[2] / "docs/studies"


@pytest.fixture
def remake(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER / "_remake")
    return lambda name: runpy.run_path(FOLDER / "_remake" / f"{name}.py")


def test_the_page_is_up_to_date(remake):
    assert remake("__main__")["page"]() == (FOLDER / "reproduce.md").read_text("utf-8")


def test_the_papers_own_table_bears_out_its_comparison_and_not_the_reverse(remake):
    claims = remake("claims")
    study = claims["defined_part"](read_json(FOLDER / "published.json")["comparison"])

    def verdicts():
        found = claims["comparison_claims"](study)
        untested = {claim for claim in found if found[claim][1] == "Cannot be tested"}
        assert untested == {claim for claim in found if "KCA" in claim or "PMMA" in claim}
        return {found[claim][1] for claim in found.keys() - untested}

    assert verdicts() == {"**Holds**"}
    for indicator in ("hv", "gd", "spread"):
        study[indicator]["means"] = np.negative(study[indicator]["means"])
    assert verdicts() == {"**Fails**"}


def test_a_narrowed_study_is_not_summarised(remake, tmp_path):
    options = {"instances": "example", "runs": 1, "evaluations": 10, "plots": None}
    dhpfsp.experiment("taguchi", tmp_path / "taguchi", **options)
    with pytest.raises(ValueError, match="does not hold the full study"):
        remake("summarise")["summarise"](tmp_path)


@pytest.mark.slow
def test_the_summary_is_what_the_code_gives_today():
    """One instance of each study is run again. If this fails, `make reproduce` remakes the page."""
    summary = read_json(FOLDER / "summary.json")
    for study in ("comparison", "ablation", "removal"):
        outcome = dhpfsp.experiment(study, instances=summary["instances"][0])
        assert outcome.means("hv")[0] == pytest.approx(summary[study]["hv"]["means"][0], rel=1e-6)
