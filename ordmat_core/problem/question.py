"""What is asked of a problem: its whole front, or less."""

import attrs

from ordmat_core.problem.bounds import Bound


@attrs.frozen
class Question:
    """What was asked of `solve`, apart from its limits.

    Attributes
    ----------
    combination : str
        How the objectives combine, such as "pareto".
    bounds : tuple
        Those of `at_most` and `at_least`. `str` spells each as the command line does, with `>=`
        for a floor.
    cheapest : bool
        Whether only the first point is wanted.
    sample : int or None
        How many points are wanted, if not all.
    gap : float or None
        How far, as a share of its cost, the cheapest point may lie from the proven bound.
    required, forbidden : tuple of int
        The elements that every basis holds, and those that none does.
    plan : tuple of int, or None
        The basis than which no point is worse.
    """

    combination: str = "pareto"
    bounds: tuple[Bound, ...] = ()
    cheapest: bool = False
    sample: int | None = None
    gap: float | None = None
    required: tuple[int, ...] = attrs.field(default=(), repr=False)
    forbidden: tuple[int, ...] = attrs.field(default=(), repr=False)
    plan: tuple[int, ...] | None = attrs.field(default=None, repr=False)

    @property
    def wants_all(self) -> bool:
        """Whether every point within the bounds is wanted."""
        return not self.cheapest and self.sample is None
