"""Holds candidate points, and reduces them to a sorted front."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ordmat_core.arrays import Array, Flags, joined, lexical_order, reordered, run_starts
from ordmat_core.compiling import no_check
from ordmat_core.dominance import non_dominated_rows
from ordmat_core.problem.measures import Bound, Values, front_order, take
from ordmat_core.problem.problem import Problem

# Sorting needs a second copy of the points, and this much for each besides.
SORTING_BYTES = 24
SORTING_SECONDS = 8e-8
LEAST_TO_FILTER = 20_000


class Points(NamedTuple):
    """Values, and for each point a row from which its basis can be rebuilt."""

    values: Values
    witnesses: Array

    @classmethod
    def empty(cls, problem: Problem) -> "Points":
        """No points, in the columns that the problem's points have."""
        nothing = np.zeros((0, 0), dtype=np.int64)
        return cls(problem.values_of_bases(nothing), nothing)

    @property
    def size(self) -> int:
        return len(self.witnesses)

    def take(self, rows: Array | slice) -> "Points":
        return Points(take(self.values, rows), self.witnesses[rows])

    def within(self, bounds: tuple[Bound, ...]) -> "Points":
        met = [bound.amounts(self.values) <= bound.most for bound in bounds]
        return self.take(np.all(met, axis=0)) if met else self


class Archive:
    def __init__(self, problem: Problem, workers: int) -> None:
        self._problem, self._workers = problem, workers
        self._sound: list[Points] = []
        self._candidates: list[Points] = []
        self.sound_count = 0
        self.candidate_count = 0
        self._bytes_each = 0

    @property
    def memory(self) -> int:
        return (self.sound_count + self.candidate_count) * self._bytes_each

    @property
    def seconds_to_drain(self) -> float:
        return self.sound_count * SORTING_SECONDS

    @property
    def filter_is_due(self) -> bool:
        return self.candidate_count > max(LEAST_TO_FILTER, 2 * self.sound_count)

    def add(self, points: Points, efficient: bool) -> None:
        """`efficient` promises that the points are on the Pareto front and come only once."""
        if not points.size:
            return
        held = sum(array.nbytes for array in (*points.values.values(), points.witnesses))
        self._bytes_each = (2 if efficient else 6) * held // points.size + SORTING_BYTES
        if efficient:
            self._sound.append(points)
            self.sound_count += points.size
        else:
            self._candidates.append(points)
            self.candidate_count += points.size

    def filter(self, check: Callable[[], None] = no_check) -> None:
        """Drop repeated and dominated candidates. If `check` raises, nothing has changed."""
        if self._candidates:
            points = self._distinct(self._joined(self._sound + self._candidates))
            check()
            keys = np.hstack(self._problem.keys(points.values))
            points = points.take(non_dominated_rows(keys, check))
            self._sound, self._candidates = [points], []
            self.sound_count, self.candidate_count = points.size, 0

    def drain(self) -> Points:
        """Hand over the filtered points: combined, within the bounds, and best first."""
        batches, self._sound, self.sound_count = self._sound, [], 0
        points = self._joined(batches)
        batches.clear()
        problem = self._problem
        if points.size and not problem.is_pareto:
            kept: Flags = np.asarray(problem.combination.select(problem.keys(points.values)), bool)
            points = points.take(kept)
        points = points.within(problem.bounds)
        order = front_order(points.values, problem.measures)
        for name, column in points.values.items():
            points.values[name] = reordered(column, order, self._workers)
        return Points(points.values, reordered(points.witnesses, order))

    def _joined(self, batches: list[Points]) -> Points:
        if not batches:
            return Points.empty(self._problem)
        values = {
            name: joined([b.values[name] for b in batches], self._workers) for name in batches[0][0]
        }
        return Points(values, np.concatenate([batch.witnesses for batch in batches]))

    def _distinct(self, points: Points) -> Points:
        """One point for each outcome, and with one sum only the cheapest for each set of counts."""
        counts = [points.values[term.measure.name] for term in self._problem.ordinals]
        costs = [t.measure.sign * points.values[t.measure.name] for t in self._problem.sums]
        outcome = np.column_stack([*counts, *costs[1:], np.zeros(points.size, np.int32)])
        # Witnesses settle ties, so the survivor does not depend on the order of arrival.
        order = lexical_order([*outcome.T, *costs[:1], *points.witnesses.T])
        return points.take(order[run_starts(outcome[order])])
