"""A rough count of the points that a walk would visit, so that a hopeless one never starts."""

import math

import numpy as np

from ordmat_core.algorithms.limits import ADVICE, Stop
from ordmat_core.algorithms.walk.landscape import Landscape
from ordmat_core.arrays import ints

MOST_POINTS = 10**9
LEAST_RUNS = 48


def stop_if_unlistable(land: Landscape, rank: int) -> None:
    cells = len(land.cone)
    choices = np.sort(np.minimum(np.diff(land.starts), rank))[:-1] + 1
    at_most = min(math.comb(rank + cells - 1, rank), math.prod(choices.tolist()))
    if at_most > MOST_POINTS and (digits := estimated_digits(land)) > math.log10(MOST_POINTS):
        raise Stop(
            f"with {cells} combinations of grades at rank {rank:,}, listing this front means "
            f"visiting about 1e{digits:.0f} points, and the limit is {MOST_POINTS:,}; "
            f"{ADVICE}, or set --time-limit or --max-points to start all the same"
        )


def estimated_digits(land: Landscape) -> float:
    """The common logarithm of the volume that the counts fill, judged by greedy runs.

    Counts at random prices have a covariance; the volume is that of the normal law which has it.
    """
    cells, random = len(land.cone), np.random.default_rng(0)
    better = land.cone < 0
    rows = []
    for _ in range(max(LEAST_RUNS, 2 * cells)):
        land.engine.check()
        # Each cell is dearer than all that are better, by the gap between two random weights.
        steps = np.abs(np.diff(random.choice(land.weight, (cells, 2)))[:, 0]) // 2 + land.gap
        prices = np.zeros(cells, dtype=np.int64)
        for cell in np.argsort(better.sum(axis=0)):
            prices[cell] = prices[better[:, cell]].max(initial=0) + steps[cell]
        rows.append(land.counts(land.basis_at(ints(prices))))
    variances = np.linalg.eigvalsh(np.cov(np.transpose(rows)[1:]).reshape(cells - 1, -1))
    return float(np.log10(1 + 2 * math.pi * math.e * variances).sum() / 2)
