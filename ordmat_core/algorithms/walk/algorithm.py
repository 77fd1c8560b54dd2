"""The walk as an algorithm: what it takes, and how a problem becomes its rules."""

from collections.abc import Iterator

import attrs
import numpy as np

from ordmat_core.algorithms.archive import Points
from ordmat_core.algorithms.base import Algorithm, declines_several_sums
from ordmat_core.algorithms.search import Search
from ordmat_core.algorithms.walk.estimate import stop_if_unlistable
from ordmat_core.algorithms.walk.explore import NOT_BEGUN
from ordmat_core.algorithms.walk.landscape import Landscape
from ordmat_core.algorithms.walk.schedule import run_tiles
from ordmat_core.algorithms.walk.settle import Rebuilder
from ordmat_core.algorithms.walk.tiles import NO_CEILING, Rules, Tile
from ordmat_core.arrays import Ints, ints
from ordmat_core.matroids.derived import expect_equal_sizes
from ordmat_core.matroids.engine import Engine
from ordmat_core.problem.measures import Total
from ordmat_core.problem.problem import Problem
from ordmat_core.problem.scale import MOST_CATEGORIES


def declines_pricing(problem: Problem) -> str | None:
    """Why the problem has no landscape of prices."""
    if reason := declines_several_sums(problem):
        return reason
    if len(problem.cell_grades) > MOST_CATEGORIES:
        return f"it takes at most {MOST_CATEGORIES} cells, and there are {len(problem.cell_grades)}"
    return None


def needs_no_filter(problem: Problem) -> bool:
    """Whether each point that the walk reaches is on the Pareto front."""
    return problem.is_single_trade_off and problem.ordinals[0].order.moves_suffice


@attrs.frozen
class Walk(Algorithm):
    """Steps from point to point by best swaps, inside tiles of prices."""

    name = "walk"
    #: Smaller tiles make steps cheaper but repeat more border points. A huge value means no tiles.
    leaf_swaps: int = 12

    def declines(self, problem: Problem) -> str | None:
        return declines_pricing(problem)

    def priority(self, problem: Problem) -> int:
        return 20

    def run(self, problem: Problem, search: Search) -> None:
        search.rebuild = Rebuilder(problem)
        engine = Engine.of(problem.matroid) if search.executor else search.engine()
        land = Landscape.of(problem, engine)
        leading, ceiling = self._ceiling(problem, engine, search)
        if not (search.limits.chosen_by_user or search.sink or problem.safe_bounds or len(ceiling)):
            stop_if_unlistable(land, problem.rank)
        for found in self._points(problem, land, search, leading, ceiling):
            for counts in found[:1, :-1]:
                expect_equal_sizes(counts.sum(), problem.rank)
            if len(ceiling):
                found = found[found[:, -1] <= ceiling[found[:, :-1] @ leading]]
            values = problem.values_of_cells(found[:, -1], found[:, :-1])
            witnesses = found[:, : 0 if problem.is_single_trade_off else -1].astype(np.int32)
            search.add_points(Points(values, witnesses), needs_no_filter(problem))

    def _points(
        self, problem: Problem, land: Landscape, search: Search, leading: Ints, ceiling: Ints
    ) -> Iterator[Ints]:
        cells = len(land.cone)
        caps = [bound for bound in problem.safe_bounds if bound.categories]
        rules = Rules(
            cone=land.cone,
            unit=land.unit,
            overwhelming=land.overwhelming,
            leaf_swaps=self.leaf_swaps,
            capped=ints([problem.cells_within(bound) for bound in caps]).reshape(-1, cells),
            caps=ints([bound.most for bound in caps]),
            leading=leading,
            ceiling=ceiling,
            hashes=ints([pow(48271, k + 3, 2**31 - 1) for k in range(cells)]),
        )
        nothing = np.zeros(cells, dtype=np.int64)
        root = Tile(land.cone, land.engine.kernel.data, land.weight, land.starts, nothing, 0, 0)
        guess = 50 * cells * problem.matroid.size + 20 * problem.rank ** min(cells - 1, 2)
        return run_tiles(land.engine, (root, NOT_BEGUN), rules, search, guess)

    def _ceiling(self, problem: Problem, engine: Engine, search: Search) -> tuple[Ints, Ints]:
        """Cells, and for each number of elements in them, the most that a useful point costs.

        Under a lexicographic order, a point must be cheaper than every basis with a smaller
        leading total. Those least costs are the front of a problem with two categories.
        """
        leading = np.zeros(len(problem.cell_grades), dtype=np.int64)
        ceiling = np.full(problem.rank + 1, NO_CEILING)
        term = problem.ordinals[0]
        if problem.is_single_trade_off and len(leading) > 2 and term.priorities is not None:
            marked = term.priorities[:, 0]
            leading = ints(marked[problem.cell_grades[:, 0]])
            two = attrs.evolve(
                term, grades=marked[term.grades], better=np.tri(2, k=-1, dtype=bool).T
            )
            coarse = attrs.evolve(problem, terms=(*problem.sums, two), bounds=())
            land, none = Landscape.of(coarse, engine), ints([])
            for found in self._points(coarse, land, search, none, none):
                totals = found[:, :-1] @ coarse.cell_grades[:, 0]
                below = totals < problem.rank
                ceiling[totals[below] + 1] = found[below, -1] - 1
            ceiling = np.minimum.accumulate(ceiling)
        for bound in problem.safe_bounds:
            if isinstance(bound.measure, Total):
                ceiling = np.minimum(ceiling, bound.most)
        return leading, ceiling if (ceiling < NO_CEILING).any() else ints([])
