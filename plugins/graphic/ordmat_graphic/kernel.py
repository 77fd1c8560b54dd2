"""The graphic matroid's kernel. Its data is the number of nodes, then each edge's two ends."""

import numpy as np
from numpy.typing import NDArray

from ordmat_core import allocation_free

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


@allocation_free
def _find(leader: Ints, node: int) -> int:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


@allocation_free
def _join(data: Ints, leader: Ints, edge: int) -> bool:
    """Merge the components of the edge's ends; false if they were one already."""
    a, b = _find(leader, data[2 * edge + 1]), _find(leader, data[2 * edge + 2])
    leader[max(a, b)] = min(a, b)
    return a != b


def greedy(data: Ints, order: Ints, taken: Flags) -> None:
    leader = np.arange(data[0])
    for edge in order:
        taken[edge] = _join(data, leader, edge)


def minor(data: Ints, keep: Ints, contract: Ints) -> Ints:
    leader = np.arange(data[0])
    for edge in contract:
        _join(data, leader, edge)
    number = np.full(data[0], -1, np.int64)
    result = np.empty(2 * len(keep) + 1, np.int64)
    result[0] = 0
    for end in range(2 * len(keep)):
        node = _find(leader, data[2 * keep[end // 2] + 1 + end % 2])
        if number[node] < 0:
            number[node] = result[0]
            result[0] += 1
        result[end + 1] = number[node]
    return result


DEGREE, PARENT, EDGE, PEELED = range(4)


def _rooted(data: Ints, in_basis: Flags) -> Ints:
    """For each node its parent, the edge to it, and a rank that is below its ancestors'.

    Leaves are peeled off one by one. A node holds the XOR of its neighbours and of its edges, so
    once it is a leaf, those are its parent and the edge to it.
    """
    nodes = data[0]
    tree = np.zeros((nodes, 4), np.int64)
    for edge in range(len(in_basis)):
        if in_basis[edge]:
            a, b = data[2 * edge + 1], data[2 * edge + 2]
            tree[a, DEGREE] += 1
            tree[b, DEGREE] += 1
            tree[a, PARENT] ^= b
            tree[b, PARENT] ^= a
            tree[a, EDGE] ^= edge
            tree[b, EDGE] ^= edge
    rank = -nodes  # Roots are never peeled, and keep rank 0.
    for first in range(nodes):
        node = first
        while tree[node, DEGREE] == 1:
            parent = tree[node, PARENT]
            tree[node, DEGREE], tree[node, PEELED] = 0, rank
            tree[parent, DEGREE] -= 1
            tree[parent, PARENT] ^= node
            tree[parent, EDGE] ^= tree[node, EDGE]
            node, rank = parent, rank + 1
    return tree


def best_swaps(data: Ints, in_basis: Flags, candidates: Ints, starts: Ints, best: Ints) -> None:
    """Each candidate claims the unclaimed tree edges on the path between its ends."""
    tree = _rooted(data, in_basis)
    top = np.empty(len(tree), np.int64)  # Leads to the highest node reached by claimed edges.
    for group in range(len(best)):
        for node in range(len(tree)):
            top[node] = node
        for place in range(starts[group], starts[group + 1]):
            edge = candidates[place]
            if in_basis[edge]:
                continue
            a, b = _find(top, data[2 * edge + 1]), _find(top, data[2 * edge + 2])
            while a != b:
                if tree[a, PEELED] > tree[b, PEELED]:
                    a, b = b, a
                best[group, tree[a, EDGE]] = edge
                top[a] = _find(top, tree[a, PARENT])
                a = top[a]
