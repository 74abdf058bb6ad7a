"""The HTML of a player. It carries its own style, script and steps, and loads nothing."""

import json
import zlib
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from itertools import accumulate, groupby
from typing import Any

from dhpfsp.players.listing import listing
from dhpfsp.players.pictures.panel import Panel, Shape
from dhpfsp.players.step import Step

_CONTROLS = """<div class="p-controls">
<button type="button" class="p-back">‹ Back</button>
<button type="button" class="p-play">Play</button>
<button type="button" class="p-next">Next ›</button>
<input type="range" min="1" max="{count}" value="1" aria-label="Step" autocomplete="off">
<span class="p-count"></span></div>"""


def player(title: str, legend: str, steps: Sequence[Step]) -> str:
    """Return the HTML of a player. Without scripts, it shows the end of each chapter."""
    heights = [
        max(p.height for p in same) for same in zip(*(s.picture for s in steps), strict=True)
    ]
    chapters = [list(group) for _, group in groupby(steps, lambda step: step.chapter)]
    buttons = "".join(
        f'<button type="button" data-step="{first}">{escape(chapter[0].chapter)}</button>'
        for chapter, first in zip(chapters, accumulate(map(len, chapters), initial=0), strict=False)
    )
    stills = "".join(_still_of(chapter) for chapter in chapters)
    sentences = "".join(map(_as_text, steps))
    key = f'<p class="p-legend">{escape(legend)}</p>'
    longest = max((step.why for step in steps), key=len)
    # The sign < is escaped so that no name can end the script element.
    recording = json.dumps(_recording(steps), separators=(",", ":")).replace("<", "\\u003c")
    body = (
        f'<div class="p-top"><strong>{escape(title)}</strong>'
        f'<span class="p-chapters">{buttons}</span></div>'
        f'<div class="p-stills">{key}{stills}</div>'
        f'<div class="p-live">{_picture(steps[0].picture, heights)}{key}'
        f"{_CONTROLS.format(count=len(steps))}"
        # The longest sentence is there unseen, so that the source below it never jumps.
        f'<div class="p-why"><p aria-live="polite"></p><p aria-hidden="true">{escape(longest)}</p>'
        '</div><div class="p-source"></div><dl class="p-values"></dl></div>'
        f"<details><summary>All {len(steps)} steps as text</summary><ol>{sentences}</ol></details>"
        f'<script type="application/json">{recording}</script>'
    )
    return f"{_frame(title, body, 'p-player')}<script>{_asset('player.js')}</script>"


def still(description: str, panels: Sequence[Panel]) -> str:
    """Return the HTML of a picture in a player's style, with no steps."""
    body = f'{_picture(panels)}<p class="p-legend">{escape(description)}</p>'
    return _frame(description, body, "p-still")


def document(title: str, body: str) -> str:
    """Make a whole web page."""
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta name="color-scheme" content="light dark"><title>{escape(title)}</title>'
        '<body style="font-family: system-ui, sans-serif; max-width: 50em; margin: auto; '
        f'padding: 0 8px">{body}</body></html>'
    )


def _still_of(chapter: Sequence[Step]) -> str:
    """Draw the end of a chapter. Only a short chapter has room for all its sentences."""
    told = chapter if len(chapter) <= 3 else chapter[-1:]
    text = f"{chapter[0].chapter}. {' '.join(step.why for step in told)}"
    return f'{_picture(chapter[-1].picture)}<p class="p-why">{escape(text)}</p>'


def _as_text(step: Step) -> str:
    values = "; ".join(f"{name} = {value}" for name, value in step.values.items())
    return f"<li><span>{escape(step.why)}</span><small>{escape(values)}</small></li>"


def _recording(steps: Sequence[Step]) -> dict[str, Any]:
    """Store each shape once, and for each step only the shapes that come or go in it."""
    functions = list(dict.fromkeys(step.statement.function for step in steps))
    keys: dict[tuple[int, object], int] = {}
    shapes: dict[tuple[int, int, Shape], int] = {}
    shown: set[int] = set()
    recorded = []
    for step in steps:
        before, shown = shown, set()
        for place, panel in enumerate(step.picture):
            for key, shape in panel.shapes.items():
                identity = keys.setdefault((place, key), len(keys))
                shown.add(shapes.setdefault((place, identity, shape), len(shapes)))
        recorded.append(
            {
                "toggled": sorted(before ^ shown),
                "listing": functions.index(step.statement.function),
                "lines": list(step.statement.lines),
                "values": list(step.values.items()),
            }
        )
    return {
        "shapes": [[place, identity, *shape] for place, identity, shape in shapes],
        "listings": [listing(function) for function in functions],
        "steps": recorded,
    }


def _picture(panels: Sequence[Panel], heights: Sequence[float] = ()) -> str:
    """Draw the panels. With `heights`, leave them empty at those heights for the script to fill."""
    parts = []
    for place, panel in enumerate(panels):
        shapes = "".join(
            f'<div class="{look}" style="{style}">{content}</div>'
            for look, style, content in (() if heights else panel.shapes.values())
        )
        height = heights[place] if heights else panel.height
        parts.append(
            f'<div class="p-panel{" p-half" * panel.half}">'
            f'<div class="p-title">{escape(panel.title)}</div><div class="p-canvas" '
            f'style="height:{height:g}px;margin-left:{panel.gutter}px">{shapes}</div></div>'
        )
    # A screen reader gets the sentences. The loose labels of a picture would only confuse it.
    return f'<div class="p-picture" aria-hidden="true">{"".join(parts)}</div>'


def _frame(label: str, body: str, kind: str) -> str:
    # Each frame has its own arrowheads, since a notebook hides the outputs that are out of view.
    tips = {"--head": 7, "--short-head": 14}
    own = f"p{zlib.crc32(body.encode()):x}"
    markers = "".join(
        f'<marker id="{own}{name}" viewBox="0 0 8 8" markerUnits="userSpaceOnUse" markerWidth="9" '
        f'markerHeight="9" refX="{tip}" refY="4" orient="auto"><path d="M0 0 8 4 0 8z"/></marker>'
        for name, tip in tips.items()
    )
    style = ";".join(f"{name}:url(#{own}{name})" for name in tips)
    # The last two classes and the data attribute keep Jupyter's formulas and shortcuts out.
    return (
        f"<style>{_asset('player.css')}{_asset('pictures/shapes.css')}</style>"
        f'<div class="dhpfsp {kind} tex2jax_ignore mathjax_ignore" data-lm-suppress-shortcuts '
        f'role="group" aria-label="{escape(label)}" style="{style}">'
        f'<svg class="p-defs">{markers}</svg>{body}</div>'
    )


def _asset(name: str) -> str:
    return files("dhpfsp.players").joinpath(name).read_text("utf-8")
