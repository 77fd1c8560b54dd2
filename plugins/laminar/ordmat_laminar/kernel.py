"""The laminar matroid's kernel: a tree of quotas, children before their parents.

Its data is the number of quotas, then three numbers for each, then each element's innermost quota.
A quota's first `RESERVED` elements have their places booked further up, for its lower limit. Up to
`ROOM` more pass on to its parent, and need a place there too.
"""

import numpy as np
from numpy.typing import NDArray

from ordmat_core import allocation_free

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# Quotas go by where their numbers start in the data. The outermost has the parent 0.
PARENT, RESERVED, ROOM, WIDTH = range(4)


@allocation_free
def _admit(tree: Ints, innermost: int) -> bool:
    """Take one more element into a quota, if there is a place for it."""
    top = innermost
    while top and not tree[top + RESERVED]:
        if not tree[top + ROOM]:
            return False
        top = tree[top + PARENT]
    while innermost != top:
        tree[innermost + ROOM] -= 1
        innermost = tree[innermost + PARENT]
    if top:
        tree[top + RESERVED] -= 1
    return True


def greedy(data: Ints, order: Ints, taken: Flags) -> None:
    first = 1 + WIDTH * data[0]
    tree = data[:first].copy()
    for element in order:
        taken[element] = _admit(tree, data[first + element])


def minor(data: Ints, keep: Ints, contract: Ints) -> Ints:
    first = 1 + WIDTH * data[0]
    tree, moved, end = data[:first].copy(), np.zeros(first, np.int64), 1
    for element in contract:
        _admit(tree, data[first + element])
    for element in keep:
        moved[data[first + element]] = 1
    for quota in range(1, first, WIDTH):
        if moved[quota]:
            moved[quota], moved[tree[quota + PARENT]], end = end, 1, end + WIDTH
    result = np.empty(end + len(keep), np.int64)
    result[0], moved[0] = end // WIDTH, 0
    for quota in range(1, first, WIDTH):
        if moved[quota]:
            result[moved[quota] + PARENT] = moved[tree[quota + PARENT]]
            result[moved[quota] + RESERVED] = tree[quota + RESERVED]
            result[moved[quota] + ROOM] = tree[quota + ROOM]
    for place in range(len(keep)):
        result[end + place] = moved[data[first + keep[place]]]
    return result


def best_swaps(data: Ints, in_basis: Flags, candidates: Ints, starts: Ints, best: Ints) -> None:
    """A candidate rises until a quota is full, and a member until it is in a reserved place.

    They can swap if their ways meet.
    """
    first, nobody = 1 + WIDTH * data[0], len(candidates)
    tree, earliest = data[:first].copy(), np.empty(first, np.int64)
    for element in range(len(in_basis)):
        if in_basis[element]:
            _admit(tree, data[first + element])
    for group in range(len(best)):
        earliest.fill(nobody)
        for place in range(starts[group + 1] - 1, starts[group] - 1, -1):
            if not in_basis[candidates[place]]:
                earliest[data[first + candidates[place]]] = place
        for quota in range(1, first, WIDTH):
            if tree[quota + ROOM]:
                parent = tree[quota + PARENT]
                earliest[parent] = min(earliest[parent], earliest[quota])
        for quota in range(first - WIDTH, 0, -WIDTH):
            if tree[quota + ROOM] < data[quota + ROOM]:
                earliest[quota] = min(earliest[quota], earliest[tree[quota + PARENT]])
        for element in range(len(in_basis)):
            place = earliest[data[first + element]]
            if in_basis[element] and place < nobody:
                best[group, element] = candidates[place]
