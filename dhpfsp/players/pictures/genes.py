"""The three parts of a solution, as rows of genes."""

from collections.abc import Container, Hashable

from dhpfsp.players.pictures.panel import Area, Panel, Place
from dhpfsp.players.words import number
from dhpfsp.problem.instance import Instance
from dhpfsp.problem.solution import Solution

PITCH, FEW_JOBS = 26, 10


def cell(place: int, count: int, y: float, height: float = PITCH - 4) -> Area:
    """Return the area of one gene in a row of `count`."""
    pitch = 1 / max(count, 6)
    return Area(place * pitch, y, 0.9 * pitch, height)


def middle(area: Area) -> Place:
    """Return the middle of an area."""
    return Place(area.x + area.width / 2, area.y + area.height / 2)


def short(letter: str, index: int, jobs: int) -> str:
    """Name a job or a factory. In a long row there is room only for the number."""
    return f"{letter * (jobs <= FEW_JOBS)}{index + 1}"


def genes(
    instance: Instance,
    solution: Solution,
    marked: Container[Hashable] = (),
    parts: int = 3,
    title: str = "The solution",
    assigned: int | None = None,
) -> Panel:
    """Draw JS, FA and SS, or only the first `parts` of them and the first `assigned` factories.

    `marked` holds ``("JS", job)``, ``("FA", job)`` and ``("SS", job, machine)``.
    """
    jobs = instance.jobs
    first_speeds = 2 * PITCH + 22
    height = first_speeds + PITCH * instance.machines
    panel = Panel(title, height, gutter=84, half=jobs <= FEW_JOBS)

    def draw(key: tuple[object, ...], area: Area, text: str, part: int, job: int | None) -> None:
        if part < parts:
            panel.box(area, "gene now" if key in marked else "gene", text, key=key, job=job)
        else:
            panel.box(area, "empty")

    panel.name_row(13, "Sequence JS")
    for place, job in enumerate(solution.sequence.tolist()):
        draw(("JS", job), cell(place, jobs, 2), short("J", job, jobs), 0, job)
    panel.name_row(PITCH + 13, "for the job", "soft")
    panel.name_row(PITCH + 33, "Factory FA")
    for job, factory in enumerate(solution.factory.tolist()):
        panel.mark(middle(cell(job, jobs, PITCH + 2)), "label soft", short("J", job, jobs))
        part = 1 if assigned is None or job < assigned else parts
        draw(("FA", job), cell(job, jobs, PITCH + 22), short("F", factory, jobs), part, None)
    for machine, levels in enumerate(solution.speed_level.T.tolist()):
        y = first_speeds + PITCH * machine
        panel.name_row(y + 11, f"Speed on M{machine + 1}")
        for job, level in enumerate(levels):
            draw(("SS", job, machine), cell(job, jobs, y), number(instance.speeds[level]), 2, None)
    return panel
