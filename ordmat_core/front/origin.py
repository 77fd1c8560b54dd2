"""The input file behind a result: enough to read it again, and to rebuild bases from it."""

import os
from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from ordmat_core.algorithms.walk.settle import Rebuilder
from ordmat_core.arrays import Array, Ints
from ordmat_core.errors import InputError
from ordmat_core.files.grid import Reading
from ordmat_core.files.reading import STANDARD_INPUT, read
from ordmat_core.files.table import Table
from ordmat_core.matroids.protocols import Matroid
from ordmat_core.problem.measures import Measure, Tally
from ordmat_core.problem.objectives import Ordinal, Sum
from ordmat_core.problem.orders import OrdinalOrder, Pareto
from ordmat_core.problem.problem import build_problem
from ordmat_core.registry.matroid_type import MatroidType
from ordmat_core.registry.registry import MATROID_TYPE, Registry, default_registry, find


@attrs.define(slots=False)
class Origin:
    """`options` are the matroid type's, as the command line spelled them."""

    file: str | None
    sha256: str
    reading: Reading
    matroid_type: str
    options: dict[str, Any]
    id_column: str | None
    registry: Registry | None = None

    @classmethod
    def of(
        cls,
        table: Table,
        path: str,
        matroid_type: str,
        options: dict[str, Any],
        id_column: str | None,
        registry: Registry,
    ) -> "Origin":
        file = os.path.abspath(path) if path != STANDARD_INPUT and os.path.isfile(path) else None
        origin = cls(
            file, table._digest, table._grid.reading, matroid_type, options, id_column, registry
        )
        origin.__dict__["table"] = table
        return origin

    @classmethod
    def from_record(cls, record: dict[str, Any], registry: Registry | None) -> "Origin":
        reading, kind = Reading(**record["reading"]), record["matroid_type"]
        return cls(
            record["file"],
            record["sha256"],
            reading,
            kind,
            record["options"],
            record["id"],
            registry,
        )

    def record(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "sha256": self.sha256,
            "reading": attrs.asdict(self.reading),
            "matroid_type": self.matroid_type,
            "options": self.options,
            "id": self.id_column,
        }

    @cached_property
    def table(self) -> Table:
        if self.file is None:
            raise InputError(
                "this result was solved from standard input; give that data as --input"
            )
        if self.file != STANDARD_INPUT and not os.path.exists(self.file):
            raise InputError(f"{self.file}: the input file is gone; give its new place as --input")
        return read(self.file, self.reading, digest=self.sha256)

    def matroid(self) -> Matroid:
        kind = find(
            self.registry or default_registry(), MATROID_TYPE, self.matroid_type, MatroidType
        )
        arguments = {
            option.keyword: option.value(self.options.get(option.name)) for option in kind.options
        }
        matroid: Matroid = kind.build(self.table, **arguments)
        return matroid

    def ids(self) -> list[str] | None:
        """Each row's `--id` value, if that was asked for."""
        if self.id_column is None:
            return None
        labels = self.table.labels(self.id_column)
        first: dict[str, int] = {}
        for element, label in enumerate(labels):
            if first.setdefault(label, element) != element:
                raise InputError(
                    f"{self.table.place(element, self.id_column)}: the id {label!r} is used twice; "
                    "choose a column of distinct values, or leave out --id for row numbers"
                )
        return labels


@attrs.frozen(slots=False)
class RebuildFromInput:
    """Bases from counts. The input is not read before the first is asked for."""

    origin: Origin | None
    measures: tuple[Measure, ...]
    rank: int

    def __call__(self, counts: Array) -> Ints:
        return self._rebuild(np.asarray(counts))

    @cached_property
    def _rebuild(self) -> Callable[[Array], Ints]:
        if self.origin is None:
            raise InputError(
                "this result holds neither bases nor an input file; save it with bases"
            )
        objectives = [
            Ordinal(m.name, scale=m.scale)
            if isinstance(m, Tally)
            else Sum(m.name, maximize=m.maximize)
            for m in self.measures
        ]
        # The cheapest basis for given counts does not depend on the order.
        matroid, table = self.origin.matroid(), self.origin.table
        problem = build_problem(matroid, objectives, Pareto(), lambda _: OrdinalOrder(), table)
        return Rebuilder(attrs.evolve(problem, rank=self.rank))
