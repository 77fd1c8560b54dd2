"""The matroid protocol, and the optional capabilities that make it faster.

A matroid need not inherit from any of these: having the methods is enough.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from ordmat_core.arrays import Flags, Ints
from ordmat_core.errors import InputError, whole_number

FindCircuit = Callable[[int], Sequence[int] | None]
GreedyKernel = Callable[[Any, Ints, Flags], None]
MinorKernel = Callable[[Any, Ints, Ints], Any]
SwapsKernel = Callable[[Any, Flags, Ints, Ints, Ints], None]


class Matroid(Protocol):
    """Elements 0 to `size - 1`, and an oracle that says which sets of them are independent."""

    @property
    def size(self) -> int: ...

    def is_independent(self, elements: Sequence[int]) -> bool: ...


class SupportsGreedy(Protocol):
    def greedy(self, order: Sequence[int]) -> Sequence[int]:
        """The elements of `order` that are independent of those taken before them, in order."""


class SupportsCircuits(Protocol):
    def circuits(self, independent: Sequence[int]) -> FindCircuit:
        """A function of an element outside `independent`.

        It returns None if the element can be added, and otherwise the members of `independent`
        that it can replace: its circuit, without itself.
        """


class SupportsBestSwaps(Protocol):
    def best_swaps(self, basis: Sequence[int], candidates: Sequence[int]) -> Sequence[int | None]:
        """For each member of `basis`, the first of `candidates` that can replace it, or None."""


class SupportsMinors(Protocol):
    def minor(self, keep: Sequence[int], contract: Sequence[int]) -> Matroid:
        """Contract the independent set `contract`; element i of the result is `keep[i]`."""


class Kernel(NamedTuple):
    """A matroid as one int64 array and three plain functions in numba's subset of Python.

    `greedy(data, order, taken)` sets `taken[e]`, true or false, for each e in `order`.

    `minor(data, keep, contract)` returns the data of that minor.

    `best_swaps(data, in_basis, candidates, starts, best)` sets `best[g, x]` to the first element
    of `candidates[starts[g]:starts[g + 1]]` that is outside the basis and can replace its member
    x. It leaves the entry at -1 if there is none.
    """

    data: Any
    greedy: GreedyKernel
    minor: MinorKernel
    best_swaps: SwapsKernel


class SupportsKernel(Protocol):
    def kernel(self) -> Kernel:
        """The form that ordmat compiles."""


CAPABILITIES = ("greedy", "circuits", "best_swaps", "minor", "kernel")


def capability(matroid: object, name: str) -> Callable[..., Any] | None:
    """The optional method `name`, if the matroid has it."""
    method = getattr(matroid, name, None)
    return method if callable(method) else None


def checked_size(matroid: Matroid) -> int:
    """The number of elements, once it is clear that `matroid` follows the protocol."""
    if not hasattr(matroid, "size") or not capability(matroid, "is_independent"):
        raise InputError(
            f"a matroid needs `size` and `is_independent`, and {type(matroid).__name__} lacks one"
        )
    return whole_number(matroid.size, "a matroid's size")
