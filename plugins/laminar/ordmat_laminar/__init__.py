"""Selections under nested quotas."""

from ordmat_core import InputError, MatroidType, Option, Table, hookimpl
from ordmat_laminar.matroid import LaminarMatroid

__all__ = ["LaminarMatroid"]


def _from_table(table: Table, quota: tuple[str, ...], rank: int | None) -> LaminarMatroid:
    """Levels run from the outermost in; a label names one group within each outer group."""
    quotas: dict[str, tuple[list[int], tuple[int, int]]] = {}
    paths: list[tuple[str, ...]] = [()] * table.size
    for level in quota:
        # A column's name may hold an equals sign.
        cuts = [k for k, letter in enumerate(level) if letter == "="] or [len(level)]
        cut = next((k for k in cuts if level[:k] in table), cuts[0])
        column, capacity = level[:cut], level[cut + 1 :]
        if not capacity:
            raise InputError(f"--quota needs COL=N or COL=a=1,b=2, not {level!r}")
        ranges, labels = table.range_per_label(column, capacity, "--quota"), table.labels(column)
        paths = [(*path, label) for path, label in zip(paths, labels, strict=True)]
        # A lower quota on a label that no row has is an empty group, which cannot meet it.
        absent = {label for label, (least, _) in ranges.items() if least}.difference(labels)
        groups: dict[tuple[str, ...], list[int]] = {(label,): [] for label in sorted(absent)}
        for element, path in enumerate(paths):
            groups.setdefault(path, []).append(element)
        for path, members in groups.items():
            quotas[f"{column} {' / '.join(map(repr, path))}"] = members, ranges[path[-1]]
    if rank is not None and not any(least for _, (least, _) in quotas.values()):
        quotas["--rank"], rank = (list(range(table.size)), (0, rank)), None
    return LaminarMatroid(table.size, quotas, rank=rank)


@hookimpl
def ordmat_matroid_types() -> list[MatroidType]:
    level = "How many to choose from each group of a column; repeat it, outermost level first."
    options = [
        Option("quota", level, metavar="COL=N|COL=a=1,b=2..3,*=4", repeatable=True),
        Option(
            "rank",
            "The most to choose in all; with lower quotas, exactly.",
            int,
            required=False,
            metavar="R",
        ),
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
