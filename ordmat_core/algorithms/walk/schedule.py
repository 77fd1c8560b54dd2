"""Runs tiles in the calling thread, on threads, or on any executor."""

import time
from collections.abc import Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from typing import NamedTuple

import attrs
import numpy as np

from ordmat_core.algorithms.limits import Stop
from ordmat_core.algorithms.search import Search
from ordmat_core.algorithms.walk.explore import Task, explore
from ordmat_core.algorithms.walk.tiles import Rules
from ordmat_core.arrays import Ints
from ordmat_core.compiling import no_check
from ordmat_core.matroids.engine import Engine

COMPILED_EFFORT_PER_SECOND = 60_000_000
INTERPRETED_EFFORT = 2_000
# Slices start short, so that work spreads early, and grow to these lengths in seconds.
FIRST_SLICE, THREAD_SLICE, REMOTE_SLICE = 0.004, 0.1, 0.5
TASKS_PER_SLICE = 8


class Slice(NamedTuple):
    found: Ints
    remaining: list[Task]
    visited: int


def work(engine: Engine, tasks: list[Task], rules: Rules, seconds: float, elements: float) -> Slice:
    """Explore for about `seconds`. This is what an executor runs; it is safe to repeat."""
    found, visited, tasks = [], 0, list(tasks)
    deadline = time.perf_counter() + seconds
    while True:
        if engine.will_compile(explore, elements):
            effort = int(seconds * COMPILED_EFFORT_PER_SECOND) + 1
        else:
            effort = INTERPRETED_EFFORT if engine.compilable else 1
        points, remaining, steps = engine.run(
            explore, tasks.pop(), rules, effort, elements=elements
        )
        found.append(points)
        tasks += remaining
        visited += steps
        if not tasks or (seconds := deadline - time.perf_counter()) <= 0:
            return Slice(np.concatenate(found), tasks, visited)


def run_tiles(
    engine: Engine, root: Task, rules: Rules, search: Search, elements: float
) -> Iterator[Ints]:
    """Yield the points of each slice. `elements` is a guess at the whole work."""
    tasks, started = [root], time.perf_counter()
    running: dict[Future[Slice], list[Task]] = {}

    def length(longest: float) -> float:
        return min(longest, FIRST_SLICE + (time.perf_counter() - started) / 8)

    def receive(result: Slice) -> Ints:
        tasks.extend(result.remaining)
        search.stats["visited"] += result.visited
        return result.found

    def check() -> None:
        unfinished = tasks + [task for batch in running.values() for task in batch]
        search.fraction = 1 - sum(0.5**tile.depth for tile, _ in unfinished)
        # A ledger is copied into one of twice its size when it fills.
        search.check(3 * sum(trail.ledger.nbytes + trail.slots.nbytes for _, trail in unfinished))

    while tasks and not search.executor:
        compiled = engine.will_compile(explore, elements)
        if compiled and search.workers > 1 and len(tasks) > 1:
            break
        seconds = length(THREAD_SLICE) if compiled else 0.0
        batch, tasks[:] = list(tasks), []
        yield receive(work(engine, batch, rules, seconds, elements))
        check()
    if not tasks:
        return
    # Tiles carry their own data, and limits are checked here.
    engine = attrs.evolve(engine, kernel=engine.kernel._replace(data=None), check=no_check)
    executor: Executor = search.executor or ThreadPoolExecutor(search.workers, "ordmat")
    try:
        while tasks or running:
            while tasks and (free := 2 * search.workers - len(running)) > 0:
                count = min(TASKS_PER_SLICE, -(-len(tasks) // free))
                batch, tasks[-count:] = tasks[-count:], []
                seconds = length(REMOTE_SLICE if search.executor else THREAD_SLICE)
                running[executor.submit(work, engine, batch, rules, seconds, elements)] = batch
            for future in wait(running, timeout=0.05, return_when=FIRST_COMPLETED).done:
                del running[future]
                yield receive(future.result())
            check()
    except (BrokenExecutor, CancelledError) as error:
        raise Stop(f"the executor failed: {error!r}") from error
    finally:
        for future in running:
            future.cancel()
        if not search.executor:
            executor.shutdown()
