"""The running state of one solve: where an algorithm puts what it finds."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor

import numpy as np

from ordmat_core.algorithms.archive import Archive, Points
from ordmat_core.algorithms.limits import Limits, Stop
from ordmat_core.arrays import Array, Ints, ints
from ordmat_core.errors import OrdmatError
from ordmat_core.matroids.engine import Engine
from ordmat_core.problem.problem import Problem

Rebuild = Callable[[Array], Ints]

BASES_PER_BATCH = 500
GRACE_SECONDS = 0.4
WHO_IS_WRONG = "test it with check_algorithm, and the oracle with check_matroid"


class Search:
    """Algorithms call `add` or `add_bases`, call `check` often, and may count things in `stats`.

    The other members serve the built-in algorithms and are not part of the public interface.
    """

    def __init__(
        self,
        problem: Problem,
        limits: Limits,
        workers: int | None = None,
        executor: Executor | None = None,
        sink: Callable[[Points], None] | None = None,
    ) -> None:
        self.stats: Counter[str] = Counter(subproblems=0)
        self.limits = limits
        self.workers = workers or _cores()
        self.executor = executor
        self.sink = sink
        self.fraction: float | None = None
        self.rebuild: Rebuild = np.sort
        #: Whether every point added so far is known to be on the front.
        self.certain = True
        self.problem = problem
        self._archive = Archive(problem, self.workers)
        self._bases: list[Sequence[int]] = []

    def add(self, basis: Sequence[int]) -> None:
        """Offer one basis as a candidate."""
        self._bases.append(list(basis))
        if len(self._bases) >= BASES_PER_BATCH or self.limits.points is not None:
            self._add_waiting()
        self.check()

    def add_bases(self, bases: Sequence[Sequence[int]] | Array) -> None:
        """Offer many bases at once, one to a row."""
        if len(bases):
            self.add_points(self._points_of(bases))

    def check(self, memory: int = 0) -> None:
        """Unwind the algorithm if it must stop. `memory` is what it holds itself, in bytes."""
        found = self._archive.sound_count + self.stats["streamed"]
        self.limits.check(found, self.fraction, self._archive.seconds_to_drain)
        self._check_size(memory)

    def engine(self) -> Engine:
        return Engine.of(self.problem.matroid, self.check)

    def add_points(self, points: Points, efficient: bool = False) -> None:
        """Offer points whose witnesses `rebuild` understands."""
        self.certain &= efficient and self.problem.is_pareto
        points = points.within(self.problem.safe_bounds)
        if self.sink and efficient:
            points = points.within(self.problem.bounds)
            room = (self.limits.points or sys.maxsize) - self.stats["streamed"]
            self.sink(points.take(slice(room)))
            self.stats["streamed"] += min(points.size, room)
            if points.size > room:
                self.limits.check_size(self.stats["streamed"] + 1, 0)
        else:
            self._archive.add(points, efficient)
        waiting = self._archive.sound_count + self._archive.candidate_count
        if self._archive.filter_is_due or waiting > (self.limits.points or waiting):
            self._archive.filter(self.check)
        self.check()

    def finish(self) -> None:
        """Filter what is left, still within the limits."""
        self._add_waiting()
        self._archive.filter(self.check)
        self._check_size(0)

    def salvage(self) -> None:
        """After a stop, filter the last candidates if that is quick, and else leave them out."""
        if self._bases:
            self.certain = False
            self._archive.add(self._points_of(self._bases), efficient=False)
        try:
            self._archive.filter(Limits(GRACE_SECONDS).check)
        except (Stop, KeyboardInterrupt):
            self.stats["candidates_dropped"] = self._archive.candidate_count

    def points(self) -> Points:
        return self._archive.drain()

    def _check_size(self, memory: int) -> None:
        asks_for_all = not self.problem.cheapest and self.problem.sample is None
        held = self._archive.sound_count if asks_for_all else 0
        self.limits.check_size(held, self._archive.memory + memory)

    def _add_waiting(self) -> None:
        bases, self._bases = self._bases, []
        self.add_bases(bases)

    def _points_of(self, bases: Sequence[Sequence[int]] | Array) -> Points:
        rank = self.problem.rank
        for basis in bases[:1] if isinstance(bases, np.ndarray) else bases:
            if len(basis) != rank:
                raise OrdmatError(
                    f"an algorithm offered {len(basis)} elements as a basis, but the rank is "
                    f"{rank}; {WHO_IS_WRONG}"
                )
        rows = ints(bases).reshape(len(bases), rank)
        return Points(self.problem.values_of_bases(rows), rows.astype(np.int32))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
