"""CSV, TSV and their dialects."""

import csv
import io
import re
from collections.abc import Collection
from itertools import islice

import attrs

from ordmat_core.errors import InputError, shown
from ordmat_core.files.grid import (
    MOST_BYTES,
    ROWS_TO_SEARCH,
    Grid,
    Reading,
    find_header,
    grid_of,
    names_in,
)

DELIMITERS = "\t;,|"
SPELLED = {"tab": "\t", "\\t": "\t", "space": " "}


def read_delimited(text: str, reading: Reading, expected: Collection[str]) -> Grid:
    if "\0" in text.rstrip("\0"):
        raise InputError(
            "it is not text; ordmat reads CSV, TSV, workbooks, Parquet, GraphML and JSON"
        )
    # Geometry makes cells longer than the module allows by default.
    csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))
    text, delimiter = text.rstrip("\0\x1a"), reading.delimiter
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = SPELLED.get(delimiter or "", delimiter)
    delimiter = delimiter or max(DELIMITERS, key=lambda d: _fit(text[:500_000], d, expected))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"the delimiter must be one character, or 'tab', not {shown(delimiter)}")
    try:
        rows, numbers = _rows(text, delimiter)
    except InputError:
        closing = rf'" +(?={re.escape(delimiter)}|[\r\n]|\Z)'
        rows, numbers = _rows(re.sub(closing, '"', text), delimiter)
    return grid_of(rows, numbers, attrs.evolve(reading, delimiter=delimiter), expected)


def _fit(sample: str, delimiter: str, expected: Collection[str]) -> tuple[int, bool, int]:
    """How well a delimiter explains the file: names found, and rows as wide as the header."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = [row for row in islice(reader, ROWS_TO_SEARCH) if row] or [[]]
    top = find_header(rows, expected)
    width = len(rows[top])
    return names_in(rows[top], expected), width > 1, sum(len(row) == width for row in rows[top:])


def _rows(text: str, delimiter: str) -> tuple[list[list[str]], list[int]]:
    """The rows that are not empty, and the line on which each starts."""
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, numbers, line = [], [], 1
    try:
        for row in reader:
            if "".join(row).strip():
                rows.append(row)
                numbers.append(line)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"row {line} opens a quote that does not close at the end of a cell; "
            'write a quote inside a quoted cell as ""'
        ) from None
    return rows, numbers
