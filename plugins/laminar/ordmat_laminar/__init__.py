"""Selections under nested quotas."""

from ordmat_core import InputError, MatroidType, Option, Table, hookimpl
from ordmat_laminar.matroid import LaminarMatroid

__all__ = ["LaminarMatroid"]


def _from_table(table: Table, quota: tuple[str, ...], rank: int | None) -> LaminarMatroid:
    """Levels run from the outermost in; a label names one group within each outer group."""
    quotas = [] if rank is None else [(list(range(table.size)), rank)]
    paths: list[tuple[str, ...]] = [()] * table.size
    for level in quota:
        column, _, capacity = level.partition("=")
        if not capacity:
            raise InputError(f"--quota needs COL=N or COL=a=1,b=2, not {level!r}")
        capacities = table.per_label(column, capacity, "--quota")
        paths = [(*path, label) for path, label in zip(paths, table.labels(column), strict=True)]
        groups: dict[tuple[str, ...], list[int]] = {}
        for element, path in enumerate(paths):
            groups.setdefault(path, []).append(element)
        quotas += [(members, capacities[path[-1]]) for path, members in groups.items()]
    return LaminarMatroid(table.size, quotas)


@hookimpl
def ordmat_matroid_types() -> list[MatroidType]:
    level = "How many to choose from each group of a column; repeat it, outermost level first."
    options = [
        Option("quota", level, metavar="COL=N|COL=a=1,b=2", repeatable=True),
        Option("rank", "How many to choose in all.", int, required=False, metavar="R"),
    ]
    summary = "Selections under nested quotas."
    return [
        MatroidType(
            "laminar",
            summary,
            _from_table,
            options,
            matroid_class=LaminarMatroid,
            specimen=lambda: LaminarMatroid(1, []),
            example="--quota region=5 --quota town=2",
        )
    ]
