"""The shape of each edge, from WKT or from the coordinates of its ends."""

import re
from typing import Any

import numpy as np

from ordmat_core.arrays import Array
from ordmat_core.errors import InputError, shown
from ordmat_core.files.grid import loose
from ordmat_core.files.numerals import plain
from ordmat_core.files.table import END_POINTS
from ordmat_core.problem.objectives import place_in

Shape = list[Array]

WKT = re.compile(r"\s*(SRID=\d+;)?\s*(MULTI)?LINESTRING", re.IGNORECASE)
ENDS = (*END_POINTS, ("1", "2"), ("start", "end"))
AXES = (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))


def shapes_in(data: Any) -> list[Shape]:
    """For each row, its lines as arrays of (x, y); none where nothing says where it lies."""
    columns = {loose(name): list(column) for name, column in data.items()}
    shapes = _from_wkt(data, columns) or _straight(columns)
    if not any(shapes):
        raise InputError(
            "the input has nothing to draw from: it needs a column of WKT lines, "
            "or the columns source_x, source_y, target_x and target_y"
        )
    if not all(shapes):
        shapes = [
            own or line for own, line in zip(shapes, _straight(columns) or shapes, strict=True)
        ]
        _join_known_ends(shapes, columns)
    return shapes


def _from_wkt(data: Any, columns: dict[str, list[Any]]) -> list[Shape]:
    for name, cells in columns.items():
        texts = [getattr(cell, "wkt", cell) for cell in cells]  # Shapely's objects have `wkt`.
        is_line = [isinstance(text, str) and bool(WKT.match(text)) for text in texts]
        if any(is_line):
            place = place_in(data, name)
            return [_lines(text, place(e)) if is_line[e] else [] for e, text in enumerate(texts)]
    return []


def _lines(text: str, place: str) -> Shape:
    try:
        parts = [
            [p.split()[:2] for p in part.split(",")] for part in re.findall(r"\(([^()]*)\)", text)
        ]
        return [np.array(part, dtype=np.float64).reshape(len(part), 2) for part in parts]
    except ValueError:
        raise InputError(f"{place}: {shown(text)} is not a valid WKT line") from None


def _straight(columns: dict[str, list[Any]]) -> list[Shape]:
    bare = {re.sub(r"[\W_]", "", name): cells for name, cells in columns.items()}
    for ends in ENDS:
        for axes in AXES:
            found = [bare.get(end + axis, bare.get(axis + end)) for end in ends for axis in axes]
            if None not in found:
                places = np.array([[_coordinate(cell) for cell in cells or ()] for cells in found])
                return [
                    [line] if np.isfinite(line).all() else [] for line in places.T.reshape(-1, 2, 2)
                ]
    return []


def _coordinate(cell: object) -> float:
    return float(plain(str(cell), "," if "," in str(cell) else ".") or "nan")


def _join_known_ends(shapes: list[Shape], columns: dict[str, list[Any]]) -> None:
    """OSMnx stores no geometry for a straight street, but its neighbours show its ends."""
    for a, b in END_POINTS:
        if a in columns and b in columns:
            ends, known = list(zip(columns[a], columns[b], strict=True)), {}
            for (source, target), shape in zip(ends, shapes, strict=True):
                if shape:
                    known[source], known[target] = shape[0][0], shape[-1][-1]
            for (source, target), shape in zip(ends, shapes, strict=True):
                if not shape and source in known and target in known:
                    shape.append(np.array([known[source], known[target]]))
