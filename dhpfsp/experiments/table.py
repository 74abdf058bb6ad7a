"""A table of a report, and its three written forms."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dhpfsp.display import html_table
from dhpfsp.experiments.markup import latex, markdown
from dhpfsp.io.tables.cells import records_csv

#: A LaTeX table cannot run over the page, so a longer one is set in parts.
ROWS_ON_A_PAGE = 40


class Best(str):
    """A cell that is set in bold."""


@dataclass(frozen=True, repr=False)
class Table:
    """The same figures twice: rounded and laid out for people, and in full for programs."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    #: How to read it.
    note: str = ""
    #: The unrounded figures, which ``pandas.DataFrame`` takes as they are.
    records: Sequence[Mapping[str, Any]] = ()

    def csv(self) -> str:
        """Return the `records` as CSV."""
        return records_csv(self.records)

    def markdown(self) -> str:
        """Return the title, the table and the note in Markdown."""
        header, *rows = self._cells(markdown, "**{}**")
        widths = [max(3, *map(len, column)) for column in zip(header, *rows, strict=True)]
        lines = [header, ["-" * width for width in widths], *rows]
        grid = "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)
        return f"**{markdown(self.title)}**\n\n{grid}\n{markdown(self.note)}\n"

    def latex(self) -> str:
        """Return a LaTeX float. It needs the packages booktabs and graphicx."""
        header, *rows = (" & ".join(row) + r" \\" for row in self._cells(latex, r"\textbf{{{}}}"))
        lines = [r"% Needs \usepackage{booktabs,graphicx}."]
        for start in range(0, len(rows), ROWS_ON_A_PAGE):
            lines += [
                r"\begin{table}[htbp]",
                r"\centering\small",
                rf"\caption{{{latex(self.title)}{', continued' if start else ''}. "
                f"{latex(self.note)}}}",
                r"\smallskip",
                r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
                rf"\begin{{tabular}}{{{'l' * len(self.header)}}}",
                r"\toprule",
                header,
                r"\midrule",
                *rows[start : start + ROWS_ON_A_PAGE],
                r"\bottomrule",
                r"\end{tabular}}",
                r"\end{table}",
            ]
        return "\n".join(lines) + "\n"

    def _cells(self, escape: Callable[[str], str], bold: str) -> list[list[str]]:
        return [
            [(bold if isinstance(cell, Best) else "{}").format(escape(cell)) for cell in row]
            for row in (self.header, *self.rows)
        ]

    def _repr_html_(self) -> str:
        return html_table(self.title, self.header, self.rows, self.note)

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(self.header, *self.rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)) for row in (self.header, *self.rows))
        return "\n".join([self.title, *map(str.rstrip, lines)])
