"""A front as a table for people to read."""

import html
from collections.abc import Sequence
from typing import BinaryIO

from ordmat_core.arrays import ints
from ordmat_core.output.bases import Labels, in_one_cell
from ordmat_core.output.text import printable
from ordmat_core.problem.measures import Counts, Total
from ordmat_core.problem.spread import well_spread
from ordmat_core.result.result import Result

# A front that fits on a screen is shown whole, and of a longer one a spread.
MOST_ROWS, SPREAD_ROWS = 60, 15


def _columns(result: Result) -> tuple[list[int], list[list[str]]]:
    """All points if they are few or a sample, and else a spread; each column has two headings."""
    shown = list(range(min(len(result), max(MOST_ROWS, result.question.sample or 0))))
    if len(shown) < len(result):
        shown = well_spread(result.measures, result.exact, SPREAD_ROWS).tolist()
    columns = [["", "point", *(str(index + 1) for index in shown)]]
    for measure in result.measures:
        values = result.exact[measure.name][shown]
        if isinstance(measure, Counts):
            for k, category in enumerate(measure.scale.categories):
                columns.append([measure.name * (k == 0), str(category), *map(str, values[:, k])])
        else:
            columns.append(["", measure.name, *_aligned(measure, values.tolist())])
    return shown, [[printable(cell) for cell in column] for column in columns]


def as_html(result: Result) -> str:
    """For a notebook. Points are numbered from 0, as Python indexes them."""
    shown, columns = _columns(result)
    columns[0] = ["", "index", *map(str, shown)]
    rows = [
        "".join(f"<{tag}>{html.escape(cell.strip())}</{tag}>" for cell in row)
        for tag, row in zip(
            ["th"] * 2 + ["td"] * len(shown), zip(*columns, strict=True), strict=True
        )
    ]
    caption = result.summary() + f"; {len(shown)} are shown" * (len(shown) < len(result))
    body = "".join(f"<tr>{row}</tr>" for row in rows[0 if result.ordinals else 1 :])
    # These classes keep a notebook from reading dollar signs as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><table>{body}</table>'
        f"<p>{html.escape(printable(caption))}</p></div>"
    )


def write_table(result: Result, file: BinaryIO, labels: Labels | None) -> None:
    shown, cells = _columns(result)
    widths = [max(map(len, column)) for column in cells]
    lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in zip(*cells, strict=True)]
    if labels:
        endings = ["", "basis", *in_one_cell(labels, ints(shown))]
        lines = [
            f"{line}  {printable(end)}".rstrip() for line, end in zip(lines, endings, strict=True)
        ]
    lines = [line for line in lines if line and shown] + [printable(result.summary())]
    if len(shown) < len(result):
        lines.append(
            f"{len(shown)} are shown; get them all with --output FILE.json, or --format csv or json"
        )
    file.write("".join(f"{line}\n" for line in lines).encode())


def _aligned(measure: Total, totals: Sequence[int]) -> list[str]:
    """Exact totals, padded so that their decimal points line up."""
    parts = [measure.text(total).partition(".") for total in totals]
    width = max((len(point + digits) for _, point, digits in parts), default=0)
    return [whole + (point + digits).ljust(width) for whole, point, digits in parts]
