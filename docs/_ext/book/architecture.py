"""The package in one picture."""

from collections import Counter

from matplotlib import pyplot
from matplotlib.patches import FancyBboxPatch

from book.pictures import arrow
from dhpfsp.twins import pairs

#: Each folder's place (left, bottom, width), and what it holds.
FOLDERS = {
    "cli": (0, 8, 10, "the dhpfsp command"),
    "experiments": (0, 6, 10, "studies, statistics and reports"),
    "io": (0, 4, 1.8, "files"),
    "plot": (2, 4, 1.8, "pictures"),
    "algorithms": (4, 4, 3.6, "loops over run.ops"),
    "exact": (7.8, 4, 2.2, "MILP, bounds"),
    "operators": (2.6, 2, 6.4, "make and change solutions"),
    "problem": (0, 0, 5.7, "instance, solution, decoding, energy"),
    "pareto": (5.9, 0, 4.1, "dominance, indicators"),
}
#: Where an arrow runs down from one row to a lower one: (across, from, to).
USES = [(5, 8, 6), (0.9, 6, 4), (2.9, 6, 4), (5.8, 6, 4), (5.8, 4, 2)]
USES += [(0.9, 4, 0), (2.3, 4, 0), (9.5, 4, 0), (4.2, 2, 0), (7.4, 2, 0)]
HEIGHT = 1.3
FIRST, SECOND, PLAIN = "#BFE0F5", "#FBD9A0", "#F2F2F2"


def architecture() -> None:
    """Draw the folders in layers, with the number of pairs that each has today."""
    counts = Counter(pair.name.split(".")[0] for pair in pairs() if pair.functions("python"))
    _, ax = pyplot.subplots(figsize=(6, 4.4), layout="constrained")
    for folder, (left, bottom, width, holds) in FOLDERS.items():
        count = counts.pop(folder, 0)
        fill = FIRST if count else SECOND if folder == "algorithms" else PLAIN
        box = FancyBboxPatch((left, bottom), width, HEIGHT, "round,pad=0,rounding_size=0.12")
        box.set(facecolor=fill, edgecolor="0.3", linewidth=0.8)
        ax.add_patch(box)
        title = f"{folder}: {count} pair{'s' * (count > 1)}" if count else folder
        ax.text(left + width / 2, bottom + 0.88, title, ha="center", va="center", weight="bold")
        ax.text(left + width / 2, bottom + 0.36, holds, ha="center", va="center")
    if counts:
        raise LookupError(f"the picture lacks {', '.join(counts)}")
    for across, upper, lower in USES:
        arrow(ax, (across, upper + 0.15), (across, lower + HEIGHT - 0.15))
    ax.set(xlim=(-0.1, 10.1), ylim=(-0.1, 9.4))
    ax.set_axis_off()
