"""What an algorithm is, and how one is chosen."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from ordmat_core.algorithms.search import Search
from ordmat_core.errors import UnsupportedError
from ordmat_core.problem.problem import Problem


class Algorithm(ABC):
    """A way to find candidates that include the whole front."""

    name: str

    def declines(self, problem: Problem) -> str | None:
        """Why this algorithm cannot take the problem, or None if it can."""
        return None

    def priority(self, problem: Problem) -> int:
        """`auto` runs the algorithm with the highest priority among those that take the problem."""
        return 0

    @abstractmethod
    def run(self, problem: Problem, search: Search) -> None:
        """Add a basis for every front point to `search`. Extra bases are filtered out."""


class Inconclusive(Exception):  # noqa: N818
    """A shortcut found too little, so the next best algorithm must list the front."""


def choose(problem: Problem, available: Iterable[Algorithm], wanted: Algorithm | None) -> Algorithm:
    """`wanted` if it takes the problem; without a wish, the best algorithm that does."""
    reason = wanted.declines(problem) if wanted else None
    if wanted and reason is None:
        return wanted
    able = [algorithm for algorithm in available if algorithm.declines(problem) is None]
    best = max(able, key=lambda algorithm: algorithm.priority(problem), default=None)
    if best and not wanted:
        return best
    refusal = f"{wanted.name!r} cannot solve this problem: {reason}; " if wanted else ""
    advice = f"{best.name!r} can" if best else "no registered algorithm can solve it"
    raise UnsupportedError(refusal + advice)


def declines_mixes(problem: Problem) -> str | None:
    if problem.is_single_trade_off:
        return None
    return "it needs one ordinal objective and at most one sum"


def declines_several_sums(problem: Problem) -> str | None:
    if len(problem.sums) > 1:
        return f"it takes at most one sum, and there are {len(problem.sums)}"
    return None if problem.ordinals else "it needs an ordinal objective"
