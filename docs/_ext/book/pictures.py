"""The book's pictures. They are narrow, so that they still read on a phone."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from IPython.display import HTML
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib_inline.backend_inline import set_matplotlib_formats
from numpy.typing import ArrayLike

from dhpfsp import Instance, Solution
from dhpfsp.players.page import still
from dhpfsp.players.pictures.factory import factories
from dhpfsp.players.pictures.genes import genes
from dhpfsp.plot import plot_gantt, style
from dhpfsp.problem.decode import decode
from dhpfsp.problem.schedule import Schedule

Point = Sequence[float]

set_matplotlib_formats("svg")


def spaces(*titles: str, whole: bool = False) -> list[Axes]:
    """Return panels of objective space, side by side on one scale. `whole` rules a unit grid."""
    size = (6.2, 3.3) if len(titles) > 1 else (5.2, 3.6)
    _, panels = pyplot.subplots(
        1, len(titles), figsize=size, sharex=True, sharey=True, squeeze=False, layout="constrained"
    )
    for ax, title in zip(panels[0], titles, strict=True):
        style.label_objectives(ax)
        ax.set_title(title)
        ax.label_outer()
        ax.margins(0.12)
        if whole:
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
            ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    return list(panels[0])


def dots(
    ax: Axes,
    points: ArrayLike | Mapping[str, Point],
    series: int | None = 0,
    name_offset: tuple[float, float] = (5, 4),
    **options: Any,
) -> None:
    """Draw points, with their names if they have any. Series `None` is hollow and grey."""
    if isinstance(points, Mapping):
        for name, at in points.items():
            ax.annotate(name, tuple(at), xytext=name_offset, textcoords="offset points")
        points = list(points.values())
    hollow = {"facecolors": "white", "edgecolors": style.GREY}
    look = hollow if series is None else style.series_style(series)
    ax.scatter(*np.reshape(points, (-1, 2)).T, zorder=3, **look | options)


def arrow(ax: Axes, start: Point, end: Point, bend: float = 0) -> None:
    look = {"arrowstyle": "-|>", "color": "0.3", "shrinkA": 5, "shrinkB": 5}
    look["connectionstyle"] = f"arc3,rad={bend}"
    ax.annotate("", tuple(end), tuple(start), arrowprops=look)


def legend(ax: Axes) -> None:
    """Put one legend under all the panels of a figure."""
    entries = {
        label: handle
        for panel in ax.figure.axes
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    ax.figure.legend(entries.values(), entries, loc="outside lower center", ncols=4, frameon=False)


def gantt(instance: Instance, solution: Solution) -> None:
    """Draw a schedule, with its legend underneath."""
    figure, ax = pyplot.subplots(figsize=(6.4, 3), layout="constrained")
    key = plot_gantt(instance, solution, ax).get_legend()
    key.remove()
    labels = [text.get_text() for text in key.get_texts()]
    figure.legend(key.legend_handles, labels, loc="outside lower center", ncols=4, frameon=False)


def snapshot(instance: Instance, schedule: Schedule, time: float, caption: str) -> HTML:
    """Draw the factories, with each job where the schedule has it at `time`."""
    now, stage = time * instance.ticks.per_time, {}
    for job, (starts, finishes) in enumerate(zip(schedule.start, schedule.finish, strict=True)):
        begun, ended = (sum(moment <= now for moment in times) for times in (starts, finishes))
        if begun:
            waiting = begun == ended < instance.machines
            stage[job] = ended - 0.5 * waiting
    return HTML(still(caption, [factories(instance, schedule.orders, stage)]))


def encoding(instance: Instance, solution: Solution, caption: str) -> HTML:
    """Draw the genes of a solution beside the queues that they give the factories."""
    queues = factories(instance, decode(instance, solution).orders, {})
    return HTML(still(caption, [genes(instance, solution), queues]))
