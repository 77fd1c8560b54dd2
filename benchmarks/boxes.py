"""The epsilon-constraint loop that the general solvers share."""

import numpy as np


def sweep(cheapest, rank):
    """The front of a cost and two counts. `cheapest(a, b)` gives a point within bounds, or None.

    An answer settles every pair of bounds between its own counts and those asked for, and
    infeasible bounds settle all that are tighter.
    """
    found, settled = set(), np.zeros((rank + 1, rank + 1), dtype=bool)
    for a in range(rank, -1, -1):
        while len(unsettled := np.flatnonzero(~settled[a])):
            b = int(unsettled[-1])
            point = cheapest(a, b)
            _, first, second = point or (0, 0, 0)
            settled[first : a + 1, second : b + 1] = True
            found.add(point)
    return found - {None}
