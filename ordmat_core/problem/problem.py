"""A matroid with its objectives, checked and turned into integers."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from ordmat_core.arrays import Array, Flags, Ints, ints, row_ranks
from ordmat_core.errors import InputError, shown
from ordmat_core.matroids.protocols import Matroid, checked_size
from ordmat_core.problem.measures import Bound, Measure, Tally, Total, Values, parse_bounds
from ordmat_core.problem.numbers import scale_to_integers
from ordmat_core.problem.objectives import Ordinal, Sum, place_in
from ordmat_core.problem.orders import Combination, Order, Pareto, indicator_columns
from ordmat_core.problem.scale import MOST_CATEGORIES, Scale, transitive_closure, upsets


@attrs.frozen(eq=False)
class SumTerm:
    """`costs` are integers to minimise: scaled, and negated if the user maximises."""

    measure: Total
    costs: Ints


@attrs.frozen(eq=False)
class OrdinalTerm:
    """`grades` are positions on the scale; `better[a, b]` says that moves lead from b to a."""

    measure: Tally
    grades: Ints
    order: Order
    better: Flags

    @property
    def is_chain(self) -> bool:
        """Whether each move toward the start of the scale improves."""
        return bool(self.better.diagonal(1).all())

    @property
    def priorities(self) -> Ints | None:
        """For a lexicographic order, one 0/1 column for each total that it minimises in turn."""
        sets = self.order.priorities(self.measure.scale)
        return None if sets is None else indicator_columns(sets, len(self.better))


@attrs.frozen(eq=False, slots=False)
class Problem:
    """What an algorithm is given. `solve` builds it."""

    matroid: Matroid
    terms: tuple[SumTerm | OrdinalTerm, ...]
    combination: Combination
    bounds: tuple[Bound, ...] = ()
    cheapest: bool = False
    sample: int | None = None
    rank: int = 0

    @property
    def measures(self) -> tuple[Measure, ...]:
        return tuple(term.measure for term in self.terms)

    @cached_property
    def sums(self) -> tuple[SumTerm, ...]:
        return tuple(term for term in self.terms if isinstance(term, SumTerm))

    @cached_property
    def ordinals(self) -> tuple[OrdinalTerm, ...]:
        return tuple(term for term in self.terms if isinstance(term, OrdinalTerm))

    @cached_property
    def costs(self) -> Ints:
        """The first sum's costs, or zeros if there is no sum."""
        return self.sums[0].costs if self.sums else np.zeros(self.matroid.size, dtype=np.int64)

    @cached_property
    def cells(self) -> Ints:
        """Each element's cell: the number of its combination of grades, among those that occur."""
        return row_ranks(self._grades)

    @cached_property
    def cell_grades(self) -> Ints:
        """One row for each cell, with its grade in each ordinal objective."""
        grades = np.zeros((self.cells.max(initial=0) + 1, len(self.ordinals)), dtype=np.int64)
        grades[self.cells] = self._grades
        return grades

    @cached_property
    def columns(self) -> Ints:
        """One row for each element, to be added up and minimised.

        The sums' costs come first. A basis that these totals dominate is off the front, and
        bases with equal totals have equal values.
        """
        tails = [upsets(term.better)[term.grades] for term in self.ordinals]
        return np.column_stack([*(term.costs for term in self.sums), *tails])

    @cached_property
    def _grades(self) -> Ints:
        grades = ints([term.grades for term in self.ordinals])
        return grades.reshape(len(self.ordinals), self.matroid.size).T

    @property
    def is_pareto(self) -> bool:
        return type(self.combination) is Pareto

    @property
    def is_single_trade_off(self) -> bool:
        """One ordinal objective and at most one sum: a point's counts then fix its cost."""
        return len(self.ordinals) == 1 and len(self.sums) <= 1

    @cached_property
    def safe_bounds(self) -> tuple[Bound, ...]:
        """The bounds that pass from a point to all that dominate it, and so may prune a search."""
        terms = {term.measure.name: term for term in self.terms}

        def is_safe(bound: Bound) -> bool:
            term = terms[bound.measure.name]
            if isinstance(term, SumTerm):
                return not term.measure.maximize
            inside = np.isin(np.arange(len(term.better)), bound.categories)
            return term.order.moves_suffice and not term.better[inside][:, ~inside].any()

        return tuple(filter(is_safe, self.bounds)) if self.is_pareto else ()

    def cells_within(self, bound: Bound) -> Flags:
        """Which cells a bound on counts covers."""
        position = [term.measure.name for term in self.ordinals].index(bound.measure.name)
        return np.isin(self.cell_grades[:, position], bound.categories)

    def amounts(self, bound: Bound) -> Ints:
        """What each element adds to the bounded quantity."""
        for term in self.sums:
            if term.measure == bound.measure:
                return term.measure.sign * term.costs
        return ints(self.cells_within(bound)[self.cells])

    def values_of_bases(self, bases: Ints) -> Values:
        values: Values = {}
        for term in self.terms:
            if isinstance(term, SumTerm):
                values[term.measure.name] = term.measure.sign * term.costs[bases].sum(axis=1)
            else:
                shape = len(bases), len(term.better)
                slots = term.grades[bases] + shape[1] * np.arange(shape[0])[:, None]
                counts = np.bincount(slots.ravel(), minlength=shape[0] * shape[1])
                values[term.measure.name] = counts.reshape(shape).astype(np.int32)
        return values

    def values_of_cells(self, costs: Ints, cell_counts: Array) -> Values:
        """The values of points with at most one sum, from their costs and their cells' counts."""
        values: Values = {term.measure.name: term.measure.sign * costs for term in self.sums}
        for term, grades in zip(self.ordinals, self.cell_grades.T, strict=True):
            counts = np.zeros((len(costs), len(term.better)), dtype=np.int32)
            for cell, grade in enumerate(grades):
                counts[:, grade] += cell_counts[:, cell]
            values[term.measure.name] = counts
        return values

    def keys(self, values: Values) -> list[Ints]:
        """For each objective, integer rows that are smaller where a point is better."""
        keys = []
        for term in self.terms:
            column = values[term.measure.name]
            if isinstance(term, SumTerm):
                keys.append(term.measure.sign * column[:, None])
            else:
                keys.append(order_keys(term.order, ints(column), term.measure.scale))
        return keys


