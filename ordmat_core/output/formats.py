"""A front as JSON or CSV, and the choice among all formats."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from ordmat_core.arrays import Array
from ordmat_core.errors import FilePath, InputError
from ordmat_core.front.front import Front, flat_columns
from ordmat_core.output.parquet import write_parquet
from ordmat_core.output.record import BasisLabels, record_of, witness_field
from ordmat_core.output.replacing import replacing
from ordmat_core.output.terminal import write_table
from ordmat_core.output.text import Numbers, csv_lines, lines_of
from ordmat_core.problem.measures import Total

Pieces = list[str | Numbers]


def write_json(front: Front, file: BinaryIO, bases: bool) -> None:
    pieces: Pieces = []
    for measure in front._measures:
        column = front._exact[measure.name]
        pieces += [", " if pieces else ',\n{"values": {', f"{json.dumps(measure.name)}: "]
        pieces += (
            [Numbers(column, measure.decimals)] if isinstance(measure, Total) else _list(column)
        )
    pieces.append("}")
    if witness := witness_field(front, bases):
        pieces += [f', "{witness[0]}": ', *_list(witness[1])]
    labels = BasisLabels(front) if bases else None
    file.write(json.dumps(record_of(front))[:-1].encode() + b', "points": [')
    if labels:
        ends = (f', "basis": {json.dumps(labels(index))}}}'.encode() for index in range(len(front)))
        chunks = _with_endings(pieces, len(front), ends)
    else:
        chunks = lines_of([*pieces, "}"], len(front))
    file.write(next(chunks, b",")[1:])
    file.writelines(chunks)
    file.write(b"\n]}\n")


def write_csv(front: Front, file: BinaryIO, bases: bool) -> None:
    columns = flat_columns(front._measures, front._exact)
    decimals = {m.name: m.decimals for m in front._measures if isinstance(m, Total)}
    pieces: Pieces = []
    for name, column in columns.items():
        pieces += ["," * bool(pieces), Numbers(column, decimals.get(name, 0))]
    # A CSV file has no other place to say that it is partial.
    pieces.append("" if front.complete else ",false")
    file.write(csv_lines([[*columns, *["complete"] * (not front.complete), *["basis"] * bases]]))
    if bases:
        labels = BasisLabels(front)
        ends = (csv_lines([["", labels.text(index)]]) for index in range(len(front)))
        file.writelines(_with_endings(pieces, len(front), ends))
    else:
        file.writelines(lines_of([*pieces, "\n"], len(front)))


def _list(rows: Array) -> Pieces:
    return ["[", *[piece for column in rows.T for piece in (", ", Numbers(column))][1:], "]"]


def _with_endings(pieces: Pieces, count: int, endings: Iterator[bytes]) -> Iterator[bytes]:
    for chunk in lines_of([*pieces, "\1"], count):
        for line in chunk.split(b"\1")[:-1]:
            yield line + next(endings)


WRITERS: dict[str, Callable[[Front, BinaryIO, bool], None]] = {
    "table": write_table,
    "json": write_json,
    "csv": write_csv,
    "parquet": write_parquet,
}
SUFFIXES = {".json": "json", ".csv": "csv", ".parquet": "parquet"}


def format_of(path: FilePath, otherwise: str = "") -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: to tell its format, {otherwise}end it in {', '.join(SUFFIXES)}")
    return SUFFIXES[suffix]


def save(front: Front, path: FilePath, *, bases: bool) -> None:
    write = WRITERS[format_of(path)]
    with replacing(path) as file:
        write(front, file, bases)
