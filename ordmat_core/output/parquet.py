"""A front as a Parquet file: one column for each sum and count, and the record as metadata."""

import json
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from ordmat_core.arrays import Array, ints
from ordmat_core.errors import InputError, require
from ordmat_core.front.front import Front, flat_columns, in_units
from ordmat_core.output.record import BasisLabels, record_of, witness_field
from ordmat_core.problem.measures import Measure, Tally, Total, Values
from ordmat_core.problem.numbers import FLOAT_LIMIT

METADATA_KEY = b"ordmat"
#: Marks the columns that are ours, should an objective have the same name.
OWN = "ordmat:"


def arrow_table(measures: Sequence[Measure], values: Values, largest: int | None = None) -> Any:
    """Where a float cannot hold a decimal total, its integer is kept in a column of its own.

    `largest` bounds the totals, so that the parts of one front have the same columns.
    """
    columns = flat_columns(measures, {m.name: in_units(m, values[m.name]) for m in measures})
    for measure in measures:
        if isinstance(measure, Total) and measure.decimals:
            exact = values[measure.name]
            if (largest or np.abs(exact).max(initial=0)) >= FLOAT_LIMIT or measure.decimals > 22:
                columns[f"{OWN}exact:{measure.name}"] = exact
    return require("pyarrow", "parquet").table(columns)


def write_parquet(front: Front, file: BinaryIO, bases: bool) -> None:
    arrow, table = require("pyarrow", "parquet"), arrow_table(front._measures, front._exact)
    if witness := witness_field(front, bases):
        name, rows = witness
        offsets = np.arange(len(rows) + 1) * rows.shape[1]
        table = table.append_column(
            OWN + name, arrow.LargeListArray.from_arrays(offsets, rows.ravel())
        )
    if bases:
        labels = arrow.array(list(map(BasisLabels(front), range(len(front)))))
        table = table.append_column(OWN * ("basis" in table.column_names) + "basis", labels)
    write(table.replace_schema_metadata({METADATA_KEY: json.dumps(record_of(front))}), file)


def write(table: Any, file: Any) -> None:
    require("pyarrow.parquet", "parquet").write_table(table, file, use_dictionary=False)


def read(path: Any) -> Any:
    arrow = require("pyarrow", "parquet")
    try:
        return require("pyarrow.parquet", "parquet").ParquetFile(path).read()
    except arrow.ArrowException as error:
        raise InputError(f"it cannot be read as Parquet: {error}") from None


def values_in(table: Any, measures: Sequence[Measure]) -> Values:
    def column(name: str) -> Array:
        array: Array = table[name].to_numpy()
        return array

    values: Values = {}
    for measure in measures:
        if isinstance(measure, Tally):
            values[measure.name] = np.column_stack([column(label) for label in measure.labels])
        elif (exact := f"{OWN}exact:{measure.name}") in table.column_names or not measure.decimals:
            values[measure.name] = column(exact if measure.decimals else measure.name)
        else:
            values[measure.name] = ints(np.rint(column(measure.name) * 10.0**measure.decimals))
    return values


def lists_in(table: Any) -> dict[str, list[list[Any]]]:
    """The columns that hold a list for each point, by the name that they have in JSON."""
    nested = [field.name for field in table.schema if hasattr(field.type, "value_type")]
    return {name.removeprefix(OWN): table[name].to_pylist() for name in nested}
