"""A problem's questions as searches under limits: the cheapest point, and which bound to relax."""

from collections.abc import Iterator, Sequence

import numpy as np

from ordmat_core.arrays import Ints, ints, lexical_argsort
from ordmat_core.lagrangian.levels.minimum import Limit, Step, TableTooLargeError, minimise
from ordmat_core.matroids.engine import Engine
from ordmat_core.problem.bounds import Bound
from ordmat_core.problem.problem import Problem
from ordmat_core.search.search import Search

# A table is held this many times over, as it grows and with its hash slots, at 8 bytes an integer.
BYTES_PER_CELL = 4 * 8


def most_cells(search: Search) -> int:
    return search.free_memory // BYTES_PER_CELL


def steps_to_first(problem: Problem, search: Search) -> Iterator[Step]:
    """Toward the first point of the front within the safe bounds. Steps bound its first key."""
    keys = [term.costs for term in problem.sums]
    for term in problem.ordinals:
        keys += [ints(term.grades == k) for k in range(len(term.better) - 1, 0, -1)]
    return _steps(problem, search, keys or [problem.costs], problem.safe_bounds)


def least_amount(
    problem: Problem, search: Search, bound: Bound, given: Sequence[Bound]
) -> int | None:
    """The tightest that a bound can be while those `given` hold; None if they cannot."""
    amounts, least = problem.amounts(bound), None
    for basis, _ in _steps(problem, search, [amounts], given):
        least = least if basis is None else int(amounts[basis].sum())
    return least


def _steps(
    problem: Problem, search: Search, keys: list[Ints], bounds: Sequence[Bound]
) -> Iterator[Step]:
    engine: Engine = search.engine()
    limits = [Limit(problem.amounts(bound), bound.most) for bound in bounds]
    search.check(BYTES_PER_CELL * engine.size * (len(keys) + len(limits)))
    # A limit on the first key itself would only get in the way of its prices.
    own = [limit for limit in limits if np.array_equal(limit.amounts, keys[0])]
    others = [limit for limit in limits if not np.array_equal(limit.amounts, keys[0])]
    # In this order, weights rise within each cell at all prices, and so are quick to sort.
    elements = lexical_argsort([*(limit.amounts for limit in others), keys[0]])
    others = [Limit(amounts[elements], most) for amounts, most in others]
    keys, minor = [key[elements] for key in keys], engine.minor(elements)
    try:
        for found, bound in minimise(minor, problem.rank, keys, others, most_cells(search)):
            if any(bound > limit.most for limit in own):
                return
            is_within = found is not None and all(keys[0][found].sum() <= most for _, most in own)
            yield Step(elements[found] if is_within else None, bound)
    except TableTooLargeError as error:
        search.check(BYTES_PER_CELL * (error.args[0] + 1))
        raise
