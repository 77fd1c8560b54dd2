"""An exact non-dominance filter."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ordmat_core import compiling
from ordmat_core.arrays import Array, Flags, Ints, ints, lexical_order, run_starts
from ordmat_core.compiling import allocation_free
from ordmat_core.errors import InputError, shown

# Up to this many points, comparing in numpy beats loading numba.
FEW_POINTS = 1500
LEAF_POINTS = 16
POINTS_PER_CALL = 20_000


def non_dominated(
    points: Any,
    maximize: bool | Sequence[bool] = False,
    *,
    distinct: bool = False,
    check: Callable[[], None] = compiling.no_check,
) -> Flags:
    """Which rows of `points` no other row dominates.

    Columns are minimised, except where `maximize` says so. Equal rows share their fate, unless
    `distinct` keeps only the first. The answer is exact for integers of any size, floats, decimals
    and fractions. `check` is called often, and may raise to stop the filter.

    >>> non_dominated([(1, 5), (2, 2), (3, 2)]).tolist()
    [True, True, False]
    """
    if hasattr(points, "iloc"):  # Columns keep their own types, so no integer becomes a float.
        columns = [column.to_numpy() for _, column in points.items()]
    else:
        table = points if isinstance(points, np.ndarray) else np.array(list(points), dtype=object)
        if not len(table):
            return np.zeros(0, dtype=np.bool_)
        if table.ndim != 2:
            raise InputError("points must be rows of numbers, all of one length")
        columns = list(table.T) or [np.zeros(len(table))]
    if np.ndim(maximize) and np.size(maximize) != len(columns):
        raise InputError(f"maximize has {np.size(maximize)} entries for {len(columns)} columns")
    ranks = np.empty((len(columns), len(columns[0])), dtype=np.int64)
    for k, maximized in enumerate(np.broadcast_to(maximize, len(columns))):
        check()
        ranks[k] = -_ranks(columns[k]) if maximized else _ranks(columns[k])
    return non_dominated_rows(ranks.T, check, distinct)


def _ranks(column: Array) -> Ints:
    """Integers that compare as the column's numbers do."""
    if (
        column.dtype.kind == "i"
        and -(2**61) < column.min(initial=0) <= column.max(initial=0) < 2**61
    ):
        return column.astype(np.int64)
    if column.dtype.kind not in "biu":
        values = column.tolist()
        for row, value in enumerate(values):
            if not hasattr(value, "__float__") or value != value:
                raise InputError(f"point {row} holds {shown(value)}, which is not a number")
        if column.dtype == object and set(map(type, values)) in ({int}, {float}):
            native = np.array(values)
            column = native if native.tolist() == values else column
    return np.unique(column, return_inverse=True)[1]


def non_dominated_rows(
    keys: Array, check: Callable[[], None] = compiling.no_check, distinct: bool = False
) -> Flags:
    """The same for a matrix of integers that is known to be sound, all columns minimised."""
    kept = np.ones(len(keys), dtype=np.bool_)
    if keys.size:
        order = lexical_order(list(keys.T))
        check()
        rows = keys[order]
        check()
        starts = run_starts(rows)
        # Only an earlier row can dominate, and it does if its other columns are no larger.
        uncovered = _uncovered(ints(rows[starts, 1:]), check)
        kept[order] = False if distinct else uncovered[np.cumsum(starts) - 1]
        kept[np.minimum.reduceat(order, np.flatnonzero(starts))] = uncovered
    return kept


def _uncovered(rows: Ints, check: Callable[[], None]) -> Flags:
    """Which rows have no earlier row that is at most as large in every column."""
    kept = np.zeros(len(rows), dtype=np.bool_)
    kept[0] = True
    if rows.shape[1] == 1:
        kept[1:] = rows[1:, 0] < np.minimum.accumulate(rows[:-1, 0])
    elif rows.shape[1] and not compiling.will_compile(_sweep, (len(rows) > FEW_POINTS) * np.inf):
        covers = np.tri(len(rows), k=-1, dtype=np.bool_)
        for column in rows.T:
            covers &= column[:, None] >= column
        kept[:] = ~covers.any(axis=1)
    elif rows.shape[1]:
        tree = _plant(rows, check)
        for start in range(0, len(rows), POINTS_PER_CALL):
            check()
            stop = min(start + POINTS_PER_CALL, len(rows))
            compiling.run(_sweep, tree, rows, start, stop, kept, seconds=np.inf, check=check)
    return kept


