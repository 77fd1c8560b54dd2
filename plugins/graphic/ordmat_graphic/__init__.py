"""Spanning trees and forests."""

from ordmat_core import InputError, MatroidType, Option, Table, hookimpl
from ordmat_graphic.matroid import GraphicMatroid

__all__ = ["GraphicMatroid"]


def _from_table(table: Table, source: str | None, target: str | None) -> GraphicMatroid:
    ends = table.end_points(source, target)
    if ends is None:
        raise InputError(
            f"{table.name}: cannot tell which columns hold the end points; "
            f"give --source and --target, from: {', '.join(table)}"
        )
    return GraphicMatroid(zip(*map(table.labels, ends), strict=True))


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
