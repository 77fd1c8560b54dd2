"""What a result file says about its front, apart from the points: written and read back."""

import json
from collections.abc import Hashable
from typing import Any

from ordmat_core.arrays import Array
from ordmat_core.front.front import Front
from ordmat_core.problem.measures import Measure, Tally, Total
from ordmat_core.problem.scale import Scale

FORMAT = 1
Record = dict[str, Any]


def record_of(front: Front) -> Record:
    record = {
        "format": FORMAT,
        "complete": front.complete,
        **({} if front.complete else {"reason": front.reason}),
        "rank": front.rank,
        "algorithm": front.algorithm,
        "stats": front.stats,
        "notes": list(front.notes),
        "question": front._question,
        "objectives": [_objective(measure) for measure in front._measures],
    }
    return record | ({"input": front._origin.record()} if front._origin else {})


def _objective(measure: Measure) -> Record:
    if isinstance(measure, Total):
        rounded = {"resolution": float(measure.text(1))} if measure.rounded else {}
        return {
            "name": measure.name,
            "maximize": measure.maximize,
            "decimals": measure.decimals,
        } | rounded
    scale = measure.scale
    record: Record = {
        "name": measure.name,
        "scale": list(map(_plain, scale.categories)),
        "order": measure.order,
    }
    if any(len(group) > 1 for group in scale.members):
        record["members"] = [list(map(_plain, group)) for group in scale.members]
    return record if scale.is_chain else record | {"better": sorted(scale.better)}


def _plain(grade: Hashable) -> object:
    value = grade.item() if hasattr(grade, "item") else grade
    finite = isinstance(value, float) and value - value == 0
    return value if finite or isinstance(value, str | int | None) else str(value)


def measure_of(objective: Record) -> Measure:
    name = objective["name"]
    if "scale" not in objective:
        maximize, decimals = objective.get("maximize", False), objective.get("decimals", 0)
        return Total(name, maximize, decimals, "resolution" in objective)
    scale = Scale.of(objective.get("members", objective["scale"]))
    if "better" in objective:
        scale = Scale(scale.members, frozenset((a, b) for a, b in objective["better"]))
    return Tally(name, scale, objective.get("order", "ordinal"))


def witness_field(front: Front, bases: bool) -> tuple[str, Array] | None:
    """What a point needs besides its values for its basis to be found again, with its key."""
    stored, origin = front._bases, front._origin
    if bases and not (origin and origin.id_column):
        return None
    if stored.kind == "elements":
        return "rows", stored.witnesses + 1
    return ("cells", stored.witnesses) if stored.kind == "cells" and origin else None


class BasisLabels:
    """A point's basis as users see it: its `--id` values, or else its row numbers from 1."""

    def __init__(self, front: Front) -> None:
        self._front = front
        self._ids = front._origin.ids() if front._origin and not front._bases.labels else None

    def __call__(self, index: int) -> list[Any]:
        if saved := self._front._bases.labels:
            return saved[index]
        return [self._ids[e] if self._ids else e + 1 for e in self._front[index].basis]

    def text(self, index: int) -> str:
        """The same in one cell: separated by spaces, or as JSON if a label holds one."""
        labels = self(index)
        text = " ".join(map(str, labels))
        return text if len(text.split()) == len(labels) else json.dumps(labels, ensure_ascii=False)
