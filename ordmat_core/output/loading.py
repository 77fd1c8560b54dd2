"""`load`: from a saved result back to a front."""

import json
import os
from decimal import Decimal
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from ordmat_core.arrays import ints
from ordmat_core.errors import FilePath, InputError, shown
from ordmat_core.files.reading import PARQUET
from ordmat_core.front.front import Bases, Front
from ordmat_core.front.origin import Origin, RebuildFromInput
from ordmat_core.output import parquet
from ordmat_core.output.parts import MANIFEST
from ordmat_core.output.record import FORMAT, Record, measure_of
from ordmat_core.problem.measures import Measure, Tally, Values, front_order, take
from ordmat_core.registry.registry import Registry

Lists = dict[str, list[list[Any]]]
Contents = tuple[Record, tuple[Measure, ...], Values, Lists]

NOT_A_RESULT = "it is not a whole result; `ordmat solve --output` writes one as .json or .parquet"


def load(
    path: FilePath, *, input: FilePath | None = None, registry: Registry | None = None
) -> Front:
    """Open a .json or .parquet result, or a folder of parts.

    Bases are rebuilt from the input file when first asked for; `input` says where it has moved to.
    """
    try:
        record, measures, values, lists = _contents(Path(path))
        origin = Origin.from_record(record["input"], registry) if "input" in record else None
        if origin:
            origin.file = (
                _input_file(origin.file, Path(path)) if input is None else os.fspath(input)
            )
        return Front(
            measures,
            values,
            _bases(measures, values, lists, record["rank"], origin),
            record["rank"],
            record["algorithm"],
            record["stats"],
            None if record["complete"] else record.get("reason") or "the file gives no reason",
            tuple(record.get("notes", ())),
            record.get("question", {}),
            origin,
        )
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot read it: {error.strerror or error}"
        ) from None
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
        raise InputError(f"{path}: {NOT_A_RESULT}") from None


def _contents(path: Path) -> Contents:
    if path.is_dir():
        return _from_parts(path)
    content = path.read_bytes()
    return _from_parquet(path) if content.startswith(PARQUET) else _from_json(content)


def _measures(record: Record) -> tuple[Measure, ...]:
    if record["format"] != FORMAT:
        raise InputError(
            f"it has format {shown(record['format'])}, and this ordmat reads {FORMAT}; upgrade it"
        )
    return tuple(map(measure_of, record["objectives"]))


def _from_json(content: bytes) -> Contents:
    record = json.loads(content, parse_float=Decimal)
    points = record.pop("points")
    record = json.loads(json.dumps(record, default=float))  # Only totals need every digit.
    measures: list[Measure] = []
    values: Values = {}
    for measure in _measures(record):
        column = [point["values"][measure.name] for point in points]
        if isinstance(measure, Tally):
            values[measure.name] = np.array(column, np.int32).reshape(
                len(points), len(measure.scale)
            )
        else:
            digits = (-total.as_tuple().exponent for total in column if not isinstance(total, int))
            decimals = max(measure.decimals, max(digits, default=0))
            measure = attrs.evolve(measure, decimals=decimals)
            values[measure.name] = ints([int(total * 10**decimals) for total in column])
        measures.append(measure)
    names = [name for name in ("basis", "rows", "cells") if points and name in points[0]]
    return record, tuple(measures), values, {name: [p[name] for p in points] for name in names}


def _from_parquet(path: Path) -> Contents:
    table = parquet.read(path)
    record = json.loads(table.schema.metadata[parquet.METADATA_KEY])
    measures = _measures(record)
    return record, measures, parquet.values_in(table, measures), parquet.lists_in(table)


def _from_parts(folder: Path) -> Contents:
    record = json.loads((folder / MANIFEST).read_bytes())
    measures = _measures(record)
    parts = [
        parquet.values_in(parquet.read(folder / Path(name).name), measures)
        for name in record["parts"]
    ]
    values = {m.name: np.concatenate([part[m.name] for part in parts]) for m in measures}
    if len(order := front_order(values, measures)) != record["count"]:
        raise InputError(f"its parts hold {len(order):,} of its {record['count']:,} points")
    return record, measures, take(values, order), {}


def _bases(
    measures: tuple[Measure, ...], values: Values, lists: Lists, rank: int, origin: Origin | None
) -> Bases:
    labels = lists.get("basis")
    numbered = labels and not any(isinstance(label, str) for label in labels[0])
    if rows := labels if numbered else lists.get("rows"):
        return Bases(ints(rows).reshape(len(rows), rank) - 1, np.sort, "elements", labels)
    rebuild = RebuildFromInput(origin, measures, rank)
    if "cells" in lists:
        return Bases(ints(lists["cells"]), rebuild, "cells", labels)
    return Bases(
        values[max(measures, key=lambda m: isinstance(m, Tally)).name], rebuild, "counts", labels
    )


def _input_file(recorded: str | None, result: Path) -> str | None:
    """The recorded file, or if that is gone, its namesake beside the result."""
    if recorded is None or os.path.exists(recorded):
        return recorded
    moved = result.parent / recorded.replace("\\", "/").rpartition("/")[2]
    return str(moved) if moved.exists() else recorded
