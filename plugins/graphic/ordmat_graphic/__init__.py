"""Spanning trees and forests."""

from ordmat_core import InputError, MatroidType, Option, Table, hookimpl
from ordmat_graphic.matroid import GraphicMatroid

__all__ = ["GraphicMatroid"]


def _from_table(
    table: Table, source: str | None, target: str | None, snap: float | None = None
) -> GraphicMatroid:
    ends = table.end_points(source, target, snap=snap)
    if ends is None:
        advice = table.advice or f"; give --source and --target, from: {', '.join(table)}"
        raise InputError(f"{table.name}: cannot tell which columns hold the end points{advice}")
    return GraphicMatroid(zip(*map(table.labels, ends), strict=True))


def _metres(text: str) -> float:
    try:
        return float(text.strip().removesuffix("m"))
    except ValueError:
        raise ValueError("it must be a distance in metres, such as 0.5") from None


@hookimpl
def ordmat_matroid_types() -> list[MatroidType]:
    options = [
        Option(
            "source",
            "One end of each edge. [default: source, from or u]",
            required=False,
            metavar="COL",
        ),
        Option(
            "target", "The other end. [default: target, to or v]", required=False, metavar="COL"
        ),
        Option(
            "snap",
            "For lines: join ends that lie within so many metres.",
            _metres,
            required=False,
            metavar="DISTANCE",
        ),
    ]
    summary = "Spanning trees of a graph with one edge to a row."
    return [
        MatroidType(
            "graphic",
            summary,
            _from_table,
            options,
            matroid_class=GraphicMatroid,
            specimen=lambda: GraphicMatroid([(0, 1)]),
        )
    ]
