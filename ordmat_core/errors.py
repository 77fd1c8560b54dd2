"""Every error and warning that ordmat raises, and the wording that they share."""

import difflib
import importlib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType

FilePath = str | os.PathLike[str]

# A message stays readable with this much of a value, and this many choices.
MOST_CHARACTERS = MOST_CHOICES = 60

_at_command_line = ContextVar("at_command_line", default=False)


class OrdmatError(Exception):
    """The base of all ordmat's errors."""


class InputError(OrdmatError, ValueError):
    """A value, name, option or file is wrong, or past a stated limit."""


class InfeasibleError(InputError):
    """No point of the front meets the bounds, or no set has the size asked of `intersect`."""


class UnsupportedError(InputError):
    """An algorithm cannot take this problem, or a feature needs a package that is missing."""


class NotAMatroidError(OrdmatError):
    """An oracle gave answers that no matroid gives."""

    def __str__(self) -> str:
        return (
            f"the oracle is not a matroid: {self.args[0]}. "
            "Run ordmat_core.testing.check_matroid on it for a small witness"
        )


class PluginError(OrdmatError):
    """A matroid, order or algorithm broke its contract, or failed to load in a strict registry."""


class PluginWarning(UserWarning):
    """A plugin, or one of its entries, was left out."""


class ResultWarning(UserWarning):
    """A result opens, but the release that wrote it may have found a wrong front."""


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within this, messages name the command line's flags instead of Python's arguments."""
    token = _at_command_line.set(True)
    try:
        yield
    finally:
        _at_command_line.reset(token)


def argument(name: str, flag: str | None = None) -> str:
    """A setting as the caller spells it: `max_memory=` in Python, `--max-memory` at a prompt."""
    return spelled(flag or f"--{name.replace('_', '-')}", f"{name}=")


def spelled(at_a_prompt: str, in_python: str) -> str:
    return at_a_prompt if _at_command_line.get() else in_python


def shown(value: object) -> str:
    """Quote a user's value for a message: control characters escaped, long text cut."""
    text = repr(value.item() if hasattr(value, "item") and not hasattr(value, "__len__") else value)
    return text if len(text) <= MOST_CHARACTERS else text[: MOST_CHARACTERS - 3] + "..."


def class_of(value: object) -> str:
    """The full name of an object's class, which tells whose it is."""
    return f"{type(value).__module__}.{type(value).__qualname__}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def unknown(kind: str, name: object, choices: Iterable[object], place: str = "") -> InputError:
    """The error for a name that is not among `choices`."""
    names = [str(choice) for choice in choices]
    close = difflib.get_close_matches(str(name), names, n=1)
    hint = f" (did you mean {close[0]!r}?)" if close else ""
    listed = ", ".join(names[:MOST_CHOICES]) + ", ..." * (len(names) > MOST_CHOICES) or "nothing"
    prefix = f"{place}: " if place else ""
    return InputError(f"{prefix}unknown {kind} {shown(name)}{hint}; choose from: {listed}")


def expect_instance(value: object, what: str) -> None:
    if isinstance(value, type):
        name = value.__name__
        raise InputError(f"{what} is the class {name}; pass an instance, such as {name}(...)")


def whole_number(value: object, what: str, least: int = 0) -> int:
    """`value` as an int, if it is a whole number of at least `least`."""
    if not hasattr(value, "__index__") or value.__index__() < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {shown(value)}")
    return int(value.__index__())


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise UnsupportedError(
            f"this needs {module.partition('.')[0]}, which comes with ordmat's {extra!r} extra: "
            f"run pip install '.[{extra}]' in ordmat's folder"
        ) from error
