"""How count vectors compare, and how objectives combine."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

import numpy as np

from ordmat_core.arrays import Array, Flags, Ints, ints, row_ranks
from ordmat_core.dominance import non_dominated_rows
from ordmat_core.errors import InputError
from ordmat_core.problem.scale import Scale, transitive_closure, upsets


class Order(ABC):
    """A way to compare the count vectors of one ordinal objective."""

    name: str
    #: True if u beats v only when a chain of `moves` leads from v to u. No filter is needed then.
    moves_suffice: bool = False

    @abstractmethod
    def keys(self, counts: Ints, scale: Scale) -> Array:
        """One row of numbers for each row of `counts`.

        u is at least as good as v when no key of u is larger. Keys are compared only with
        those from the same call.
        """

    def moves(self, scale: Scale) -> Iterable[tuple[int, int]]:
        """Pairs (better, worse): moving an element from worse to better always improves."""
        return ()

    def priorities(self, scale: Scale) -> Sequence[Sequence[int]] | None:
        """For a lexicographic order, the sets of categories whose totals it minimises in turn."""
        return None


class Combination(ABC):
    """A way to combine objectives. It may only drop points from the Pareto front."""

    name: str

    @abstractmethod
    def select(self, keys: Sequence[Array]) -> Flags:
        """Which points to keep, given each objective's keys: one row a point, smaller is better."""


class OrdinalOrder(Order):
    """No more elements in any category or worse."""

    name = "ordinal"
    moves_suffice = True

    def keys(self, counts: Ints, scale: Scale) -> Array:
        if scale.is_chain:
            return np.cumsum(counts[:, :0:-1], axis=1)
        return counts @ upsets(transitive_closure(len(scale), scale.better))

    def moves(self, scale: Scale) -> Iterable[tuple[int, int]]:
        return scale.better


class _Lexicographic(Order):
    def keys(self, counts: Ints, scale: Scale) -> Array:
        totals = counts @ indicator_columns(self.priorities(scale) or [], len(scale))
        return row_ranks(totals)[:, None]

    def moves(self, scale: Scale) -> Iterable[tuple[int, int]]:
        if not scale.is_chain:
            raise InputError(
                f"the order {self.name!r} needs a scale on which any two categories compare; "
                "use 'ordinal' for a partial order"
            )
        return scale.better


class LexMin(_Lexicographic):
    """Fewest elements in the worst category, then in the next worst."""

    name = "lexmin"

    def priorities(self, scale: Scale) -> Sequence[Sequence[int]]:
        return [[k] for k in range(len(scale) - 1, 0, -1)]


class LexMax(_Lexicographic):
    """Most elements in the best category, then in the next best."""

    name = "lexmax"

    def priorities(self, scale: Scale) -> Sequence[Sequence[int]]:
        return [range(k, len(scale)) for k in range(1, len(scale))]


class Pareto(Combination):
    """No worse in every objective, and better in one."""

    name = "pareto"

    def select(self, keys: Sequence[Array]) -> Flags:
        return non_dominated_rows(np.hstack(keys))


class Lex(Combination):
    """The objectives by priority: a later one only settles ties."""

    name = "lex"

    def select(self, keys: Sequence[Array]) -> Flags:
        kept = np.zeros(len(keys[0]), dtype=np.bool_)
        ties = [np.arange(len(kept))]
        for key in keys:
            best = [tie[non_dominated_rows(key[tie])] for tie in ties]
            ranks = [row_ranks(key[tie]) for tie in best]
            ties = [t[r == value] for t, r in zip(best, ranks, strict=True) for value in set(r)]
        for tie in ties:
            kept[tie] = True
        return kept


def indicator_columns(sets: Sequence[Sequence[int]], size: int) -> Ints:
    """The 0/1 matrix whose column s marks the categories of `sets[s]`."""
    return ints([[k in members for members in sets] for k in range(size)])
