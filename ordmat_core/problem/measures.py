"""What a point's values mean: units for a sum, categories for an ordinal objective."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from ordmat_core.arrays import Array, Ints, lexical_order
from ordmat_core.errors import InputError, shown, unknown, whole_number
from ordmat_core.problem.numbers import decimal_text, fraction, not_a_number, parse_number
from ordmat_core.problem.scale import Scale


@attrs.frozen
class Total:
    """A sum whose totals are held as integers, in units of `10**-decimals`."""

    name: str
    maximize: bool = False
    decimals: int = 0
    rounded: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.maximize else 1

    def text(self, total: int) -> str:
        return decimal_text(total, self.decimals)


@attrs.frozen
class Tally:
    """An ordinal objective, whose value is a count for each category."""

    name: str
    scale: Scale
    order: str = "ordinal"

    @property
    def labels(self) -> list[str]:
        return [f"{self.name}:{category}" for category in self.scale.categories]


Measure = Total | Tally
#: Points as columns: for each objective's name, its exact totals or its rows of counts.
Values = dict[str, Array]


@attrs.frozen
class Bound:
    """At most `most` of a sum's total, or of the elements in `category` or worse."""

    measure: Measure
    most: int
    category: int = 0

    @property
    def categories(self) -> list[int]:
        return self.measure.scale.or_worse(self.category) if isinstance(self.measure, Tally) else []

    def amounts(self, values: Values) -> Array:
        """The bounded quantity at each point."""
        column = values[self.measure.name]
        amounts: Array = column[:, self.categories].sum(axis=1) if self.categories else column
        return amounts

    def text(self, amount: int | None = None) -> str:
        """The bound as the command line spells it, or the same with another amount."""
        amount = self.most if amount is None else amount
        if isinstance(self.measure, Tally):
            return f"{self.measure.labels[self.category]}={amount}"
        return f"{self.measure.name}={self.measure.text(amount)}"


def parse_bounds(at_most: Mapping[str, Any] | None, measures: Sequence[Measure]) -> list[Bound]:
    """Bounds from `{sum: budget, ordinal: {category: count}}`, those on counts first."""
    if not isinstance(at_most, Mapping | None):
        raise InputError("at_most must be a mapping, such as {'length': 90, 'impact': {'hard': 2}}")
    by_name = {measure.name: measure for measure in measures}
    bounds = []
    for name, most in (at_most or {}).items():
        if name not in by_name:
            raise unknown("objective", name, by_name, "at most")
        measure = by_name[name]
        if isinstance(measure, Tally) != isinstance(most, Mapping):
            needs = "a category and a count" if isinstance(measure, Tally) else "just a number"
            raise InputError(f"a bound on {shown(name)} needs {needs}, not {shown(most)}")
        if isinstance(measure, Tally):
            for category, count in most.items():
                count = whole_number(count, f"the bound on {name}:{category}")
                bounds.append(
                    Bound(measure, min(count, 2**31 - 1), measure.scale.position(category))
                )
        elif (budget := parse_number(most)) is None:
            raise InputError(f"the bound on {shown(name)}: {not_a_number(most)}")
        else:
            scaled = math.floor(fraction(budget) * 10**measure.decimals)
            bounds.append(Bound(measure, max(-(2**61), min(scaled, 2**61))))
    return sorted(bounds, key=lambda bound: isinstance(bound.measure, Total))


def take(values: Values, rows: Array | slice) -> Values:
    return {name: column[rows] for name, column in values.items()}


def front_order(values: Values, measures: Sequence[Measure]) -> Ints:
    """By the sums, best first; ties go to fewer elements in the worse categories."""
    sums = [m for m in measures if isinstance(m, Total)]
    columns = [-values[m.name] if m.maximize else values[m.name] for m in sums]
    for counts in (values[m.name] for m in measures if isinstance(m, Tally)):
        columns += list(counts.T[:0:-1] if counts.shape[1] > 1 else counts.T)
    return lexical_order(columns)
