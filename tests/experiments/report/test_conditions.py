from dataclasses import replace

import pytest

from dhpfsp.experiments.outcome import Outcome
from dhpfsp.experiments.report.conditions import unfairness
from dhpfsp.experiments.running.one_run import Finished
from dhpfsp.experiments.running.outside_fronts import non_dominated
from dhpfsp.experiments.running.plan import plan


def outcome_of(algorithms, cpu=1.0, wall=1.0, **budget):
    """Make up a study in which the first algorithm used these shares of a budget of 2 seconds."""
    study = plan("comparison", "example", algorithms, runs=1, **budget)
    run = Finished(non_dominated([(12, 500)]), cpu_seconds=2, wall_seconds=2)
    runs = {task.key: run for task in study.tasks()}
    runs[study.tasks()[0].key] = replace(run, cpu_seconds=2 * cpu, wall_seconds=2 * wall)
    return Outcome(study, study.control(None), runs, {})


@pytest.mark.parametrize("algorithm", ["sweep", "ig", "exact"])
@pytest.mark.parametrize("budget", [{}, {"evaluations": 9}, {"evaluations": 9, "seconds": 2}])
def test_a_budget_of_unlike_evaluations_is_called_unfair(algorithm, budget):
    outcome = outcome_of([algorithm, "ccspea"], **budget)
    (remark,) = unfairness(outcome)
    assert f"unfair: an evaluation of {outcome.algorithms[0]} is" in remark
    assert remark in outcome.tables["friedman"].note


def test_like_evaluations_and_equal_time_are_not():
    assert unfairness(outcome_of(["nsga2", "ccspea"])) == []
    assert unfairness(outcome_of(["sweep", "sweep:deadline=12"])) == []
    assert unfairness(outcome_of(["sweep", "ccspea"], seconds=2)) == []
    assert unfairness(outcome_of(["exact", "ccspea"], cpu=0.1, wall=0.1, seconds=2)) == []


@pytest.mark.parametrize(
    ("cpu", "wall", "cause"),
    [(1.5, 1.5, "longer than their budget (Sweep 150%)"), (0.5, 1, "their time (Sweep 50%)")],
)
def test_unequal_time_is_reported(cpu, wall, cause):
    outcome = outcome_of(["sweep", "ccspea"], cpu, wall, seconds=2)
    (remark,) = unfairness(outcome)
    assert cause in remark
    assert outcome.tables["time"].records[0] == {
        "algorithm": "Sweep",
        "clock": wall,
        "processor": cpu,
    }


def test_the_report_says_so(tmp_path, tiny):
    tiny(tmp_path, instances="example", algorithms=["sweep", "ccspea"], runs=1)
    for name in ("report.md", "report.tex"):
        assert "This comparison is unfair" in (tmp_path / "report" / name).read_text("utf-8")
