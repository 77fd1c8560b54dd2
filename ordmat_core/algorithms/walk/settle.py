"""The cheapest basis with given counts, or with at most given tails, without listing a front.

A search over prices comes close to the counts in few greedy runs. Swaps then settle the rest,
and they alone make the answer exact.
"""

from itertools import product
from typing import Any

import numpy as np

from ordmat_core.algorithms.walk.landscape import Landscape
from ordmat_core.algorithms.walk.prices import NO_SWAP, cheapest_swaps
from ordmat_core.arrays import Array, Flags, Ints, ints
from ordmat_core.errors import NotAMatroidError
from ordmat_core.matroids.derived import expect_equal_sizes
from ordmat_core.matroids.engine import Engine
from ordmat_core.matroids.protocols import GreedyKernel, MinorKernel, SwapsKernel
from ordmat_core.problem.problem import Problem

# Counts this near their target are left to swaps.
NEAR = 12
ELEMENTS_PER_CALL = 2_000_000
NO_SLACK = ints([])


class Rebuilder:
    """Finds the basis of a front point from its counts, the same basis on every call."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._landscape: Landscape | None = None
        self._anchors: dict[bytes, Ints] = {}

    def __reduce__(self) -> tuple[type, tuple[Problem]]:
        return type(self), (self._problem,)

    def __call__(self, counts: Array) -> Ints:
        """`counts` are by category if there is one ordinal objective, and by cell otherwise."""
        problem = self._problem
        target = ints(counts[problem.cell_grades[:, 0]] if problem.is_single_trade_off else counts)
        if self._landscape is None:
            self._landscape = Landscape.of(problem, Engine.of(problem.matroid))
        land = self._landscape
        # Nearby points share one search for prices.
        anchor = np.diff(
            np.minimum(np.cumsum(target[:-1]) // NEAR * NEAR, problem.rank),
            prepend=0,
            append=problem.rank,
        )
        if (key := anchor.tobytes()) not in self._anchors:
            small = problem.rank <= 2 * NEAR
            self._anchors[key] = land.lowest_prices if small else _search(land, anchor, False)
        return _settled(land, self._anchors[key], target, False)


def cheapest_within(land: Landscape, tails: Ints) -> Ints:
    """A cheapest non-dominated basis with at most `tails[k]` elements in cell k or worse.

    The cells must form a chain, and `tails[0]` must be the rank.
    """
    target = -np.diff(tails, append=0)
    return _settled(land, _search(land, target, True), target, True)


def _imbalance(
    land: Landscape, prices: Ints, in_basis: Flags, target: Ints, tails: bool
) -> tuple[Ints, Ints]:
    """Each cell's surplus over the target, and the slack of each bound that needs no price."""
    surplus = land.counts(in_basis) - target
    if not tails:
        return surplus, NO_SLACK
    slack = np.where(np.diff(prices) == land.gap, np.maximum(np.cumsum(surplus)[:-1], 0), 0)
    return surplus - np.diff(slack, prepend=0, append=0), slack


def _search(land: Landscape, target: Ints, tails: bool) -> Ints:
    """Climb the Lagrangian dual by raising the prices of sets of cells, in halving steps."""
    prices, step = land.lowest_prices, land.overwhelming
    in_basis = land.basis_at(prices)
    while step and np.abs(_imbalance(land, prices, in_basis, target, tails)[0]).sum() > NEAR:
        for raised in _promising_sets(land.counts(in_basis) - target):
            land.engine.check()
            room = (land.cone - prices[:, None] + prices)[raised][:, ~raised].min()
            if room > 0:
                trial = prices + raised * min(step, room)
                trial -= trial.min()
                basis = land.basis_at(trial)
                # The dual is concave, so if it still rises at the trial, it rose all the way.
                if (land.counts(basis) - target)[raised].sum() > 0:
                    prices, in_basis = trial, basis
                    break
        else:
            step //= 2
    return prices


