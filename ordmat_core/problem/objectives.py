"""The two kinds of objective, as users state them."""

from collections.abc import Iterable
from typing import Any

import attrs

from ordmat_core.arrays import Array, Ints
from ordmat_core.errors import InputError, shown, unknown
from ordmat_core.problem.numbers import Place, number_array
from ordmat_core.problem.orders import Order
from ordmat_core.problem.scale import Scale


@attrs.frozen(init=False, eq=False)
class Sum:
    """The total of one number per element, minimised unless `maximize`.

    Without `values`, the column `name` of the data is used.
    """

    name: str
    maximize: bool
    _values: Array | None = attrs.field(repr=False)

    def __init__(self, name: str, values: Any = None, *, maximize: bool = False) -> None:
        checked = None if values is None else _numbers(name, values, None)
        self.__attrs_init__(_checked_name(name), maximize, checked)

    def _read(self, data: Any) -> Array:
        if self._values is not None:
            return self._values
        read = getattr(type(data), "numbers", None)
        return _numbers(
            self.name, read(data, self.name) if read else _column(data, self.name), data
        )


@attrs.frozen(init=False, eq=False)
class Ordinal:
    """One grade per element, on a `scale` that lists the categories best first.

    A category may be a list of grades that count alike. With `better`, a list of (better, worse)
    pairs, the scale is the partial order that they generate. `order` says how two count vectors
    compare. Without `values`, the column `name` of the data is used.
    """

    name: str
    scale: Scale
    order: str | Order
    _grades: Ints | None = attrs.field(repr=False)

    def __init__(
        self,
        name: str,
        values: Any = None,
        scale: Any = None,
        order: str | Order = "ordinal",
        *,
        better: Iterable[tuple[Any, Any]] | None = None,
    ) -> None:
        if scale is None and getattr(getattr(values, "dtype", None), "ordered", False):
            scale = values.dtype.categories
        if scale is None:
            raise InputError(f"Ordinal({shown(name)}) needs scale=[best, ..., worst]")
        built = scale if isinstance(scale, Scale) else Scale.of(scale, better)
        grades = None if values is None else _grades(name, built, values, None)
        self.__attrs_init__(_checked_name(name), built, order, grades)

    def _read(self, data: Any) -> Ints:
        if self._grades is not None:
            return self._grades
        return _grades(self.name, self.scale, _column(data, self.name), data)


def place_in(data: Any, name: str) -> Place:
    """Names an element in a message: by file and row if the data knows them."""
    if own := getattr(type(data), "place", None):
        return lambda element: str(own(data, element, name))
    return lambda element: f"{shown(name)}, element {element}"


def _numbers(name: str, values: Any, data: Any) -> Array:
    return number_array(values, f"the values of {shown(name)}", place_in(data, name))


def _grades(name: str, scale: Scale, values: Any, data: Any) -> Ints:
    return scale.grade(values, f"the values of {shown(name)}", place_in(data, name))


def _checked_name(name: object) -> str:
    if not isinstance(name, str):
        raise InputError(f"an objective's first argument is its name, not {shown(name)}")
    return name


def _column(data: Any, name: str) -> Any:
    if data is None:
        raise InputError(f"{shown(name)} has no values: give them, or pass data= to solve")
    try:
        return data[name]
    except InputError:
        raise
    except KeyError:
        raise unknown("column", name, data) from None
