"""One array interface to any matroid: its own kernel, or one that asks its methods."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, TypeVar

import attrs
import numpy as np

from ordmat_core import compiling
from ordmat_core.arrays import Flags, Ints, ints
from ordmat_core.matroids import derived
from ordmat_core.matroids.protocols import Kernel, Matroid, capability

T = TypeVar("T")

SIGNATURES = (
    "void(int64[::1], int64[::1], boolean[::1])",
    "int64[::1](int64[::1], int64[::1], int64[::1])",
    "void(int64[::1], boolean[::1], int64[::1], int64[::1], int64[:, ::1])",
)
# Roughly what an interpreted kernel spends on one element.
SECONDS_PER_ELEMENT = 3e-6
NOTHING = ints([])


@attrs.frozen
class Engine:
    """Runs routines whose first arguments are a kernel's three functions."""

    kernel: Kernel
    size: int
    compilable: bool
    check: Callable[[], None] = compiling.no_check

    @classmethod
    def of(cls, matroid: Matroid, check: Callable[[], None] = compiling.no_check) -> "Engine":
        if own := capability(matroid, "kernel"):
            kernel = own()
            return cls(kernel._replace(data=ints(kernel.data)), matroid.size, True, check)
        watched = matroid if check is compiling.no_check else derived.Watched(matroid, check)
        kernel = Kernel(derived.SwapFinder(watched), _ask_greedy, _ask_minor, _ask_best_swaps)
        return cls(kernel, matroid.size, False, check)

    def will_compile(self, routine: compiling.Routine, elements: float) -> bool:
        """Whether a routine that looks at this many elements in all is to run compiled."""
        return self.compilable and compiling.will_compile(routine, elements * SECONDS_PER_ELEMENT)

    def run(self, routine: Callable[..., T], *arguments: Any, elements: float = 0) -> T:
        """Call `routine(greedy, minor, best_swaps, *arguments)`."""
        return self._call(routine, (*self.kernel[1:], *arguments), elements, pointers=SIGNATURES)

    def greedy(self, order: Ints) -> Ints:
        """The elements of `order` that are independent of those taken before them."""
        order = ints(order)
        taken = np.zeros(self.size, dtype=np.bool_)
        self._call(self.kernel.greedy, (self.kernel.data, order, taken), self.size)
        return order[taken[order]]

    def minor(self, keep: Ints, contract: Ints = NOTHING) -> "Engine":
        """The engine of the minor whose element i is `keep[i]`."""
        arguments = (self.kernel.data, ints(keep), ints(contract))
        kernel = self.kernel._replace(data=self._call(self.kernel.minor, arguments, self.size))
        return Engine(kernel, len(keep), self.compilable, self.check)

    def _call(
        self,
        routine: Callable[..., T],
        arguments: tuple[Any, ...],
        elements: float,
        pointers: tuple[str, ...] = (),
    ) -> T:
        if not self.compilable:
            return routine(*arguments)
        seconds = elements * SECONDS_PER_ELEMENT
        return compiling.run(
            routine, *arguments, seconds=seconds, check=self.check, pointers=pointers
        )


def _ask_greedy(finder: derived.SwapFinder, order: Ints, taken: Flags) -> None:
    taken[order] = False
    taken[derived.greedy(finder.matroid, order.tolist())] = True


def _ask_minor(finder: derived.SwapFinder, keep: Ints, contract: Ints) -> derived.SwapFinder:
    return derived.SwapFinder(derived.minor(finder.matroid, keep.tolist(), contract.tolist()))


def _ask_best_swaps(
    finder: derived.SwapFinder, in_basis: Flags, candidates: Ints, starts: Ints, best: Ints
) -> None:
    groups = [candidates[start:stop] for start, stop in pairwise(starts)]
    outside = [group[~in_basis[group]].tolist() for group in groups]
    swaps = finder.best_swaps(np.flatnonzero(in_basis).tolist(), outside)
    for row, replacements in zip(best, swaps, strict=True):
        row[list(replacements)] = list(replacements.values())
