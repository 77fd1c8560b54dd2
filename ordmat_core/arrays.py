"""Array types, and sorting of integer rows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Array = NDArray[Any]


def ints(values: Any) -> Ints:
    """A fresh, contiguous int64 array: the one layout that compiled code accepts."""
    return np.array(values, dtype=np.int64, order="C")


def lexical_order(columns: Sequence[Array]) -> Ints:
    """The positions that sort rows by their first column, then their second, and so on.

    Equal rows come in no promised order. This is several times faster than `numpy.lexsort`,
    because narrow columns share one word and only ties look beyond the first word.
    """
    if len(columns[0]) < 200:
        return np.lexsort(columns[::-1])
    first, *others = _packed(columns)
    order = np.argsort(first)
    if others:
        same = np.diff(first[order]) == 0
        tied = np.flatnonzero(np.r_[same, False] | np.r_[False, same])
        rows = order[tied]
        order[tied] = rows[np.lexsort([word[rows] for word in (*others[::-1], first)])]
    return order


def _packed(columns: Iterable[Array]) -> Iterator[Ints]:
    word, used = None, 0
    for column in columns:
        low = int(column.min())
        bits = (int(column.max()) - low).bit_length()
        if word is not None and used + bits <= 63:
            word <<= bits
            word += column
            word -= low
            used += bits
        else:
            if word is not None:
                yield word
            word, used = column.astype(np.int64) - (low if bits <= 63 else 0), bits
    if word is not None:
        yield word


def run_starts(rows: Array) -> Flags:
    """Which of these sorted rows differ from the row before."""
    starts = np.ones(len(rows), dtype=np.bool_)
    starts[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return starts


def row_ranks(rows: Array) -> Ints:
    """Each row's place among the distinct rows, in lexicographic order."""
    ranks = np.zeros(len(rows), dtype=np.int64)
    if rows.size:
        order = lexical_order(list(rows.T))
        ranks[order] = np.cumsum(run_starts(rows[order])) - 1
    return ranks