def _promising_sets(surplus: Ints) -> Flags:
    """Sets of cells with a surplus, largest first: all of them, or for many cells a choice."""
    cells = len(surplus)
    if cells <= 5:
        sets = np.array(list(product([False, True], repeat=cells)))
    else:
        single, heads = np.eye(cells, dtype=np.bool_), np.tri(cells, dtype=np.bool_)
        sets = np.vstack([surplus > 0, single, ~single, heads, ~heads])
    gains = sets @ surplus
    chosen: Flags = sets[np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)]]
    return chosen


def _settled(land: Landscape, prices: Ints, target: Ints, tails: bool) -> Ints:
    in_basis, engine = land.basis_at(prices), land.engine
    expect_equal_sizes(int(in_basis.sum()), int(target.sum()))
    surplus, slack = _imbalance(land, prices, in_basis, target, tails)
    while surplus.any():
        engine.check()
        steps = min(int(np.abs(surplus).sum()), ELEMENTS_PER_CALL // engine.size + 1)
        arguments = land.weight, land.starts, in_basis, surplus, slack, land.gap, steps
        engine.run(_augment, engine.kernel.data, *arguments, elements=steps * engine.size)
    if len(engine.greedy(np.flatnonzero(in_basis))) < target.sum():
        raise NotAMatroidError("exchanges along a shortest path end in a dependent set")
    return np.sort(land.elements[in_basis])


def _augment(
    greedy: GreedyKernel,
    minor: MinorKernel,
    best_swaps: SwapsKernel,
    data: Any,
    weight: Ints,
    starts: Ints,
    in_basis: Flags,
    surplus: Ints,
    slack: Ints,
    gap: int,
    steps: int,
) -> None:
    """Move units of surplus along shortest paths, which keeps the basis cheapest for its counts.

    `slack[k]` counts the units that pass from cell k to k + 1 on paper only, at no swap.
    """
    cells, everything = len(surplus), np.arange(len(weight))
    best = np.empty((cells, len(weight)), np.int64)
    change, leaving = np.empty((cells, cells), np.int64), np.empty((cells, cells), np.int64)
    for _ in range(steps):
        source = 0
        for k in range(cells):
            source = k if surplus[k] > surplus[source] else source
        if surplus[source] == 0:
            return
        best.fill(-1)
        best_swaps(data, in_basis, everything, starts, best)
        cheapest_swaps(best, weight, starts, change, leaving)
        for k in range(len(slack)):
            if -gap <= change[k, k + 1]:
                change[k, k + 1], leaving[k, k + 1] = -gap, -1
            if slack[k] and gap <= change[k + 1, k]:
                change[k + 1, k], leaving[k + 1, k] = gap, -1
        before, end = _shortest_paths(source, change), -1
        for k in range(cells):
            end = k if surplus[k] < 0 and before[k] >= 0 else end
        if end < 0:
            raise NotAMatroidError("no exchanges lead from one of its bases to another")
        surplus[source] -= 1
        surplus[end] += 1
        while end != source:
            start, x = before[end], leaving[before[end], end]
            if x >= 0:
                in_basis[x], in_basis[best[end, x]] = False, True
            else:
                slack[min(start, end)] += end - start
            end = start


def _shortest_paths(source: int, length: Ints) -> Ints:
    """Each cell's predecessor on a shortest path with the fewest arcs, or -1."""
    cells = len(length)
    distance, before = np.full(cells, NO_SWAP, np.int64), np.full(cells, -1, np.int64)
    distance[source] = 0
    for _ in range(cells):
        known, improved = distance.copy(), False  # Each round allows one more arc.
        for a in range(cells):
            for b in range(cells):
                if max(known[a], length[a, b]) < NO_SWAP and known[a] + length[a, b] < distance[b]:
                    distance[b], before[b], improved = known[a] + length[a, b], a, True
        if not improved:
            return before
    raise NotAMatroidError("a basis that greedy chose can be improved by exchanges")