def order_keys(order: Order, counts: Ints, scale: Scale) -> Ints:
    """An order's keys as a matrix of integers that compare as they do."""
    keys = np.asarray(order.keys(counts, scale))
    keys = keys[:, None] if keys.ndim == 1 else keys
    if keys.ndim != 2 or len(keys) != len(counts):
        raise InputError(f"the order {order.name!r} must give one row of keys for each point")
    if keys.dtype.kind not in "bi":
        keys = np.unique(keys, return_inverse=True)[1].reshape(keys.shape)
    return keys.astype(np.int64, copy=False)


def build_problem(
    matroid: Matroid,
    objectives: Sequence[Sum | Ordinal],
    combination: Combination,
    find_order: Callable[[str | Order], Order],
    data: Any = None,
    at_most: Mapping[str, Any] | None = None,
) -> Problem:
    """Check what a user gave, and read and scale its values. The oracle is not asked yet."""
    size = checked_size(matroid)
    objectives = _checked_objectives(objectives)
    data = getattr(matroid, "attributes", None) if data is None else data
    columns = [objective._read(data) for objective in objectives]
    cells = 1
    for objective, column in zip(objectives, columns, strict=True):
        if len(column) != size:
            raise InputError(
                f"{shown(objective.name)} has {len(column)} values, but the matroid has {size} "
                "elements; give one value for each"
            )
        cells *= len(objective.scale) if isinstance(objective, Ordinal) else 1
    # Totals need room for `size` costs, and the walk's prices for the square of the cells.
    limit = 2**60 // max(size, 8 * min(cells, MOST_CATEGORIES) ** 2)
    terms: list[SumTerm | OrdinalTerm] = []
    for objective, column in zip(objectives, columns, strict=True):
        if isinstance(objective, Sum):
            scaled = scale_to_integers(column, limit, place_in(data, objective.name))
            total = Total(objective.name, objective.maximize, scaled.decimals, scaled.rounded)
            terms.append(SumTerm(total, total.sign * scaled.integers))
        else:
            order, scale = find_order(objective.order), objective.scale
            better = transitive_closure(len(scale), order.moves(scale))
            if better.diagonal().any():
                raise InputError(f"the improving moves of the order {order.name!r} form a cycle")
            tally = Tally(objective.name, scale, order.name)
            terms.append(OrdinalTerm(tally, column.copy(), order, better))
    bounds = parse_bounds(at_most, [term.measure for term in terms])
    return Problem(matroid, tuple(terms), combination, tuple(bounds))


def _checked_objectives(objectives: Any) -> list[Sum | Ordinal]:
    listed: list[Any] = (
        [objectives] if isinstance(objectives, Sum | Ordinal | str) else list(objectives)
    )
    if not listed:
        raise InputError("give at least one objective: a Sum or an Ordinal")
    names = set()
    for objective in listed:
        if not isinstance(objective, Sum | Ordinal):
            raise InputError(f"an objective must be a Sum or an Ordinal, not {shown(objective)}")
        if objective.name in names:
            raise InputError(f"two objectives are named {shown(objective.name)}")
        names.add(objective.name)
    return listed
