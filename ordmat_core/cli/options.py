"""The options that every matroid type's `solve` command has."""

from typing import Any

import click

from ordmat_core.output.formats import WRITERS

AT_MOST = "At most N elements in a category or worse, or a budget on a sum."
AT_MOST_METAVAR = "COL:CATEGORY=N|COL=X"
SCALE = "Grades, best first. a|b count alike; a;b separates the chains of a partial order."
ORDERS = "ordinal (default), lexmin or lexmax; pareto (default) or lex between objectives."


def _option(names: str, metavar: str | None, text: str, **settings: Any) -> click.Option:
    if settings.get("multiple"):
        text += " Repeatable."
    return click.Option(
        names.split(), metavar=metavar, help=text, is_flag=metavar is None, **settings
    )


def solve_options() -> list[click.Option]:
    count = {"type": click.IntRange(min=1)}
    return [
        _option("--cost", "COL", "A sum to minimise.", multiple=True),
        _option("--gain", "COL", "A sum to maximise.", multiple=True),
        _option("--ordinal", "COL=best,...,worst", SCALE, multiple=True),
        _option("--order", "NAME|COL=NAME", ORDERS, multiple=True),
        _option(
            "--algorithm",
            "NAME",
            "auto (default), or one that `ordmat plugins` lists.",
            default="auto",
        ),
        _option("--at-most", AT_MOST_METAVAR, AT_MOST, multiple=True),
        _option("--cheapest", None, "Find only the cheapest point within the bounds."),
        _option("--sample", "N", "Find only up to N well-spread points.", **count),
        _option(
            "--format",
            "|".join(WRITERS),
            "By default a table, or as --output ends.",
            type=click.Choice(WRITERS),
        ),
        _option("--output -o", "FILE", "Write the result here, not to standard output."),
        _option("--bases", None, "List each point's rows."),
        _option("--id", "COL", "Name rows by this column, not by their numbers from 1."),
        _option("--parts", "FOLDER", "Stream the points to Parquet files, not into memory."),
        _option("--time-limit", "SECONDS", "Stop after this long.", type=float),
        _option("--max-points", "N", "Stop at this many points.", **count),
        _option("--max-memory", "SIZE", "Stop when points take this much memory. [default: 2GB]"),
        _option("--workers", "N", "Threads to use. [default: one for each core]", **count),
        _option("--dask", "ADDRESS", "Run tiles on the Dask cluster with this scheduler."),
        _option("--sheet", "NAME", "The workbook's sheet, by name or number."),
        _option("--header-row", "N", "The row that names the columns.", **count),
        _option("--delimiter", "CHAR|tab", "What separates cells."),
        _option("--decimal", ".|,", "The decimal mark."),
        _option("--encoding", "NAME", "The text's encoding, such as cp1252."),
    ]