class _Tree(NamedTuple):
    """A k-d tree shaped by all the rows, into which only the kept ones are put."""

    nodes: Ints
    leaf_of: Ints
    corner: Ints  # For each node, the least value in each column among its kept rows.
    stored: Ints  # The kept rows, leaf by leaf.


PARENT, FIRST_CHILD, START, STOP = range(4)


def _plant(rows: Ints, check: Callable[[], None]) -> _Tree:
    order, leaf_of = ints(np.arange(len(rows))), np.empty(len(rows), np.int64)
    nodes = np.zeros((2 * len(rows), 4), np.int64)
    nodes[0, STOP] = len(rows)
    node, size = 0, 1
    while node < size:
        check()
        arguments = rows, order, leaf_of, nodes, node, size
        node, size = compiling.run(_split_nodes, *arguments, seconds=np.inf, check=check)
    corner = np.full((size, rows.shape[1]), 2**63 - 1, np.int64)
    return _Tree(nodes, leaf_of, corner, np.empty_like(rows))


def _split_nodes(
    rows: Ints, order: Ints, leaf_of: Ints, nodes: Ints, node: int, size: int
) -> tuple[int, int]:
    """Split for a short while; return the next node to split, and the number of nodes."""
    effort = 10 * POINTS_PER_CALL
    while node < size and effort > 0:
        start, stop = nodes[node, START], nodes[node, STOP]
        effort -= stop - start
        middle = _partition(rows, order, start, stop) if stop - start > LEAF_POINTS else stop
        if middle < stop:
            nodes[node, FIRST_CHILD] = size
            nodes[size, PARENT], nodes[size, START], nodes[size, STOP] = node, start, middle
            size += 1
            nodes[size, PARENT], nodes[size, START], nodes[size, STOP] = node, middle, stop
            size += 1
        else:
            for place in range(start, stop):
                leaf_of[order[place]] = node
            nodes[node, STOP] = start
        node += 1
    return node, size


@allocation_free
def _partition(rows: Ints, order: Ints, start: int, stop: int) -> int:
    """Split at the middle of the widest column; return `stop` if the rows are all equal."""
    widest, width, pivot = 0, -1, 0
    for column in range(rows.shape[1]):
        low = high = rows[order[start], column]
        for place in range(start, stop):
            low, high = min(low, rows[order[place], column]), max(high, rows[order[place], column])
        if high - low > width:
            widest, width, pivot = column, high - low, low + (high - low) // 2
    middle = start
    for place in range(start, stop):
        if rows[order[place], widest] <= pivot:
            order[place], order[middle] = order[middle], order[place]
            middle += 1
    return middle


def _sweep(tree: _Tree, rows: Ints, start: int, stop: int, kept: Flags) -> None:
    nodes, leaf_of, corner, stored = tree
    pending = np.empty(64 * rows.shape[1] + 2, np.int64)
    for row in range(start, stop):
        covered, height, pending[0] = False, 1, 0
        while height and not covered:
            height -= 1
            node = pending[height]
            if not _covers(corner, node, rows, row):
                continue
            child = nodes[node, FIRST_CHILD]
            if child:
                pending[height], pending[height + 1] = child, child + 1
                height += 2
            else:
                for place in range(nodes[node, START], nodes[node, STOP]):
                    covered = covered or _covers(stored, place, rows, row)
        kept[row] = not covered
        if not covered:
            node = leaf_of[row]
            for column in range(rows.shape[1]):
                stored[nodes[node, STOP], column] = rows[row, column]
            nodes[node, STOP] += 1
            _lower_corners(tree, node, rows, row)


@allocation_free
def _lower_corners(tree: _Tree, node: int, rows: Ints, row: int) -> None:
    while not _covers(tree.corner, node, rows, row):
        for column in range(rows.shape[1]):
            tree.corner[node, column] = min(tree.corner[node, column], rows[row, column])
        node = tree.nodes[node, PARENT]


@allocation_free
def _covers(upper: Ints, a: int, lower: Ints, b: int) -> bool:
    covers = True
    for column in range(upper.shape[1]):
        covers &= upper[a, column] <= lower[b, column]
    return covers
