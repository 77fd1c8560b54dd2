"""A front as a table for people to read."""

from collections.abc import Sequence
from typing import BinaryIO

from ordmat_core.front.front import Front
from ordmat_core.output.record import BasisLabels
from ordmat_core.output.text import printable
from ordmat_core.problem.measures import Tally, Total
from ordmat_core.spread import well_spread

MOST_ROWS, SPREAD_ROWS = 60, 15


def summary(front: Front) -> str:
    """One line on what the front is: how large, and whether it is whole."""
    count = f"{len(front):,} point{'s' * (len(front) != 1)}"
    bounds = ", ".join(front._question.get("at_most", ()))
    what = "the cheapest point" if front._question.get("cheapest") and len(front) else count
    state = "complete" if front.complete else f"INCOMPLETE: {front.reason}"
    within = f" with at most {bounds}" if bounds else ""
    return f"{what}{within}; rank {front.rank:,}; algorithm {front.algorithm}; {state}"


def write_table(front: Front, file: BinaryIO, bases: bool) -> None:
    """All points if they are few or a sample, and else a spread of them."""
    shown = list(range(min(len(front), max(MOST_ROWS, front._question.get("sample") or 0))))
    if len(shown) < len(front):
        shown = well_spread(front._measures, front._exact, SPREAD_ROWS).tolist()
    columns = [["", "point", *(str(index + 1) for index in shown)]]
    for measure in front._measures:
        values = front._exact[measure.name][shown]
        if isinstance(measure, Tally):
            for k, category in enumerate(measure.scale.categories):
                columns.append([measure.name * (k == 0), str(category), *map(str, values[:, k])])
        else:
            columns.append(["", measure.name, *_aligned(measure, values.tolist())])
    cells = [[printable(cell) for cell in column] for column in columns]
    widths = [max(map(len, column)) for column in cells]
    lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in zip(*cells, strict=True)]
    if bases:
        endings = ["", "basis", *map(BasisLabels(front).text, shown)]
        lines = [
            f"{line}  {printable(end)}".rstrip() for line, end in zip(lines, endings, strict=True)
        ]
    lines = [line for line in lines if line and shown] + [printable(summary(front))]
    if len(shown) < len(front):
        lines.append(
            f"{len(shown)} are shown; get them all with --output FILE.json, or --format csv or json"
        )
    file.write("".join(f"{line}\n" for line in lines).encode())


def _aligned(measure: Total, totals: Sequence[int]) -> list[str]:
    """Exact totals, padded so that their decimal points line up."""
    parts = [measure.text(total).partition(".") for total in totals]
    width = max((len(point + digits) for _, point, digits in parts), default=0)
    return [whole + (point + digits).ljust(width) for whole, point, digits in parts]
