"""Weightings of the objectives, and the lower bounds that they give."""

from collections.abc import Callable

import numpy as np

from ordmat_core.arrays import Array, Ints, ints

# Bounds are computed on columns cut to this many bits, so that weighted totals cannot overflow.
COARSE_BITS = 18
SPREAD_PER_COLUMN = 150
# How far the side directions stray from the main one, as a share of its typical weight.
LEAN = 0.3


class Directions:
    """Integer weights on coarsened columns.

    Coarsening rounds down, so a basis within a box is within the coarsened box too: a bound may
    be weaker for it, but is never wrong.
    """

    def __init__(self, columns: Ints, rank: int) -> None:
        largest = np.abs(columns).max(axis=0, initial=1)
        self.shifts = ints([max(0, int(value).bit_length() - COARSE_BITS) for value in largest])
        self.coarse = columns >> self.shifts
        self._largest = np.abs(self.coarse).max(axis=0, initial=1)
        self._room = 2**59 // (rank + 1)
        self._spread = self.coarse.std(axis=0) + 1e-3

    def integral(self, weights: Array) -> Ints:
        """The same direction, as finely as there is room for."""
        return ints(weights * (self._room / (weights @ self._largest)))

    def first_phase(self, optimum: Callable[[Ints], Ints]) -> Ints:
        """Rows of weights that cover the front. `optimum` returns a weighting's coarse totals."""
        count = self.coarse.shape[1]
        found = list(np.eye(count, dtype=np.int64))
        if count > 2:
            random = np.random.default_rng(0)
            shares = random.dirichlet(np.full(count, 0.8), SPREAD_PER_COLUMN * min(count, 8))
            return ints(found + [self.integral(row / self._spread) for row in shares])
        # For two columns, dichotomy finds every edge of the convex hull.
        edges = [(optimum(found[0]), optimum(found[1]))]
        while edges:
            left, right = edges.pop()
            normal = ints([left[1] - right[1], right[0] - left[0]])
            if normal.min() > 0:
                reach = sum(int(a) * int(b) for a, b in zip(normal, self._largest, strict=True))
                found.append(
                    normal * (self._room // reach)
                    if reach <= self._room
                    else self.integral(normal * 1.0)
                )
                middle = optimum(found[-1])
                if found[-1] @ middle < min(found[-1] @ left, found[-1] @ right):
                    edges += [(left, middle), (middle, right)]
        return ints(found)

    def around(self, weights: Ints) -> Ints:
        """`weights`, then directions that lean toward each column in turn."""
        typical = (weights * self._spread).mean() / self._spread
        return ints([weights, *map(self.integral, weights + np.diag(LEAN * typical))])

    def norms(self, weights: Ints) -> Array:
        """What a step of ordinary size amounts to in each direction."""
        norms: Array = np.sqrt(((weights * self._spread) ** 2).sum(axis=1))
        return norms
