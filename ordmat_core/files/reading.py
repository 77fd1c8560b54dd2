"""`read_table`: one way in for every kind of file, which is told by its content."""

import gzip
import hashlib
import io
import os
import re
import sys
import zlib
from collections.abc import Collection

import attrs

from ordmat_core.errors import FilePath, InputError, require, unknown
from ordmat_core.files.decoding import decode
from ordmat_core.files.delimited import read_delimited
from ordmat_core.files.graphs import read_graphml, read_node_link
from ordmat_core.files.grid import MOST_BYTES, Grid, Reading, check_size
from ordmat_core.files.table import Table
from ordmat_core.files.workbooks import read_workbook

STANDARD_INPUT = "-"
PARQUET, GZIP, WORKBOOKS = b"PAR1", b"\x1f\x8b", (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(
    path: FilePath,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
) -> Table:
    """Read CSV, TSV, a workbook, Parquet, GraphML or node-link JSON; `"-"` is standard input.

    Each option that is left out is worked out from the file.
    """
    return read(path, Reading(encoding, delimiter, decimal, sheet, header_row))


def read(
    path: FilePath,
    reading: Reading,
    expected: Collection[str] = (),
    words: Collection[str] = (),
    digest: str | None = None,
) -> Table:
    """`expected` column names help to find the header and sheet, and other `words` the code page.

    With `digest`, the file must be the one that had it.
    """
    if reading.decimal not in (None, ".", ","):
        raise unknown("decimal mark", reading.decimal, ["'.'", "','"])
    name = "standard input" if path == STANDARD_INPUT else os.fspath(path)
    try:
        content = _content(path)
        found = hashlib.sha256(content).hexdigest()
        if digest not in (None, found):
            raise InputError(
                "it has changed since the solve; solve again, or give the original as --input"
            )
        return Table(name, _grid(content, reading, expected, words), found)
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            f"{name}: cannot read it: {getattr(error, 'strerror', '') or error}"
        ) from None


def _content(path: FilePath) -> bytes:
    if path == STANDARD_INPUT:
        content = sys.stdin.buffer.read(MOST_BYTES + 1)
    else:
        check_size(os.stat(path).st_size)
        with open(path, "rb") as file:
            content = file.read(MOST_BYTES + 1)
    if content.startswith(GZIP):
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MOST_BYTES + 1)
    check_size(len(content))
    return content


def _grid(
    content: bytes, reading: Reading, expected: Collection[str], words: Collection[str]
) -> Grid:
    if content.startswith(WORKBOOKS):
        return read_workbook(content, reading, expected)
    if reading.sheet is not None:
        raise InputError("it is not a workbook, so it has no sheets")
    if content.startswith(PARQUET) and b"\0" in content:
        return _read_parquet(content, reading)
    text, encoding, guessed = decode(content, reading.encoding, [*expected, *words])
    if re.match(r"\s*<(\?xml|!|graphml)", text):
        # Only a code page needs the XML declaration; other text may have been saved anew.
        return read_graphml(
            content if guessed and "encoding=" in text[:99] else text.lstrip(), reading
        )
    reading = attrs.evolve(reading, encoding=encoding)
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text):
        grid = read_node_link(text, reading)
    else:
        grid = read_delimited(text, reading, expected)
    note = f"the file is not Unicode, and is read as {encoding}; --encoding chooses another"
    return attrs.evolve(grid, notes=(note, *grid.notes)) if guessed else grid


def _read_parquet(content: bytes, reading: Reading) -> Grid:
    arrow, parquet = require("pyarrow", "parquet"), require("pyarrow.parquet", "parquet")
    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        check_size(4 * file.metadata.num_rows * file.metadata.num_columns)
        table = file.read()
    except arrow.ArrowException as error:
        raise InputError(f"it cannot be read as Parquet: {error}") from None
    # A float32 means its shortest spelling, which a cast to text keeps.
    columns = [
        (column.cast("string").cast("float64") if column.type == "float32" else column).to_pylist()
        for column in table.columns
    ]
    return Grid(table.column_names, columns, range(1, table.num_rows + 1), reading)
