"""How a plugin describes a kind of matroid that can be read from a file."""

from collections.abc import Callable, Sequence

import attrs

from ordmat_core.errors import InputError, shown
from ordmat_core.matroids.protocols import Matroid


@attrs.frozen
class Option:
    """The option `--name` of a sub-command. `parse` turns its text into the builder's argument.

    An option that is left out arrives as None, and a repeatable one always as a tuple.
    """

    name: str
    help: str
    parse: Callable[[str], object] = str
    required: bool = attrs.field(default=True, kw_only=True)
    repeatable: bool = attrs.field(default=False, kw_only=True)
    metavar: str = attrs.field(default="VALUE", kw_only=True)

    @property
    def keyword(self) -> str:
        return self.name.replace("-", "_")

    def value(self, text: str | Sequence[str] | None) -> object:
        if not isinstance(text, str):
            return tuple(map(self.value, text or ())) if self.repeatable else None
        try:
            return self.parse(text)
        except ValueError as error:
            cause = "it must be a whole number" if self.parse is int else error
            raise InputError(f"--{self.name} cannot be {shown(text)}: {cause}") from None


@attrs.frozen
class MatroidType:
    """`build(table, **options)` makes the matroid whose element i is the table's row i.

    `matroid_class` lets `ordmat plugins` list the capabilities.
    """

    name: str
    help: str
    build: Callable[..., Matroid]
    options: Sequence[Option] = ()
    matroid_class: type | None = attrs.field(default=None, kw_only=True)
