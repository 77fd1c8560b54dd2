"""OR-Tools' minimum-cost flow for each count vector that earlier answers have not settled."""

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from benchmarks.boxes import sweep
from benchmarks.common import faster, objectives, points, timed
from ordmat_core import random_partition, solve
from ordmat_partition import PartitionMatroid

BEST, MIDDLE, WORST = 3, 4, 5


def flow_front(columns, capacities):
    """Blocks supply units, items carry them to their category, and those drain toward the best."""
    rank, size, grade = sum(capacities.values()), len(columns["cost"]), columns["grade"]
    totals = np.array([columns["cost"], grade >= 2, grade >= 3])
    flow = SimpleMinCostFlow()
    items = flow.add_arcs_with_capacity_and_unit_cost(
        columns["block"], grade - 1 + BEST, np.ones(size, int), [2 * size, 1, 1] @ totals
    )
    drains = [flow.add_arc_with_capacity_and_unit_cost(k, k - 1, rank, 0) for k in (MIDDLE, WORST)]
    flow.set_nodes_supplies([*capacities, BEST], [*capacities.values(), -rank])

    def cheapest(*bounds):
        flow.set_arc_capacities(drains, bounds)
        return tuple((totals @ flow.flows(items)).tolist()) if flow.solve() == flow.OPTIMAL else None

    return sweep(cheapest, rank)


def main(data):
    columns, capacities = random_partition(400, seed=1)
    ours, front = timed(lambda: solve(PartitionMatroid(columns["block"], capacities), objectives(columns)))
    theirs, found = timed(lambda: flow_front(columns, capacities))
    assert found == points(front)
    work = f"Partition, n = 400, K = 3: {len(front):,} points"
    faster(work, ours, "OR-Tools `SimpleMinCostFlow`", theirs, 100)
