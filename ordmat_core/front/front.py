"""A front and its points."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import attrs
import numpy as np

from ordmat_core.arrays import Array, Ints
from ordmat_core.errors import FilePath, InputError, require
from ordmat_core.front import choice
from ordmat_core.problem.measures import Measure, Tally, Total, Values

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ordmat_core.front.origin import Origin


@attrs.frozen(eq=False)
class Bases:
    """Where the bases of a front come from: a function of one stored row for each point."""

    witnesses: Array
    rebuild: Callable[[Array], Ints]
    #: What a row holds: a point's "counts", its "cells" counts, or its "elements".
    kind: str
    #: The `--id` values of each basis, if a result file had them.
    labels: list[list[Any]] | None = None


@attrs.frozen(eq=False, slots=False, repr=False)
class Front:
    """The non-dominated points of a problem, sorted by the first sum, best first.

    `complete` is false for a sample or a stopped run, and `reason` then says why.
    """

    _measures: tuple[Measure, ...]
    _exact: Values
    _bases: Bases
    rank: int
    algorithm: str
    stats: dict[str, int]
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _question: dict[str, Any] = attrs.Factory(dict)
    _origin: "Origin | None" = None

    @property
    def complete(self) -> bool:
        return self.reason is None

    @cached_property
    def values(self) -> dict[str, Array]:
        """For a sum, its totals; for an ordinal objective, one row of counts for each point."""
        values = {m.name: in_units(m, self._exact[m.name]).view() for m in self._measures}
        for array in values.values():
            array.flags.writeable = False
        return values

    @property
    def resolution(self) -> dict[str, float]:
        """For each sum whose values had to be rounded, the power of ten they were rounded to."""
        sums = [m for m in self._measures if isinstance(m, Total)]
        return {m.name: float(f"1e-{m.decimals}") for m in sums if m.rounded}

    def __len__(self) -> int:
        return len(self._bases.witnesses)

    def __iter__(self) -> Iterator["Point"]:
        return (Point(self, index) for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> "Point": ...
    @overload
    def __getitem__(self, index: slice) -> list["Point"]: ...
    def __getitem__(self, index: int | slice) -> "Point | list[Point]":
        if isinstance(index, slice):
            return [Point(self, i) for i in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"no point {index}: the front has {len(self):,}")
        return Point(self, int(index) % len(self))

    def __repr__(self) -> str:
        state = "" if self.complete else f", incomplete: {self.reason}"
        return f"<Front of {len(self):,} points in {', '.join(self._exact)}{state}>"

    def pick(self, at_most: Mapping[str, Any] | None = None) -> "Point":
        """The cheapest point within the bounds, or without bounds the balanced compromise."""
        if not len(self):
            raise InputError(f"this result has no points: {self.reason}")
        if at_most:
            return self[choice.cheapest_within(self._measures, self._exact, at_most)]
        return self[choice.balanced(self._measures, self._exact)]

    def to_pandas(self) -> Any:
        """A data frame with a column for each sum, and one named `objective:category` per count."""
        frame = require("pandas", "pandas").DataFrame(flat_columns(self._measures, self.values))
        frame.attrs.update(complete=self.complete, reason=self.reason)
        return frame

    def save(self, path: FilePath, *, bases: bool = False) -> None:
        """Write a .json, .parquet or .csv file. An old file stays until the new one is whole."""
        from ordmat_core.output.formats import save

        save(self, path, bases=bases)

    def plot(self, path: FilePath | None = None, *, mark: "Point | None" = None) -> "Figure":
        """Draw the front, with the point `mark` picked out, and save it if given a path."""
        from ordmat_core.output.plots import plot_front

        return plot_front(self, path, None if mark is None else mark.index)


@attrs.frozen(repr=False)
class Point:
    """The point at `index` of a front."""

    _front: Front
    index: int

    @property
    def values(self) -> dict[str, Any]:
        """For a sum, its total; for an ordinal objective, a tuple of counts, best first."""
        rows = {name: column[self.index].tolist() for name, column in self._front.values.items()}
        return {name: tuple(row) if isinstance(row, list) else row for name, row in rows.items()}

    @property
    def basis(self) -> list[int]:
        """The positions of the elements of one basis with these values, in rising order."""
        bases = self._front._bases
        positions: list[int] = bases.rebuild(bases.witnesses[self.index]).tolist()
        return positions

    def rows(self, data: Any = None) -> Any:
        """The basis's rows of a data frame, of a mapping of columns, or of a list.

        Without `data`, those of the input file that a loaded result was solved from.
        """
        data, basis = self._data(data), self.basis
        if hasattr(data, "iloc"):
            return data.iloc[basis]
        if isinstance(data, Mapping):
            return {name: _items(data[name], basis) for name in data}
        return _items(data, basis)

    def save(self, path: FilePath, *, data: Any = None) -> None:
        """Write the basis's rows of `data`, or of the input file, as CSV."""
        from ordmat_core.output.rows import save_rows

        save_rows(self._data(data), self.basis, path)

    def explain(self) -> str:
        """What this point costs and gains against the front's first, cheapest one."""
        return choice.comparison(self._front._measures, self._front._exact, self.index)

    def draw(self, path: FilePath | None = None, *, data: Any = None) -> "Figure":
        """Draw the chosen network, coloured by grade, from the geometry in `data` or the input."""
        from ordmat_core.output.maps import draw_network

        return draw_network(self._front, self.index, self._data(data), path)

    def __repr__(self) -> str:
        return f"<Point {self.index}: {self.values}>"

    def _data(self, data: Any) -> Any:
        if data is not None:
            return data
        if self._front._origin is None:
            raise InputError("this front does not know an input file, so pass its data")
        return self._front._origin.table


def flat_columns(measures: Sequence[Measure], values: Values) -> dict[str, Array]:
    """One named column for each sum and each count."""
    columns: dict[str, Array] = {}
    for measure in measures:
        if isinstance(measure, Tally):
            columns.update(zip(measure.labels, values[measure.name].T, strict=True))
        else:
            columns[measure.name] = values[measure.name]
    return columns


def in_units(measure: Measure, exact: Array) -> Array:
    if isinstance(measure, Tally) or not measure.decimals:
        return exact
    if measure.decimals <= 22 and np.abs(exact).max(initial=0) <= 2**53:
        return exact / 10.0**measure.decimals
    return np.array([total / 10**measure.decimals for total in exact.tolist()], dtype=np.float64)


def _items(values: Any, positions: list[int]) -> list[Any]:
    listed = list(values)
    return [listed[position] for position in positions]
