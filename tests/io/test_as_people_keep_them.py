"""Each file in `inputs/` stands in for a kind that is found in public repositories."""

from pathlib import Path

import pytest

import dhpfsp
from dhpfsp.cli.main import main
from tests.io.conftest import load_with_notes

INPUTS = Path(__file__).parent / "inputs"
TIMES = [[4, 6], [5, 2], [3, 7]]
CUT_AND_WELD = {"machines": ["cut", "weld"]}


@pytest.mark.parametrize(
    ("name", "options", "times", "note"),
    [
        ("due_date.csv", {}, [TIMES], ""),
        ("quantity_priority.csv", CUT_AND_WELD, [TIMES], ""),
        (
            "hidden_row_and_column.xlsx",
            {},
            [[[4, 6, 90], [5, 2, 80], [3, 7, 70]]],
            "column D ('cost'), row 3 ('B')",
        ),
        ("hidden_row_and_column.xlsx", CUT_AND_WELD, [TIMES], "hides row 3 ('B')"),
        ("jobs_across_named.csv", {}, [TIMES], ""),
        ("machine_labels.txt", {}, [TIMES], ""),
        ("machines_first.txt", {"rows": "machines"}, [[[5, 2], [1, 7], [8, 4], [3, 6]]], ""),
        ("machines_first.txt", {}, [[[5, 1, 8, 3], [2, 7, 4, 6]]], "--rows machines"),
        ("step_column_ignored.csv", {}, [[[9, 1], [4, 8], [1, 2]]], ""),
        ("other_title.csv", {}, [TIMES], ""),
        ("chinese_titles.csv", {}, [TIMES], ""),
        ("blank_corner.csv", {}, [TIMES], ""),
        ("blank_corner.xlsx", {}, [TIMES[:2]], ""),
        ("no_job_column.csv", {}, [TIMES], "each row was taken as a job"),
        ("stage_column.csv", {}, [TIMES[:2]], ""),
        ("merged_factory.xlsx", {}, [[[4, 6], [5, 2]], [[3, 7], [6, 1]]], ""),
        (
            "headerless.txt",
            {"rows": "jobs"},
            [[[6, 7, 2, 5, 3], [7, 3, 9, 1, 4], [2, 4, 6, 8, 5]]],
            "",
        ),
        ("sizes_on_own_lines.txt", {}, [TIMES, TIMES], ""),
        ("caption_without_seed.txt", {}, [TIMES], ""),
        ("trailing_due_dates.txt", {}, [TIMES[:2]] * 2, ""),
        ("skip_waits.csv", {}, [[[1, 10, 0], [5, 0, 5]]], "--timing skips"),
        ("skip_idle.csv", {}, [[[1, 5], [30, 0]]], "--timing skips"),
        ("skip_idle.csv", {"timing": "standard"}, [[[1, 5], [30, 0]]], ""),
    ],
)
def test_what_is_read(name, options, times, note):
    instance, notes = load_with_notes(INPUTS / name, **options)
    assert instance.processing_times.tolist() == times
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("quantity_priority.csv", "'quantity', 'priority' do not look like times.*--machines"),
        ("average_row.csv", "the job 'Average' is the mean of the others"),
        ("formulas_not_calculated.xlsx", "open the workbook in a spreadsheet, and save it"),
        ("formula_row.xlsx", "open the workbook in a spreadsheet, and save it"),
        ("job_shop_long.csv", "job 'B' visits 'drill > saw', but job 'A' visits 'saw > drill'"),
        ("headerless.txt", "--rows jobs or --rows machines"),
    ],
)
def test_what_is_refused(name, cause):
    with pytest.raises(ValueError, match=cause):
        dhpfsp.load(INPUTS / name)


def test_names_and_dates():
    assert dhpfsp.load(INPUTS / "due_date.csv").due_dates.tolist() == [200, 150, 300]
    assert dhpfsp.load(INPUTS / "trailing_due_dates.txt").due_dates.tolist() == [30, 25]
    assert dhpfsp.load(INPUTS / "step_column_ignored.csv").machine_names == ("saw", "drill")
    assert dhpfsp.load(INPUTS / "merged_factory.xlsx").factory_names == ("North", "South")
    assert dhpfsp.load(INPUTS / "jobs_across_named.csv").job_names == ("J1", "J2", "J3")


@pytest.mark.parametrize(
    ("name", "front"), [("skip_waits.csv", [11, 42]), ("skip_idle.csv", [31, 72])]
)
def test_a_skipped_machine_costs_no_waiting(name, front):
    instance = dhpfsp.load(INPUTS / name, speeds=[1], timing="skips")
    assert dhpfsp.solve(instance, seed=1, evaluations=200).front.tolist() == [front]


def test_on_the_command_a_note_is_one_line(tmp_path, capsys):
    source, output = str(INPUTS / "skip_idle.csv"), str(tmp_path / "out.json")
    assert main(["convert", source, output]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(f"dhpfsp: note: {source}: a job with a time of 0 still waits")
    assert main(["convert", source, output, "--timing", "skips", "--machines", "oven,saw"]) == 0
    assert not capsys.readouterr().err
    assert dhpfsp.load(output) == dhpfsp.load(source, timing="skips", machines=["oven", "saw"])
    assert dhpfsp.load(output).processing_times.tolist() == [[[5, 1], [0, 30]]]


def test_the_command_names_every_column_that_became_a_machine(tmp_path, capsys):
    titles = [*"ABCDEFG", "Gewicht", "H", *(f"M{number}" for number in range(1, 10))]
    (tmp_path / "plant.csv").write_text(f"job,{','.join(titles)}\nx{',1' * len(titles)}\n")
    main(["convert", str(tmp_path / "plant.csv"), str(tmp_path / "plant.json")])
    assert "F > G > Gewicht > H > M1 > ... > M9\n" in capsys.readouterr().out
