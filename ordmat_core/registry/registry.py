"""Collects what plugins offer, and keeps one plugin's failure from the others."""

import os
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import attrs
import pluggy

from ordmat_core.algorithms.base import Algorithm
from ordmat_core.errors import InputError, PluginError, PluginWarning, shown, unknown
from ordmat_core.problem.orders import Combination, Order
from ordmat_core.registry import builtin, hookspecs
from ordmat_core.registry.matroid_type import MatroidType

MATROID_TYPE, ORDER, ALGORITHM = "matroid type", "order", "algorithm"
HOOKS: dict[str, tuple[str, tuple[type, ...]]] = {
    "ordmat_matroid_types": (MATROID_TYPE, (MatroidType,)),
    "ordmat_orders": (ORDER, (Order, Combination)),
    "ordmat_algorithms": (ALGORITHM, (Algorithm,)),
}
DISTRIBUTION = "ordmat"


@attrs.frozen
class Entry:
    """One matroid type, order or algorithm, with the plugin and the package that it came from."""

    kind: str
    name: str
    value: Any
    plugin: str
    package: str | None

    @property
    def owner(self) -> str:
        return _owner(self.plugin, self.package)


class Registry:
    """The matroid types, orders and algorithms that `solve` can find by name.

    `autoload` adds the installed plugins to the built-in entries. A plugin that fails is left out
    with a `PluginWarning`, or raises `PluginError` if `strict`.
    """

    def __init__(self, *, autoload: bool = True, strict: bool = False) -> None:
        self._strict = strict
        self._entries: dict[tuple[str, str], Entry] = {}
        self._add(lambda: builtin, "ordmat_core", DISTRIBUTION)
        if autoload:
            self._load_installed()

    def register(self, plugin: object, name: str | None = None) -> None:
        """Add the entries of a module or object that implements hooks."""
        self._add(lambda: plugin, name or getattr(plugin, "__name__", type(plugin).__name__), None)

    @property
    def entries(self) -> list[Entry]:
        return list(self._entries.values())

    def _load_installed(self, only_ours: bool = False) -> None:
        from importlib.metadata import entry_points

        found = [(p.dist.name if p.dist else "", p) for p in entry_points(group="ordmat")]
        # Ours load first, so that installing a package never changes what a name means.
        for package, point in sorted(found, key=lambda p: (p[0] != DISTRIBUTION, p[0], p[1].name)):
            if package == DISTRIBUTION or not only_ours:
                self._add(point.load, point.value, package)

    def _add(self, load: Callable[[], object], name: str, package: str | None) -> None:
        try:
            entries = [Entry(kind, v.name, v, name, package) for kind, v in _offers(load())]
        except (Exception, SystemExit) as error:
            cause = error if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
            self._complain(f"{_owner(name, package)} failed to load: {cause}", error)
            return
        for entry in entries:
            first = self._entries.setdefault((entry.kind, entry.name), entry)
            if first is not entry:
                self._complain(
                    f"{first.owner} and {entry.owner} both register the {entry.kind} "
                    f"{entry.name!r}; the first keeps the name"
                )

    def _complain(self, message: str, cause: BaseException | None = None) -> None:
        if self._strict:
            raise PluginError(message) from cause
        warnings.warn(message, PluginWarning, stacklevel=4)


def _offers(plugin: object) -> Iterator[tuple[str, Any]]:
    """What the plugin's hooks return. A manager of its own keeps the blame for errors exact."""
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    manager.register(plugin)
    hooks = {caller.name: caller for caller in manager.get_hookcallers(plugin) or []}
    for name, caller in hooks.items():
        if name not in HOOKS and not all(hook.optionalhook for hook in caller.get_hookimpls()):
            raise PluginError(str(unknown("hook", name, HOOKS)))
    for name in dir(plugin):
        unmarked = name.startswith("ordmat_") and not manager.parse_hookimpl_opts(plugin, name)
        if unmarked and callable(getattr(plugin, name)):
            raise PluginError(f"its function {name} is not marked @hookimpl")
    if not hooks:
        raise PluginError(f"it implements none of the hooks {', '.join(HOOKS)}")
    for name, (kind, classes) in HOOKS.items():
        for value in (value for values in getattr(manager.hook, name)() for value in values):
            if not isinstance(value, classes):
                expected = " or ".join(cls.__name__ for cls in classes)
                raise PluginError(f"{name} must list instances of {expected}, not {shown(value)}")
            label = getattr(value, "name", None)
            if not isinstance(label, str) or label in ("", "auto"):
                raise PluginError(
                    f"its {kind} {type(value).__name__} needs a name, other than auto"
                )
            yield kind, value


def _owner(plugin: str, package: str | None) -> str:
    return f"the plugin {plugin!r}" + (f" of the package {package!r}" if package else "")


def named(registry: Registry, kind: str, cls: type = object) -> dict[str, Any]:
    """The registry's values of one kind and class, by name."""
    return {
        e.name: e.value for e in registry.entries if e.kind == kind and isinstance(e.value, cls)
    }


def find(registry: Registry, kind: str, wanted: object, cls: type) -> Any:
    """`wanted` itself if it is a `cls`, and else the entry with that name."""
    if isinstance(wanted, cls):
        return wanted
    choices = named(registry, kind, cls)
    if isinstance(wanted, str) and wanted in choices:
        return choices[wanted]
    if isinstance(wanted, str) and wanted in named(registry, kind):
        place = "one ordinal objective" if cls is Combination else "the whole problem"
        raise InputError(
            f"{wanted!r} is an order for {place}; here choose from: {', '.join(choices)}"
        )
    raise unknown(kind, wanted, ["auto", *choices] if kind == ALGORITHM else choices)


_default: list[Registry] = []
_default_lock = threading.RLock()


def default_registry() -> Registry:
    """The registry of callers that pass none. It is built on first use."""
    with _default_lock:
        if not _default:
            _default.append(configured_registry())
        return _default[0]


def configured_registry(no_autoload: bool = False, strict: bool = False) -> Registry:
    """The installed plugins, as the environment allows. Those that ship with ordmat always load."""
    registry = Registry(autoload=False, strict=strict or _is_set("ORDMAT_STRICT_PLUGINS"))
    registry._load_installed(only_ours=no_autoload or _is_set("ORDMAT_NO_AUTOLOAD"))
    return registry


def _is_set(variable: str) -> bool:
    return os.environ.get(variable, "").lower() not in ("", "0", "false", "no", "off")
