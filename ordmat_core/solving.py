"""`solve`: from a matroid and objectives to a front."""

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import attrs
import numpy as np

from ordmat_core.algorithms.archive import Points
from ordmat_core.algorithms.base import Algorithm, Inconclusive, choose
from ordmat_core.algorithms.limits import DEFAULT_MEMORY, Cancel, Limits, Progress, Stop
from ordmat_core.algorithms.search import WHO_IS_WRONG, Search
from ordmat_core.algorithms.walk.algorithm import Walk, needs_no_filter
from ordmat_core.algorithms.walk.settle import Rebuilder
from ordmat_core.errors import (
    FilePath,
    InputError,
    OrdmatError,
    UnsupportedError,
    shown,
    whole_number,
)
from ordmat_core.front.choice import unmet
from ordmat_core.front.front import Bases, Front
from ordmat_core.matroids.engine import Engine
from ordmat_core.matroids.protocols import Matroid, capability
from ordmat_core.output.parts import streaming
from ordmat_core.problem.objectives import Ordinal, Sum
from ordmat_core.problem.orders import Combination, Order
from ordmat_core.problem.problem import Problem, build_problem
from ordmat_core.registry.registry import ALGORITHM, ORDER, Registry, default_registry, find, named
from ordmat_core.spread import well_spread

