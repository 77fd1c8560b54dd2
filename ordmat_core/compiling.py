"""Runs a routine written in numba's subset of Python, compiled only once that pays.

Importing numba and loading its cache takes most of a second, so a routine is interpreted until
the process has spent, or is about to spend, `PATIENCE` seconds on such work.
"""

import inspect
import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from ordmat_core.errors import unknown

T = TypeVar("T")
Routine = Callable[..., Any]
F = TypeVar("F", bound=Routine)

PATIENCE = 0.25
THREAD_NAME = "ordmat-compiler"

_lock = threading.RLock()
_compiled: dict[Routine, Routine] = {}
_helpers: set[Routine] = set()
_allocation_free: set[Routine] = set()
_seconds_interpreted = 0.0


def no_check() -> None:
    """The check of a caller that never needs to stop."""


def allocation_free(helper: F) -> F:
    """Mark a kernel's helper that creates and returns no array.

    It is compiled without reference counting, which would otherwise dominate a short function.
    """
    _allocation_free.add(helper)
    return helper


def will_compile(routine: Routine, seconds: float = 0.0) -> bool:
    """Whether `routine`, which would take about `seconds` interpreted, is to run compiled."""
    mode = os.environ.get("ORDMAT_COMPILE") or "auto"
    if mode not in ("auto", "always", "never"):
        raise unknown("ORDMAT_COMPILE setting", mode, ["auto", "always", "never"])
    if mode != "auto":
        return mode == "always"
    return routine in _compiled or _seconds_interpreted + seconds > PATIENCE


def run(
    routine: Callable[..., T],
    *arguments: Any,
    seconds: float = 0.0,
    check: Callable[[], None] = no_check,
    pointers: Sequence[str] = (),
) -> T:
    """Call `routine`, compiled or not; `check` is called while the compiler works.

    The first arguments may be functions, whose numba signatures are in `pointers`. They are
    passed by address, so one compiled routine serves every matroid.
    """
    global _seconds_interpreted
    if not will_compile(routine, seconds):
        started = time.perf_counter()
        result = routine(*arguments)
        _seconds_interpreted += time.perf_counter() - started
        return result
    functions, values = arguments[: len(pointers)], arguments[len(pointers) :]
    if not all(function in _compiled for function in (routine, *functions)):
        _in_background(lambda: _load(routine, functions, pointers, values), check)
    fast: Callable[..., T] = _compiled[routine]
    return fast(*(_compiled[function] for function in functions), *values)


def compiled(function: Routine, signature: Any) -> Routine:
    """The compiled form of `function`, from the cache if there is one."""
    with _lock:
        import numba

        if function not in _compiled:
            _register_helpers(function)
            options = {"nogil": True, "error_model": "numpy"}
            try:
                _compiled[function] = numba.njit(signature, cache=True, **options)(function)
            except (RuntimeError, OSError):  # No folder can hold the cache.
                _compiled[function] = numba.njit(signature, **options)(function)
        return _compiled[function]


def is_loading() -> bool:
    """Whether kernels are being compiled, or read from the cache."""
    return any(thread.name == THREAD_NAME for thread in threading.enumerate())


def _in_background(work: Callable[[], None], check: Callable[[], None]) -> None:
    # The compiler cannot be interrupted, but waiting for it can.
    done: Future[None] = Future()

    def task() -> None:
        try:
            work()
            done.set_result(None)
        except BaseException as error:
            done.set_exception(error)

    threading.Thread(target=task, name=THREAD_NAME).start()
    while not wait([done], timeout=0.05).done:
        check()
    done.result()


def _load(
    routine: Routine, functions: Sequence[Routine], signatures: Sequence[str], values: Sequence[Any]
) -> None:
    with _lock:
        import numba
        from numba.core.sigutils import normalize_signature

        pointers = []
        for function, text in zip(functions, signatures, strict=True):
            parameters, result = normalize_signature(text)
            compiled(function, text)
            pointers.append(numba.types.FunctionType(result(*parameters)))
        compiled(routine, (*pointers, *map(numba.typeof, values)))


def _register_helpers(function: Routine) -> None:
    """Let compiled code call the plain functions that `function` names."""
    from numba.extending import register_jitable

    for name in function.__code__.co_names:
        helper = function.__globals__.get(name)
        if inspect.isfunction(helper) and helper not in _helpers:
            _helpers.add(helper)
            counted = helper not in _allocation_free
            register_jitable(error_model="numpy", no_cfunc_wrapper=True, _nrt=counted)(helper)
            _register_helpers(helper)
