"""Remake "Does the paper reproduce?": python docs/studies/_remake [RESULTS]

Given the folder that `make reproduce` fills, it first remakes the stored summary and the figures.
It then writes each generated block of the page from the summary.
"""

import re
import sys
from pathlib import Path

from blocks import all_blocks
from summarise import summarise

from dhpfsp.io.atomic import write_atomically
from dhpfsp.io.json_files.document import read_json, write_json

HERE = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
FIGURES = {
    "taguchi": ["main-effects"],
    "defined-rivals": ["critical-difference"],
    "comparison": ["fronts"],
}


def page() -> str:
    """Return the page with each block as the stored summary gives it."""
    blocks = all_blocks(read_json(HERE / "summary.json"), read_json(HERE / "published.json"))
    text = (HERE / "reproduce.md").read_text("utf-8")
    return BLOCK.sub(lambda block: f"{block[1]}\n{blocks[block[2]]}\n{block[3]}", text)


def take_in(results: Path) -> None:
    """Store the summary of the studies in `results`, and the figures that the page shows."""
    write_json(HERE / "summary.json", summarise(results))
    for study, names in FIGURES.items():
        for name in names:
            figure = results / study / "report" / "figures" / f"{name}.png"
            write_atomically(HERE / "figures" / figure.name, figure.read_bytes())


if __name__ == "__main__":
    try:
        if sys.argv[1:]:
            take_in(Path(sys.argv[1]))
        write_atomically(HERE / "reproduce.md", page())
    except (ValueError, OSError) as error:
        sys.exit(f"cannot remake the page: {error}")
