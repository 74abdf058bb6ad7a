"""The design of each study (Section 5 of the paper), and the effects in the Taguchi design."""

from dataclasses import dataclass, field

import numpy as np

from dhpfsp.problem.ticks import Floats

#: The parameters of Section 5.2: the paper's symbol for each, and its three levels.
FACTORS = {
    "population_size": ("ps", (100, 150, 200)),
    "mutation_rate": ("Pm", (0.1, 0.15, 0.2)),
    "energy_saving_threshold": ("Et", (0, 0.5, 0.9)),
}

#: The first three columns of the standard L9 array. Any two hold each pair of levels once.
L9 = tuple((first, second, (first + second) % 3) for first in range(3) for second in range(3))

#: The parameters of each of its rows.
L9_SETTINGS = tuple(
    {name: levels[level] for (name, (_, levels)), level in zip(FACTORS.items(), row, strict=True)}
    for row in L9
)


@dataclass(frozen=True)
class Design:
    """A study before any option has narrowed it."""

    title: str
    algorithms: tuple[str, ...]
    runs: int
    #: The number that the paper gives each of our tables.
    paper_tables: dict[str, int] = field(default_factory=dict)


DESIGNS = {
    "taguchi": Design(
        "Taguchi study of CCSPEA's parameters",
        tuple(
            ":".join(["ccspea", *(f"{name}={value}" for name, value in settings.items())])
            for settings in L9_SETTINGS
        ),
        runs=10,
    ),
    "ablation": Design(
        "Ablation from BRCE to CCSPEA",
        ("brce", "brce-pox", "ccnsga", "ccspea"),
        runs=10,
        paper_tables={"friedman": 1, "hv": 2, "gd": 3, "spread": 4},
    ),
    "comparison": Design(
        "Comparison of algorithms",
        ("moead", "pmma", "kca", "brce", "ccspea"),
        runs=20,
        paper_tables={"friedman": 5, "signed-rank": 6, "hv": 7, "gd": 8, "spread": 9},
    ),
    # The abstract credits these three parts, but the paper's ablation never takes them out.
    "removal": Design(
        "CCSPEA without each problem-based part",
        (
            "ccspea:initial_rules=false",
            "ccspea:local_search=false",
            "ccspea:energy_saving=false",
            "ccspea",
        ),
        runs=10,
    ),
}


def responses(means: Floats) -> Floats:
    """Return each row's response: the mean, over the instances, of the first nine columns."""
    return np.asarray(means[:, : len(L9)].mean(axis=0))


def main_effects(response: Floats) -> Floats:
    """Return, for each parameter and level, the mean response of the three rows that have it.

    >>> main_effects(np.arange(9.0)).tolist()
    [[1.0, 4.0, 7.0], [3.0, 4.0, 5.0], [4.0, 4.0, 4.0]]
    """
    columns = np.transpose(L9)
    return np.array(
        [[response[column == level].mean() for level in range(3)] for column in columns]
    )


def interaction(response: Floats, first: int, second: int) -> Floats:
    """Return the response at each level of one parameter (rows) and of another (columns).

    Each cell is one row of the array, so the third parameter changes from cell to cell too. An L9
    cannot tell its effect from an interaction of these two.
    """
    cells = np.empty((3, 3))
    for row, value in zip(L9, response, strict=True):
        cells[row[first], row[second]] = value
    return cells
