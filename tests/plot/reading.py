"""Reading a picture back."""

import io
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np

AWKWARD = ["$x$", "50%", "<b>", r"$\frac$", "_a & b", r"\$1"]


def words(ax):
    """Draw the figure, and list the lines of text that it shows."""
    svg = io.BytesIO()
    with mpl.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(svg, format="svg")
    return [text.text for text in ElementTree.fromstring(svg.getvalue()).iterfind(".//{*}text")]


def layer(ax, name):
    (found,) = (each for each in ax.collections if each.get_gid() == name)
    return found


def spans(ax, name):
    """List (row's name, from, to) for each shape of a layer that lies within one row."""
    rows, names = ax.get_yticks(), [label.get_text() for label in ax.get_yticklabels()]
    boxes = [path.get_extents() for path in layer(ax, name).get_paths()]
    return [
        (names[np.abs(rows - box.intervaly.mean()).argmin()], box.x0, box.x1)
        for box in boxes
        if box.height < 0.9
    ]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]
