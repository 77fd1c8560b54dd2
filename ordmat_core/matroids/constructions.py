"""New matroids from old ones, from a function, and from other libraries' objects."""

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

import attrs

from ordmat_core.errors import InputError, shown, whole_number
from ordmat_core.matroids.derived import circuits, greedy, minor
from ordmat_core.matroids.protocols import FindCircuit, Matroid, capability, checked_size


def from_function(size: int, is_independent: Callable[[Sequence[int]], bool]) -> Matroid:
    """The matroid on 0 to `size - 1` whose oracle is a plain function."""
    return _FromFunction(whole_number(size, "size"), is_independent)


def from_rank_oracle(source: Any, elements: Iterable[Hashable] | None = None) -> "_FromRank":
    """Adapt an object with `groundset()` and `rank(subset)`, such as a SageMath matroid.

    Element i stands for `result.elements[i]`. The ground set is sorted, unless `elements` gives it
    in another order.
    """
    if not (capability(source, "groundset") and capability(source, "rank")):
        raise InputError(f"{type(source).__name__} needs the methods groundset() and rank(subset)")
    ground = list(source.groundset())
    if elements is None:
        try:
            elements = sorted(ground)
        except TypeError:
            elements = sorted(ground, key=repr)
    listed = tuple(elements)
    if len(listed) != len(ground) or set(listed) != set(ground):
        raise InputError("elements must list each member of the ground set once")
    return _FromRank(source, listed)


def dual(matroid: Matroid) -> Matroid:
    """The matroid whose bases are the complements of this one's."""
    return _Dual(matroid, len(greedy(matroid, range(checked_size(matroid)))))


def delete(matroid: Matroid, elements: Iterable[int]) -> Matroid:
    """Forbid `elements`. The others keep their order, and are numbered from 0 again."""
    return minor(matroid, _divide(matroid, elements)[1], [])


def contract(matroid: Matroid, elements: Iterable[int]) -> Matroid:
    """Take `elements` as chosen. The others keep their order, and are numbered from 0 again."""
    chosen, others = _divide(matroid, elements)
    return minor(matroid, others, greedy(matroid, chosen))


def truncate(matroid: Matroid, rank: int) -> Matroid:
    """Allow only the independent sets with at most `rank` elements."""
    return _Truncation(matroid, checked_size(matroid), whole_number(rank, "rank"))


def direct_sum(*parts: Matroid) -> Matroid:
    """The matroids side by side: the first one's elements, then the second's, and so on."""
    return _DirectSum(parts, tuple(accumulate(map(checked_size, parts), initial=0)))


def _divide(matroid: Matroid, elements: Iterable[int]) -> tuple[list[int], list[int]]:
    everything, listed = range(checked_size(matroid)), list(elements)
    for element in listed:
        if not hasattr(element, "__index__") or int(element) not in everything:
            raise InputError(f"{shown(element)} is no element: they are 0 to {matroid.size - 1}")
    chosen = set(map(int, listed))
    return sorted(chosen), [element for element in everything if element not in chosen]


@attrs.frozen
class _FromFunction:
    size: int
    _oracle: Callable[[Sequence[int]], bool]

    def is_independent(self, elements: Sequence[int]) -> bool:
        return bool(self._oracle(elements))


@attrs.frozen
class _FromRank:
    _source: Any
    elements: tuple[Hashable, ...]

    @property
    def size(self) -> int:
        return len(self.elements)

    def is_independent(self, elements: Sequence[int]) -> bool:
        return bool(
            self._source.rank(frozenset(self.elements[e] for e in elements)) == len(elements)
        )


@attrs.frozen
class _Dual:
    primal: Matroid
    primal_rank: int

    @property
    def size(self) -> int:
        return self.primal.size

    def is_independent(self, elements: Sequence[int]) -> bool:
        return len(greedy(self.primal, self._others(elements))) == self.primal_rank

    def greedy(self, order: Sequence[int]) -> list[int]:
        # What greedy takes in the dual is what it leaves over in the primal, run backwards.
        spanning = set(greedy(self.primal, [*self._others(order), *reversed(order)]))
        return [element for element in order if element not in spanning]

    def circuits(self, independent: Sequence[int]) -> FindCircuit:
        others = self._others(independent)
        basis = greedy(self.primal, others)
        find, members = cache(circuits(self.primal, basis)), set(basis)
        addable = set(others) - members
        for spare in list(addable):
            addable.update(find(spare) or ())

        def cocircuit(element: int) -> list[int] | None:
            if element in addable:
                return None
            return [other for other in independent if element in (find(other) or ())]

        return cocircuit

    def _others(self, elements: Sequence[int]) -> list[int]:
        return sorted(set(range(self.size)).difference(elements))


@attrs.frozen
class _Truncation:
    whole: Matroid
    size: int
    rank: int

    def is_independent(self, elements: Sequence[int]) -> bool:
        return len(elements) <= self.rank and self.whole.is_independent(elements)

    def greedy(self, order: Sequence[int]) -> list[int]:
        return greedy(self.whole, order)[: self.rank]

    def circuits(self, independent: Sequence[int]) -> FindCircuit:
        find, members = circuits(self.whole, independent), list(independent)
        if len(members) < self.rank:
            return find
        return lambda element: members if (circuit := find(element)) is None else circuit


@attrs.frozen
class _DirectSum:
    parts: tuple[Matroid, ...]
    starts: tuple[int, ...]

    @property
    def size(self) -> int:
        return self.starts[-1]

    def is_independent(self, elements: Sequence[int]) -> bool:
        return all(part.is_independent(own) for part, _, own in self._by_part(elements))

    def greedy(self, order: Sequence[int]) -> list[int]:
        taken = {start + e for part, start, own in self._by_part(order) for e in greedy(part, own)}
        return [element for element in order if element in taken]

    def circuits(self, independent: Sequence[int]) -> FindCircuit:
        finders = [circuits(part, own) for part, _, own in self._by_part(independent)]

        def within_part(element: int) -> list[int] | None:
            part = bisect_right(self.starts, element) - 1
            circuit = finders[part](element - self.starts[part])
            return None if circuit is None else [self.starts[part] + e for e in circuit]

        return within_part

    def _by_part(self, elements: Sequence[int]) -> Iterable[tuple[Matroid, int, list[int]]]:
        shares: list[list[int]] = [[] for _ in self.parts]
        for element in elements:
            part = bisect_right(self.starts, element) - 1
            shares[part].append(element - self.starts[part])
        return zip(self.parts, self.starts, shares, strict=False)
