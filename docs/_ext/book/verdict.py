"""The verdict of a small study, worded from its numbers so that it cannot go stale."""

from book.tables import table
from dhpfsp.experiments.outcome import Outcome
from dhpfsp.experiments.statistics import rank_sum_mark

WORDS = {"+": "better", "=": "no difference shown", "-": "worse"}


def verdict(outcome: Outcome) -> None:
    """Show each algorithm's mean hypervolume, and its rank-sum test against the control."""
    rows = []
    for instance in outcome.instances:
        control = outcome.scores("hv", instance, outcome.control)
        for name in outcome.algorithms:
            scores = outcome.scores("hv", instance, name)
            mark = rank_sum_mark(control, scores, more_is_better=True)
            said = "" if name == outcome.control else WORDS[mark]
            rows.append([instance, name, f"{scores.mean():.3f}", said])
    table(["Instance", "Algorithm", "Mean hypervolume", f"Against {outcome.control}"], rows)
