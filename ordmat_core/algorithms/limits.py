"""When a run must stop, and what it tells its caller on the way."""

import time
from collections.abc import Callable
from typing import Protocol

import attrs

DEFAULT_MEMORY = 2_000_000_000
REPORT_INTERVAL = 0.1
ADVICE = "ask for --sample N, add --at-most bounds or use a coarser scale"


class Cancel(Protocol):
    def is_set(self) -> bool: ...


@attrs.frozen
class Progress:
    """The points held so far, the time spent, and a rough share of the work done, if known."""

    points: int
    seconds: float
    fraction: float | None


class Stop(BaseException):
    """Unwinds an algorithm at a limit. It is no `Exception`, so that no plugin swallows it."""


@attrs.define
class Limits:
    seconds: float | None = None
    points: int | None = None
    memory: int = DEFAULT_MEMORY
    cancel: Cancel | None = None
    report: Callable[[Progress], object] | None = None
    started: float = attrs.field(factory=time.perf_counter)
    _reported: float = -REPORT_INTERVAL

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def chosen_by_user(self) -> bool:
        """Whether the user has said how far a run may go."""
        return self.seconds is not None or self.points is not None or self.memory > DEFAULT_MEMORY

    def check(self, points: int = 0, fraction: float | None = None, reserve: float = 0) -> None:
        """`reserve` is the time that handing over the points will take."""
        elapsed = self.elapsed
        if self.report and elapsed - self._reported >= REPORT_INTERVAL:
            self._reported = elapsed
            self.report(Progress(points, elapsed, fraction))
        if self.cancel is not None and self.cancel.is_set():
            raise Stop("cancelled")
        if self.seconds is not None and elapsed + reserve > self.seconds:
            raise Stop(f"the time limit of {self.seconds:g} s was reached")

    def check_size(self, points: int, memory: int) -> None:
        if self.points is not None and points > self.points:
            raise Stop(f"the limit of {self.points:,} points was reached")
        if memory > self.memory:
            raise Stop(
                f"the memory limit of {self.memory / 1e6:,g} MB was reached; "
                f"raise --max-memory, {ADVICE}"
            )
