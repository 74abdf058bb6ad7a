import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

import dhpfsp
from dhpfsp import Instance, Solution
from dhpfsp.plot import plot_gantt
from dhpfsp.plot.bar_labels import MOST_LABELS
from dhpfsp.problem.example import worked_example
from dhpfsp.twins import Components
from tests.plot.reading import AWKWARD, layer, legend, spans, words
from tests.strategies import solved


def any_solution(instance):
    return Components().initialise(instance, 1, np.random.PCG64(0))[0]


def test_the_worked_example_is_drawn_where_it_runs(ax):
    assert plot_gantt(*worked_example(), ax) is ax
    bars = spans(ax, "operations")
    assert len(bars) == 16
    assert bars[:2] == [("F1 · M1", 0, 2), ("F1 · M2", 2, 3)]
    assert bars[-2:] == [("F2 · M1", 5, 8), ("F2 · M2", 9, 11)]
    assert set(spans(ax, "idle")) == {("F1 · M2", 3, 4), ("F1 · M2", 5, 6), ("F1 · M2", 8, 8.5)}
    assert spans(ax, "critical") == [
        *[("F1 · M1", *span) for span in [(0, 2), (2, 4), (4, 6), (6, 8.5)]],
        ("F1 · M2", 8.5, 11.5),
    ]
    shown = words(ax)
    assert sorted(shown[i + 1] for i, word in enumerate(shown) if word == "J7") == ["×2", "×4"]
    assert "example: makespan 11.5" in shown


def test_each_bar_has_the_colour_that_the_legend_gives_its_speed(ax):
    instance, solution = worked_example()
    plot_gantt(instance.replace(speeds=(0.5, 1, 1.25, 2, 10)), solution, ax)
    assert legend(ax)[:5] == [f"speed ×{speed}" for speed in ("0.5", "1", "1.25", "2", "10")]
    key = np.array([patch.get_facecolor() for patch in ax.get_legend().get_patches()])
    assert (layer(ax, "operations").get_facecolor() == key[solution.speed_level.ravel()]).all()


@settings(max_examples=15)
@given(solved())
def test_the_picture_adds_up_to_the_objectives(case):
    instance, solution = case
    instance = Instance(instance.processing_times.clip(max=99), instance.speeds, 0, 1)
    makespan, idle = dhpfsp.evaluate(instance, solution)
    ax = plot_gantt(instance, solution, Figure().add_subplot())
    assert max(end for _, _, end in spans(ax, "operations")) == makespan <= ax.get_xlim()[1]
    assert sum(end - start for _, start, end in spans(ax, "idle")) == pytest.approx(idle)
    reached = 0
    for start, end in sorted(span[1:] for span in spans(ax, "critical")):
        assert start <= reached
        reached = max(reached, end)
    assert reached == makespan


@pytest.mark.parametrize(
    ("instance", "levels_named"),
    [
        pytest.param(Instance([[[3]]], speeds=[1]), 1, id="one of everything"),
        pytest.param(Instance(np.zeros((2, 3, 2))), 5, id="zero times"),
        pytest.param(Instance(np.ones((4, 1, 2))), 5, id="empty factories"),
        pytest.param(Instance(np.ones((1, 2, 2)), np.linspace(1, 2, 201)), 8, id="many speeds"),
    ],
)
def test_degenerate_instances_draw_without_a_warning(ax, instance, levels_named):
    shown = words(plot_gantt(instance, any_solution(instance), ax))
    assert sum("·" in word for word in shown) == instance.factories * instance.machines
    assert sum(word.startswith("speed") for word in shown) == levels_named


def test_names_are_shown_as_written(ax):
    instance = Instance(
        np.ones((2, 6, 1)),
        speeds=[1],
        name="$5 to $6",
        job_names=AWKWARD,
        machine_names=["$m"],
        factory_names=["f$", "two\nlines"],
    )
    shown = words(plot_gantt(instance, any_solution(instance), ax))
    assert {*AWKWARD, "f$ · $m", "two lines · $m", "$5 to $6: makespan 3"} <= set(shown)


def test_a_label_that_does_not_fit_appears_on_zooming_in(ax):
    plot_gantt(Instance([[[1], [999]]]), Solution([0, 1], [0, 0], [[0], [0]]), ax)
    assert {"J1", "J2"} & set(words(ax)) == {"J2"}
    ax.set_xlim(0, 1)
    assert {"J1", "J2"} & set(words(ax)) == {"J1"}


def test_a_large_chart_has_few_artists_and_no_overlapping_row_names(pyplot):
    instance = dhpfsp.load("200_20_3")
    ax = plot_gantt(instance, any_solution(instance))
    assert len(layer(ax, "operations").get_paths()) == 4000
    assert len(ax.get_children()) < 25
    assert 100 < sum(word.startswith("J") for word in words(ax)) <= MOST_LABELS
    boxes = [label.get_window_extent() for label in ax.get_yticklabels()]
    assert len(boxes) == 60
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_rows_too_close_to_name_are_thinned(ax):
    instance = Instance(np.ones((3, 3, 100)))
    plot_gantt(instance, any_solution(instance), ax)
    boxes = [label.get_window_extent() for label in ax.get_yticklabels()]
    assert 20 < len(boxes) < 300
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_bad_input_is_refused_before_a_figure_opens(pyplot):
    instance, solution = worked_example()
    with pytest.raises(ValueError, match="expected an Instance"):
        plot_gantt(solution, instance)
    with pytest.raises(ValueError, match="the solution has 8 jobs"):
        plot_gantt(dhpfsp.load("20_5_2"), solution)
    with pytest.raises(ValueError, match="ax must be one Matplotlib Axes, not list"):
        plot_gantt(instance, solution, [])
    assert pyplot.get_fignums() == []
