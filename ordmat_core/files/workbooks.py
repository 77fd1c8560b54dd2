"""Excel and OpenDocument workbooks."""

import io
import zipfile
from collections.abc import Collection
from typing import Any

import attrs

from ordmat_core.errors import InputError, require, unknown
from ordmat_core.files.grid import (
    Grid,
    Reading,
    check_size,
    find_header,
    grid_of,
    is_filled,
    loose,
    names_in,
)

Rows = dict[int, list[Any]]


def read_workbook(content: bytes, reading: Reading, expected: Collection[str]) -> Grid:
    calamine = require("python_calamine", "excel")
    try:
        if zipfile.is_zipfile(stream := io.BytesIO(content)):
            check_size(sum(member.file_size for member in zipfile.ZipFile(stream).infolist()))
        book = calamine.load_workbook(io.BytesIO(content))
        names = (
            book.sheet_names if reading.sheet is None else [_named(reading.sheet, book.sheet_names)]
        )
        sheets = {name: _rows(book.get_sheet_by_name(name)) for name in names}
    except (calamine.CalamineError, zipfile.BadZipFile) as error:
        raise InputError(f"it cannot be read as a workbook: {error}") from None
    name = _only_candidate(sheets, expected)
    rows = sheets[name]
    grid = grid_of(list(rows.values()), list(rows), attrs.evolve(reading, sheet=name), expected)
    note = f"the sheet {name!r} is read; --sheet chooses another"
    return attrs.evolve(grid, notes=(*grid.notes, note)) if len(sheets) > 1 else grid


def _named(sheet: str, names: list[str]) -> str:
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    found = (by_number | {loose(name): name for name in names}).get(loose(sheet))
    if found is None:
        raise unknown("sheet", sheet, names)
    return found


def _rows(sheet: Any) -> Rows:
    """The rows that are not empty, by number. A workbook stores 1 as 1.0."""
    return {
        number: [int(c) if isinstance(c, float) and c.is_integer() else c for c in row]
        for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1)
        if any(map(is_filled, row))
    }


def _only_candidate(sheets: dict[str, Rows], expected: Collection[str]) -> str:
    def fit(name: str) -> int:
        rows = list(sheets[name].values())
        return names_in(rows[find_header(rows, expected)], expected) if rows else -1

    best = max(map(fit, sheets))
    candidates = [name for name in sheets if fit(name) == best]
    if len(candidates) > 1 and best >= 0:
        raise InputError(f"it has several sheets; choose one with --sheet: {', '.join(candidates)}")
    return candidates[0]
