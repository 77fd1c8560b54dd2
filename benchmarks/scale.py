"""Large random graphs, beside scipy's minimum spanning tree and beside ordmat itself."""

import resource
import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from benchmarks.common import faster, graph, graphic, objectives, row, slower, solve_graph, timed
from ordmat_core import solve


def one_tree(columns):
    nodes = max(columns["source"].max(), columns["target"].max()) + 1
    ends = columns["source"].astype(np.int32), columns["target"].astype(np.int32)
    matrix = csr_array((columns["cost"] * 1.0, ends), (nodes, nodes))
    seconds, tree = timed(lambda: minimum_spanning_tree(matrix))
    return seconds, tree.sum()


def whole_front(columns, **options):
    """The best time, the number of points, and the costs' first value and sum."""

    def work():
        costs = solve_graph(columns, **options).values["cost"]
        return len(costs), costs[0], costs.sum()

    seconds, result = timed(work, least=3)
    return seconds, *result


def per_point(nodes, at_least):
    columns = graph(nodes)
    seconds, count, cheapest, total = whole_front(columns, workers=2)
    tree, cost = one_tree(columns)
    assert cheapest == cost
    faster(f"n = {nodes:,}: each of {count:,} points", seconds / count, "one scipy tree", tree, at_least)
    return seconds, count, total


def largest():
    small, few, _ = per_point(1_000, 100)
    seconds, count, total = per_point(10_000, 3_000)
    slower("n = 10,000: each point", seconds / count, "n = 1,000", small / few, 1.5)
    columns = graph(10_000)
    alone, *same = whole_front(columns, workers=1)
    assert (same[0], same[2]) == (count, total)
    faster("n = 10,000: two threads", seconds, "one thread", alone, 1.7)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    row("n = 10,000: the process's peak memory", f"{peak / 1e6:,.0f} MB", "bytes a point", peak / count, at_most=100)
    for order in ("lexmin", "lexmax"):
        part, kept, *_ = whole_front(columns, order=order, workers=2)
        faster(f"n = 10,000, `{order}`: {kept:,} points", part, "`ordinal`", seconds, 5)


def ties():
    columns = graph(3_000)
    distinct = np.random.default_rng(0).permutation(len(columns["cost"])) + 1
    plain, count, *_ = whole_front(columns | {"cost": distinct})
    tied, fewer, *_ = whole_front(columns | {"cost": columns["cost"] % 5 + 1})
    slower("n = 3,000, five cost values: each point", tied / fewer, "distinct costs", plain / count, 3)


def cheapest():
    columns, bounds = graph(200_000), {"grade": {2: 80_000, 3: 30_000}}
    seconds, front = timed(lambda: solve_graph(columns, at_most=bounds, cheapest=True))
    tree, cost = one_tree(columns)
    assert front[0].values["grade"][1:] == (50_000, 30_000)
    assert front[0].values["cost"] > cost
    slower("1,000,000 edges: `--cheapest` under two bounds", seconds, "one scipy tree", tree, 30)


def exhaustive_swaps():
    before = None
    for edges in (5_000, 50_000, 500_000):
        columns = graph(edges // 5, categories=2)
        problem = graphic(columns), objectives(columns)
        seconds, front = timed(lambda problem=problem: solve(*problem, "esa"))
        assert np.array_equal(front.values["cost"], solve(*problem, "walk").values["cost"])
        if before:
            slower(f"`esa`, {edges:,} edges", seconds, f"{edges // 10:,} edges", before, 15)
        before = seconds


def main(data):
    largest()
    ties()
    cheapest()
    exhaustive_swaps()
