import argparse
import re
import sys
from pathlib import Path

import openpyxl
import pytest

import dhpfsp
from dhpfsp.cli.source import add_reading_options

TINY = "experiment removal --instances example --runs 2 --evaluations 300 --workers 1 --plots none"


@pytest.fixture(autouse=True)
def own_path(monkeypatch):
    """--function adds to the import path."""
    monkeypatch.setattr(sys, "path", list(sys.path))


def test_a_study_prints_its_ranks_and_shows_the_time_left(command):
    said = command(f"{TINY} --progress")
    assert "Friedman ranks" in said.out
    assert "CCSPEA (no local search)" in said.out
    assert "8 of 8 runs" in said.err
    assert "left" in said.err
    assert Path("results/removal/report/tables/friedman.tex").exists()
    assert "runs: 2 there, 3 here" in command(f"{TINY} --runs 3", status=2).err


def test_no_crowding_has_a_folder_of_its_own(command):
    assert "CCSPEA (no crowding)" in command(f"{TINY} --no-crowding").out
    assert Path("results/removal-no-crowding/study.json").exists()


def test_own_algorithms(command):
    Path("my_search.py").write_text("def search(instance, seed, budget): return [(19, budget)]")
    Path("example.txt").write_text("8 500\n\n9 400\n")
    own = "--function 'File (k=3)=my_search.py:search' --function Module=my_search:search"
    command(f"{TINY} --algorithms ccspea {own} --fronts Theirs=. --control Theirs --out study")
    table = Path("study/report/tables/signed-rank.csv").read_text("utf-8")
    for name in ("CCSPEA", "File (k=3)", "Module"):
        assert f"hv,Theirs,{name}," in table


@pytest.mark.filterwarnings("default")
def test_failed_runs_give_status_1(command):
    Path("mine.py").write_text("def search(*_): raise RuntimeError('no luck')")
    said = command(f"{TINY} --function Mine=mine.py:search", status=1)
    assert "2 of 10 runs failed" in said.err
    assert "RuntimeError: no luck" in said.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("experiment comparisn", "did you mean 'comparison'"),
        (f"{TINY} --function mine.py:search", "needs a name"),
        (f"{TINY} --function Mine=mine.py", "as in mine.py:search"),
        (f"{TINY} --function Mine=mine.py:search", "cannot load mine.py"),
        (f"{TINY} --function Mine=math:search", "math has no function 'search'"),
        (f"{TINY} --fronts Mine=. --fronts Mine=..", "two are 'Mine'"),
        (f"{TINY} --fronts Mine=nowhere", "nowhere is not a folder"),
        (f"{TINY} --scheduler never-reached", "--workers is for this machine"),
    ],
)
def test_bad_input_gets_one_line(command, line, cause):
    (message,) = command(line, status=2).err.splitlines()
    assert cause in message
    assert list(Path().iterdir()) == []


def test_every_option_that_reads_an_instance_is_taken(command):
    def flags(name):
        return set(re.findall(r"--[a-z-]+", command(f"{name} --help").out))

    reading = argparse.ArgumentParser()
    add_reading_options(reading)
    assert "--select" in flags("solve")
    assert set(re.findall(r"--[a-z-]+", reading.format_help())) <= flags("experiment")

    options = "--instances ta001 ta002 --factories 2 --speeds 1,2 --timing no-wait --runs 1"
    command(f"experiment removal {options} --seconds 0.01 --workers 1 --plots none --out study")
    instances = [
        dhpfsp.load(name, factories=2, speeds=(1, 2), timing="no-wait")
        for name in ("ta001", "ta002")
    ]
    outcome = dhpfsp.experiment(
        "removal", "study", instances=instances, runs=1, seconds=0.01, plots=None
    )
    assert len(outcome.runs) == 8


def test_one_instance_is_selected_from_a_file(command):
    sheets = openpyxl.Workbook()
    for sheet, time in ((sheets.active, 4), (sheets.create_sheet("new"), 6)):
        for row in (["job", "cut", "weld"], ["A", time, 2], ["B", 3, 5]):
            sheet.append(row)
    sheets.save("plant.xlsx")
    line = TINY.replace("example", "plant.xlsx")
    assert "--select" in command(line, status=2).err
    assert "Read plant.xlsx" in command(f"{line} --select new").out
    assert "plant new" in Path("results/removal/report/scores.csv").read_text("utf-8")


def test_an_unfair_budget_is_named(command):
    assert "This comparison is unfair" in command(f"{TINY} --algorithms sweep ccspea").out
