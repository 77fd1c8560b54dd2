"""Items that must each be matched to a slot."""

import re

from ordmat_core import MatroidType, Option, Table, hookimpl
from ordmat_transversal.matroid import TransversalMatroid

__all__ = ["TransversalMatroid"]


def _from_table(table: Table, slots: str) -> TransversalMatroid:
    return TransversalMatroid(map(_slots_in, table[slots]))


def _slots_in(cell: object) -> list[str]:
    parts = cell if isinstance(cell, list) else re.split("[|;,]", "" if cell is None else str(cell))
    return [name for part in parts if (name := str(part).strip())]


@hookimpl
def ordmat_matroid_types() -> list[MatroidType]:
    options = [Option("slots", "The column that lists each item's slots, as a|b|c.", metavar="COL")]
    summary = "As many rows as can each have a slot of their own."
    return [
        MatroidType(
            "transversal",
            summary,
            _from_table,
            options,
            matroid_class=TransversalMatroid,
            specimen=lambda: TransversalMatroid([[0]]),
            example="--slots days",
        )
    ]