INTERRUPTED = "interrupted"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve`. `front` holds what had been found, marked incomplete."""

    def __init__(self, front: Front) -> None:
        super().__init__(front)
        self.front = front


def solve(
    matroid: Matroid,
    objectives: Sequence[Sum | Ordinal],
    algorithm: str | Algorithm = "auto",
    *,
    order: str | Combination = "pareto",
    data: Any = None,
    at_most: Mapping[str, Any] | None = None,
    cheapest: bool = False,
    sample: int | None = None,
    time_limit: float | None = None,
    max_points: int | None = None,
    max_memory: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: Cancel | None = None,
    parts: FilePath | None = None,
    registry: Registry | None = None,
) -> Front:
    """Find every non-dominated outcome of the matroid's bases.

    `order` says how objectives combine, and `data` holds the columns of objectives that have only
    a name. `at_most` keeps the points within `{sum: budget, ordinal: {category: count}}`;
    `cheapest` asks for the first point only, and `sample` for some well-spread ones.

    At `time_limit` seconds, `max_points`, `max_memory` bytes, or once `cancel.is_set()`, the front
    comes back with `complete` false. Tiles run on `workers` threads, or on `executor`. With
    `parts`, a folder, the points stream to Parquet files there instead of into memory.
    """
    limits = Limits(
        _seconds(time_limit),
        _positive(max_points, "max_points"),
        _positive(max_memory, "max_memory") or DEFAULT_MEMORY,
        cancel,
        progress,
    )
    known = registry or default_registry()
    wanted = None if algorithm == "auto" else find(known, ALGORITHM, algorithm, Algorithm)
    problem = build_problem(
        matroid,
        objectives,
        find(known, ORDER, order, Combination),
        lambda name: find(known, ORDER, name, Order),
        data,
        at_most,
    )
    if cheapest and (sample is not None or not problem.sums):
        raise InputError("the cheapest point needs a sum, and cannot be asked for with a sample")
    problem = attrs.evolve(problem, cheapest=cheapest, sample=_positive(sample, "sample"))
    run = _Run(
        list(named(known, ALGORITHM).values()), limits, _positive(workers, "workers"), executor
    )
    if parts is None:
        front = run.front(problem, wanted)
    else:
        walk = _streaming_walk(problem, wanted)
        front = streaming(parts, problem, lambda sink: run.front(problem, walk, sink))
    if front.reason and front.reason.startswith(INTERRUPTED):
        raise Interrupted(front)
    if progress:
        found = front.stats.get("streamed", len(front))
        progress(Progress(found, limits.elapsed, None if front._question["stopped"] else 1.0))
    return front


def _streaming_walk(problem: Problem, wanted: Algorithm | None) -> Algorithm:
    whole = problem.is_pareto and not problem.cheapest and not problem.sample
    if not (whole and needs_no_filter(problem) and isinstance(wanted, Walk | None)):
        raise UnsupportedError(
            "only the walk's whole front for one sum and one objective in the order 'ordinal' can "
            "stream to parts; other fronts are filtered in memory, so save them as one file"
        )
    return wanted or Walk()


@attrs.frozen
class _Run:
    algorithms: list[Algorithm]
    limits: Limits
    workers: int | None
    executor: Executor | None

    def front(
        self,
        problem: Problem,
        wanted: Algorithm | None = None,
        sink: Callable[[Points], None] | None = None,
    ) -> Front:
        search = Search(problem, self.limits, self.workers, self.executor, sink)
        name, stopped = wanted.name if wanted else "auto", None
        try:
            search.problem = problem = _measured(problem, search.engine())
            algorithm = choose(problem, self.algorithms, wanted)
            name = algorithm.name
            algorithm.run(problem, search)
            search.finish()
        except Inconclusive:
            others = [other for other in self.algorithms if other.name != name]
            return attrs.evolve(self, algorithms=others).front(problem)
        except (Stop, KeyboardInterrupt) as stop:
            search.salvage()
            stopped = str(stop) if isinstance(stop, Stop) else INTERRUPTED
        points = search.points()
        if not (stopped or points.size or search.stats["streamed"]):
            stopped = self._explain_emptiness(problem, name)
        return _assemble(search, points, name, stopped)

    def _explain_emptiness(self, problem: Problem, algorithm: str) -> str:
        """Raise the error that says which bound to relax, or return why that is not known."""
        if not problem.bounds:
            raise OrdmatError(f"the algorithm {algorithm!r} found no basis; {WHO_IS_WRONG}")
        *given, last = problem.bounds
        first_sum = problem.sums[0].measure if problem.sums else None
        cheapest = first_sum is not None and last.measure == first_sum and not first_sum.maximize
        relaxed = self.front(
            attrs.evolve(problem, bounds=tuple(given), cheapest=cheapest, sample=None)
        )
        if relaxed.reason:
            return relaxed.reason
        raise unmet(last, given, int(last.amounts(relaxed._exact).min()))


def _measured(problem: Problem, engine: Engine) -> Problem:
    """The problem with its rank, once it is clear that each bound alone can be met."""
    for bound in problem.bounds:
        amounts = problem.amounts(bound)
        least = int(amounts[engine.greedy(np.argsort(amounts))].sum())
        if least > bound.most and bound in problem.safe_bounds:
            raise unmet(bound, [], least)
    return attrs.evolve(problem, rank=len(engine.greedy(np.arange(engine.size))))


def _assemble(search: Search, points: Points, algorithm: str, stopped: str | None) -> Front:
    problem, reason = search.problem, stopped
    if problem.cheapest:
        points = points.take(np.arange(min(1, points.size)))
    elif problem.sample:
        points = points.take(well_spread(problem.measures, points.values, problem.sample))
        reason = reason or f"a sample of up to {problem.sample:,} points was asked for"
    elif stopped:
        points = points.take(slice(search.limits.points))
    if stopped and points.size and not search.certain:
        reason = f"{stopped}; points that were not reached may dominate some of these"
    if not isinstance(search.rebuild, Rebuilder):
        bases = Bases(points.witnesses, search.rebuild, "elements")
    elif problem.is_single_trade_off:
        bases = Bases(points.values[problem.ordinals[0].measure.name], search.rebuild, "counts")
    else:
        bases = Bases(points.witnesses, search.rebuild, "cells")
    rounded = [term.measure for term in problem.sums if term.measure.rounded]
    describe = capability(problem.matroid, "describe")
    notes = [
        *(describe(problem.rank) if describe and problem.rank else ()),
        *(
            f"{m.name} has more digits than can be added exactly, and is rounded to {m.text(1)}"
            for m in rounded
        ),
    ]
    question = {
        "order": problem.combination.name,
        "at_most": [bound.text() for bound in problem.bounds],
        "cheapest": problem.cheapest,
        "sample": problem.sample,
        "stopped": stopped is not None,
    }
    stats = {name: int(count) for name, count in search.stats.items()}
    return Front(
        problem.measures,
        points.values,
        bases,
        problem.rank,
        algorithm,
        stats,
        reason,
        tuple(notes),
        question,
    )


def _positive(value: object, name: str) -> int | None:
    return None if value is None else whole_number(value, name, least=1)


def _seconds(value: Any) -> float | None:
    if value is not None and not (hasattr(value, "__float__") and 0 <= value <= math.inf):
        raise InputError(f"the time limit must be a number of seconds, not {shown(value)}")
    return None if value is None else float(value)
