"""A problem laid out for the price kernels."""

import attrs
import numpy as np

from ordmat_core.algorithms.walk.prices import minimum_basis
from ordmat_core.arrays import Flags, Ints, ints, lexical_order
from ordmat_core.matroids.engine import Engine
from ordmat_core.problem.problem import Problem

MOST_NOISE = 2**24


@attrs.frozen(eq=False)
class Landscape:
    """Elements sorted by (cell, weight), where weight = cost * unit + noise.

    The noise spreads tied costs over many prices, so that tiles can divide them. It changes no
    answer: optimality turns on cycles of at most one swap per cell, whose noise stays below
    `gap`, the least price step toward a worse cell, and all of those steps stay below `unit`.
    """

    engine: Engine
    elements: Ints
    weight: Ints
    starts: Ints
    unit: int
    gap: int
    overwhelming: int
    cone: Ints

    @classmethod
    def of(cls, problem: Problem, engine: Engine) -> "Landscape":
        size, cells = problem.matroid.size, len(problem.cell_grades)
        span = 2 * int(np.abs(problem.costs).max(initial=0)) + 1
        noise = max(1, min(MOST_NOISE, 2**58 // (cells**3 * span)))
        gap = cells * (noise - 1) + 1
        unit = cells * gap
        weight = problem.costs * unit + np.random.default_rng(0).integers(noise, size=size)
        elements = lexical_order([problem.cells, weight])
        starts = np.searchsorted(problem.cells[elements], np.arange(cells + 1))
        overwhelming = (span + 1) * unit
        cone = _cone(problem, gap, cells * overwhelming)
        return cls(
            engine.minor(elements),
            elements,
            weight[elements],
            starts,
            unit,
            gap,
            overwhelming,
            cone,
        )

    @property
    def lowest_prices(self) -> Ints:
        """The least non-negative prices in the cone."""
        return ints(-self.cone.min(axis=0))

    def basis_at(self, prices: Ints) -> Flags:
        engine = self.engine
        arguments = engine.kernel.data, self.weight, self.starts, prices
        return engine.run(minimum_basis, *arguments, elements=engine.size)

    def counts(self, in_basis: Flags) -> Ints:
        return ints([np.count_nonzero(cell) for cell in np.split(in_basis, self.starts[1:-1])])


def _cone(problem: Problem, gap: int, box: int) -> Ints:
    """Prices that rise by `gap` or more toward each worse cell, in a box that every point meets."""
    cells = len(problem.cell_grades)
    no_worse = np.ones((cells, cells), dtype=np.bool_)
    for term, grades in zip(problem.ordinals, problem.cell_grades.T, strict=True):
        no_worse &= term.better[grades][:, grades] | (grades[:, None] == grades)
    cone = ints(np.where(no_worse, -gap, box))
    np.fill_diagonal(cone, 0)
    for via in range(cells):
        np.minimum(cone, cone[:, via, None] + cone[via], out=cone)
    return cone
