"""Items in blocks, independent when no block is over its capacity."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ordmat_core import InputError, Kernel
from ordmat_partition import kernel
from ordmat_partition.kernel import Ints


class PartitionMatroid:
    """Element i lies in `blocks[i]`. `capacities` is one number for all blocks, or one for each.

    A basis fills every block to its capacity, or takes all of a block that is smaller.
    """

    def __init__(self, blocks: Iterable[Hashable], capacities: int | Mapping[Any, int]) -> None:
        number: dict[Hashable, int] = {}
        self._blocks = [number.setdefault(block, len(number)) for block in blocks]
        self.size = len(self._blocks)
        for block, position in number.items():
            if block != block:
                raise InputError(f"element {self._blocks.index(position)} has no block")
        given: Any = dict(capacities.items()) if hasattr(capacities, "items") else None
        for capacity in [capacities] if given is None else given.values():
            if not hasattr(capacity, "__index__") or capacity.__index__() < 0:
                raise InputError(
                    f"a capacity must be a whole number of at least 0, not {capacity!r}"
                )
        given = dict.fromkeys(number, capacities) if given is None else given
        if missing := [block for block in number if block not in given]:
            raise InputError(
                f"blocks without a capacity: {', '.join(map(repr, missing[:50]))}; "
                f"there are capacities for: {', '.join(map(repr, list(given)[:50]))}"
            )
        self._capacities = [min(int(given[block]), self.size) for block in number]

    def is_independent(self, elements: Sequence[int]) -> bool:
        return len(self.greedy(elements)) == len(elements)

    def greedy(self, order: Sequence[int]) -> list[int]:
        room, taken = self._capacities.copy(), []
        for element in order:
            if room[block := self._blocks[element]]:
                room[block] -= 1
                taken.append(element)
        return taken

    def circuits(self, independent: Sequence[int]) -> Callable[[int], list[int] | None]:
        held: list[list[int]] = [[] for _ in self._capacities]
        for element in independent:
            held[self._blocks[element]].append(element)
        full = [
            h if len(h) == most else None for h, most in zip(held, self._capacities, strict=True)
        ]
        return lambda element: full[self._blocks[element]]

    def kernel(self) -> Kernel:
        blocks, capacities = self.quotas()
        data = np.concatenate([[len(capacities)], capacities, blocks + 1])
        return Kernel(data, kernel.greedy, kernel.minor, kernel.best_swaps)

    def quotas(self) -> tuple[Ints, Ints]:
        """Each element's block, numbered from 0, and each block's capacity.

        The algorithm `quota-dp` takes any matroid that has this method.
        """
        return np.array(self._blocks, dtype=np.int64), np.array(self._capacities, dtype=np.int64)
