import sys

import numpy as np
import pytest

import dhpfsp
from dhpfsp.experiments.running.outside_fronts import read_fronts
from tests.experiments.conftest import report_of, run_files

RUNS = [[[1.5, 30], [2, 10]], [[3, 4000]]]


def search(instance, seed, evaluations):
    return dhpfsp.solve(instance, seed=seed, evaluations=evaluations, population_size=8)


def test_every_way_in_gives_the_same_scores(tmp_path, tiny):
    results = {}

    def remembered(instance, seed, evaluations):
        results[seed] = search(instance, seed, evaluations)
        return results[seed]

    first = tiny(own={"Mine": remembered})
    for record in first.records():
        if record["algorithm"] == "Mine":
            name, result = record["instance"], results[record["seed"]]
            result.save(tmp_path / "results" / name / f"run{9 + record['run']}.json")
            with (tmp_path / f"{name}.txt").open("a") as file:
                print(*(f"{x} {y}" for x, y in result.front.tolist()), "", sep="\n", file=file)

    for entry in (
        lambda *run: search(*run).solutions,
        lambda *run: [*search(*run).front.tolist()[::-1] * 2, (1e9, 1e9)],
        {name: first.fronts(name, "Mine") for name in first.instances},
        tmp_path,
        str(tmp_path / "results"),
    ):
        again = tiny(own={"Mine": entry})
        assert again.tables == first.tables


@pytest.mark.parametrize(
    "data",
    [
        b"1.5 30\n2 10\n\n3 4000\n",
        b"# run 1\r\n 1.5\t30 \r\n2\t10\r\n# run 2\r\n3\t4e3\r\n\r\n",
        b"\xef\xbb\xbfmakespan,energy\n1.5,30\n2,10\n,\n3,4000",
        "Cmax;TEC\r1.5;30\r2;10\rCmax;TEC\r3;4000".encode("utf-16"),
    ],
)
def test_files_of_fronts_as_people_save_them(tmp_path, data):
    (tmp_path / "fronts").write_bytes(data)
    assert [front.tolist() for front in read_fronts(tmp_path / "fronts")] == RUNS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\n1,5;30\n", "line 2: expected a makespan and then an energy"),
        ("energy,makespan\n30,1\n", "line 1"),
        ("1 2 3\n", "line 1"),
        ("1 nan\n", "line 1"),
        ("1 1e999\n", "must be finite"),
        ("1 -2\n\n1 2\n", "cannot be negative"),
        ("# nothing\n", "holds no points"),
        ("1 2\n", "the study has 2 runs, but there are only 1"),
    ],
)
def test_bad_files_of_fronts_are_refused(tmp_path, tiny, text, cause):
    (tmp_path / "example.txt").write_text(text)
    with pytest.raises(ValueError, match=f"the fronts of 'Mine' on example: .*{cause}"):
        tiny(instances="example", own={"Mine": tmp_path})


def test_missing_spare_and_changed_fronts(tmp_path, tiny):
    for entry, cause in ((tmp_path, "neither example.txt"), ({}, "are none"), (7, "not int")):
        with pytest.raises(ValueError, match=cause):
            tiny(own={"Mine": entry})
    with pytest.warns(UserWarning, match="leaves out 2"):
        tiny(tmp_path, instances="example", own={"Mine": {"example": RUNS * 2}})
    assert "budget that was not checked: Mine" in (tmp_path / "report/report.md").read_text("utf-8")
    with pytest.raises(ValueError, match="Mine > fronts"):
        tiny(tmp_path, instances="example", own={"Mine": {"example": RUNS[::-1]}})


def test_a_saved_result_of_another_instance_is_refused(tmp_path, tiny):
    search(dhpfsp.load("example", idle_power=0), 1, 100).save(tmp_path / "example/run1.json")
    with pytest.raises(ValueError, match="on example: a result is for another instance"):
        tiny(instances="example", own={"Mine": tmp_path}, runs=1)


def test_the_authors_fronts_can_be_entered(shared, tiny):
    folder = shared / "data/fronts/authors"
    runs = len(read_fronts(folder / "20_5_2.txt"))
    options = {"algorithms": ["ccspea"], "evaluations": None, "runs": runs}
    outcome = tiny(instances="20_5_2", own={"Authors": folder}, **options)
    ((ours, theirs),) = outcome.means("hv")
    assert ours == pytest.approx(theirs, rel=0.05)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda *_: 1 / 0, "ZeroDivisionError: division by zero"),
        (lambda *_: sys.exit(3), "SystemExit: 3"),
        (lambda *_: None, "returned nothing"),
        (lambda *_: [], "at least one point"),
        (lambda *_: [(1, np.nan)], "finite"),
        (lambda instance, seed, n: search(instance, seed, n + 1), "used 201 evaluations of 200"),
        (lambda instance, *rest: search(instance.replace(idle_power=0), *rest), "another instance"),
    ],
)
def test_a_function_that_always_fails_is_reported(tiny, function, cause):
    with pytest.warns(
        UserWarning, match=f"2 of 6 runs failed .* Mine on example, run 0: .*{cause}"
    ):
        outcome = tiny(own={"Mine": function}, runs=1)
    assert len(outcome.runs) == 4
    assert outcome.tables["hv"].rows[0][-1] == "failed"


def test_failed_runs_are_left_out_then_tried_again(tmp_path, tiny):
    def fussy(instance, *rest):
        assert instance.jobs > 10, "too few jobs"
        return search(instance, *rest)

    with pytest.warns(UserWarning, match="2 of 12 runs failed"):
        outcome = tiny(tmp_path / "mended", own={"Mine": fussy})
    assert len(run_files(tmp_path / "mended")) == 10
    assert "over 1 of 2 instances" in outcome.tables["friedman"].note
    report = report_of(tmp_path / "mended")
    assert b"FAILED runs, left out of every table: 2" in report["report/report.md"]
    assert b"in fussy" in report["report/failures.txt"]

    for name in ("mended", "sound"):
        tiny(tmp_path / name, own={"Mine": search})
    assert report_of(tmp_path / "mended") == report_of(tmp_path / "sound")


def test_a_study_in_which_all_fails_still_reports(tmp_path, tiny):
    with pytest.warns(UserWarning, match="4 of 4 runs failed"):
        tiny(tmp_path, algorithms=[], own={"Mine": lambda *_: None}, plots="png")
    assert (tmp_path / "report/failures.txt").read_text().count("Traceback") == 4
