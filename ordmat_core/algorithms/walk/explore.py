"""One slice of work: cut tiles and walk them until the effort is spent."""

import numpy as np

from ordmat_core.algorithms.walk.steps import CURRENT, Trail, begin, walk, with_room
from ordmat_core.algorithms.walk.tiles import (
    Rules,
    Tile,
    central_basis,
    choose_cut,
    half,
    is_hopeless,
    shrink,
)
from ordmat_core.arrays import Ints
from ordmat_core.matroids.protocols import GreedyKernel, MinorKernel, SwapsKernel

Task = tuple[Tile, Trail]

NOT_BEGUN = Trail(
    np.zeros((0, 0), np.int32), np.zeros(0, np.int32), np.zeros(0, np.bool_), np.zeros(0, np.int64)
)


def explore(
    greedy: GreedyKernel,
    minor: MinorKernel,
    best_swaps: SwapsKernel,
    task: Task,
    rules: Rules,
    effort: int,
) -> tuple[Ints, list[Task], int]:
    """Return the points found, the tasks that remain, and the number of points visited.

    `effort` counts elements looked at; at least one step is always made.
    """
    cells = len(rules.cone)
    overhead = 20 + cells**3 // 8
    found = np.empty((effort // overhead + 1, cells + 1), np.int64)
    tasks, reported, visited = [task], 0, 0
    while len(tasks) and effort > 0:
        tile, trail = tasks.pop()
        if not len(trail.cursor):
            effort -= cells * (len(tile.weight) + overhead)
            tile = shrink(greedy, minor, tile, rules)
            if is_hopeless(greedy, tile, rules):
                continue
            in_basis = central_basis(greedy, tile)
            i, j, cut = choose_cut(best_swaps, tile, rules, in_basis)
            if i != j:
                tasks.append((half(tile, i, j, cut), trail))
                tasks.append((half(tile, j, i, -cut - 1), trail))
                continue
            trail = begin(tile, rules, in_basis)
        trail = with_room(trail, rules)
        each = len(tile.weight) + overhead
        steps, new = walk(
            best_swaps, tile, rules, trail, found[reported : reported + max(effort, 0) // each + 1]
        )
        effort, visited, reported = effort - steps * each, visited + steps, reported + new
        if trail.cursor[CURRENT] >= 0:
            tasks.append((tile, trail))
    return found[:reported], tasks, visited
