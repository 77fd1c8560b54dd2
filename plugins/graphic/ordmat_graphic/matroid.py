"""Edges of a graph, independent when they close no cycle."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ordmat_core import InputError, Kernel
from ordmat_graphic import kernel


class GraphicMatroid:
    """Element i is the edge `edges[i]`, a pair of node labels. Bases are spanning forests.

    Loops and parallel edges are welcome, and directions are ignored.
    """

    def __init__(self, edges: Iterable[Sequence[Hashable]]) -> None:
        self._data = _encoded(edges)
        self._isolated = 0
        self._graph: Any = None
        self._edges: list[tuple[Hashable, ...]] = []
        self._directed = False
        #: The columns that objectives without values are read from.
        self.attributes: Mapping[str, list[Any]] | None = None

    @classmethod
    def from_networkx(cls, graph: Any) -> "GraphicMatroid":
        """The edges in the order of `graph.edges`, with their attributes as columns."""
        edges = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges)
        matroid = cls([edge[:2] for edge in edges])
        matroid._graph, matroid._edges, matroid._directed = graph, edges, graph.is_directed()
        matroid._isolated = len(graph) - int(matroid._data[0])
        matroid.attributes = _EdgeAttributes(edges, [graph.edges[edge] for edge in edges])
        return matroid

    def subgraph(self, basis: Iterable[int]) -> Any:
        """A copy of the networkx graph with all its nodes, and only these edges."""
        if self._graph is None:
            raise InputError("subgraph needs a matroid that was made by from_networkx")
        chosen = self._graph.__class__()
        chosen.graph.update(self._graph.graph)
        chosen.add_nodes_from(self._graph.nodes(data=True))
        edges = [self._edges[element] for element in basis]
        chosen.add_edges_from((*edge, dict(self._graph.edges[edge])) for edge in edges)
        return chosen

    @property
    def size(self) -> int:
        return len(self._data) // 2

    def describe(self, rank: int) -> list[str]:
        components = int(self._data[0]) + self._isolated - rank
        forest = f"the graph has {components:,} components, so each basis is a spanning forest"
        return [forest] * (components > 1) + ["directions are ignored"] * self._directed

    def is_independent(self, elements: Sequence[int]) -> bool:
        return len(self.greedy(elements)) == len(elements)

    def greedy(self, order: Sequence[int]) -> list[int]:
        leader, ends, taken = list(range(self._data[0])), self._ends, []
        for edge in order:
            a, b = ends[edge]
            while leader[a] != a:
                leader[a] = a = leader[leader[a]]
            while leader[b] != b:
                leader[b] = b = leader[leader[b]]
            if a != b:
                leader[a] = b
                taken.append(edge)
        return taken

    def circuits(self, independent: Sequence[int]) -> Callable[[int], list[int] | None]:
        ends = self._ends
        root, depth, parent, edge_up = _rooted_forest(int(self._data[0]), ends, independent)

        def path_between_ends(edge: int) -> list[int] | None:
            a, b = ends[edge]
            if root[a] != root[b]:
                return None
            path = []
            while a != b:
                if depth[a] < depth[b]:
                    a, b = b, a
                path.append(edge_up[a])
                a = parent[a]
            return path

        return path_between_ends

    def kernel(self) -> Kernel:
        return Kernel(self._data, kernel.greedy, kernel.minor, kernel.best_swaps)

    @cached_property
    def _ends(self) -> list[list[int]]:
        ends: list[list[int]] = self._data[1:].reshape(-1, 2).tolist()
        return ends


def _encoded(edges: Any) -> kernel.Ints:
    """The number of nodes, then each edge's ends as numbers from 0."""
    if hasattr(edges, "is_multigraph"):
        raise InputError("for a networkx graph, use GraphicMatroid.from_networkx(graph)")
    if hasattr(edges, "itertuples"):
        edges = edges.itertuples(index=False)
    if isinstance(edges, np.ndarray) and edges.dtype.kind in "iu" and edges.shape[1:] == (2,):
        labels, numbers = np.unique(edges.ravel(), return_inverse=True)
        return np.concatenate([[len(labels)], numbers], dtype=np.int64)
    number: dict[Hashable, int] = {}
    ends: list[int] = []
    for position, edge in enumerate(edges):
        try:
            a, b = edge
            ends += (number.setdefault(a, len(number)), number.setdefault(b, len(number)))
        except (TypeError, ValueError):
            raise InputError(f"edge {position} is {edge!r}, not a pair of node labels") from None
        if a != a or b != b:
            raise InputError(f"edge {position} is {edge!r}, which lacks a node")
    return np.array([len(number), *ends], dtype=np.int64)


def _rooted_forest(
    nodes: int, ends: list[list[int]], edges: Sequence[int]
) -> tuple[list[int], list[int], list[int], list[int]]:
    """Each node's root, depth, parent, and edge to the parent."""
    around: list[list[tuple[int, int]]] = [[] for _ in range(nodes)]
    for edge in edges:
        a, b = ends[edge]
        around[a].append((b, edge))
        around[b].append((a, edge))
    root, depth, parent, edge_up = [-1] * nodes, [0] * nodes, [0] * nodes, [0] * nodes
    for start in range(nodes):
        if root[start] < 0:
            root[start], reached = start, [start]
            for node in reached:
                for other, edge in around[node]:
                    if root[other] < 0:
                        root[other], depth[other] = start, depth[node] + 1
                        parent[other], edge_up[other] = node, edge
                        reached.append(other)
    return root, depth, parent, edge_up


class _EdgeAttributes(Mapping[str, list[Any]]):
    """Edge attributes as columns. One that an edge lacks is an error, never a default."""

    def __init__(self, edges: list[tuple[Hashable, ...]], rows: list[Mapping[str, Any]]) -> None:
        self._edges, self._rows = edges, rows

    def __getitem__(self, name: str) -> list[Any]:
        if self._rows and not any(name in row for row in self._rows):
            raise KeyError(name)
        return [row.get(name) for row in self._rows]

    def __iter__(self) -> Iterator[str]:
        return iter({name: None for row in self._rows for name in row})

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def place(self, element: int, name: str) -> str:
        return f"edge {self._edges[element]!r}, attribute {name!r}"
