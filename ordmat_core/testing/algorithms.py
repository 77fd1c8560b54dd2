"""`check_algorithm`: its fronts against brute force, on problems of rising size."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from random import Random
from typing import Any

import attrs
import numpy as np

from ordmat_core.algorithms.base import Algorithm
from ordmat_core.arrays import ints
from ordmat_core.errors import InputError, UnsupportedError
from ordmat_core.matroids.derived import Oracle, greedy
from ordmat_core.matroids.protocols import Matroid
from ordmat_core.problem.measures import Values
from ordmat_core.problem.objectives import Ordinal, Sum
from ordmat_core.problem.orders import Combination, Order
from ordmat_core.problem.problem import Problem, build_problem
from ordmat_core.registry.registry import ORDER, Registry, find
from ordmat_core.solving import solve
from ordmat_core.testing.axioms import broken

MOST_ELEMENTS = 14
ORDER_MIXES = [
    [],
    ["ordinal"],
    ["lexmin"],
    ["lexmax"],
    ["ordinal", "ordinal"],
    ["lexmin", "ordinal"],
]
QUESTIONS: list[dict[str, Any]] = [{}, {"order": "lex"}, {"cheapest": True}, {"sample": 3}]


def check_algorithm(
    algorithm: Algorithm, matroids: Iterable[Matroid] | None = None, *, seed: int = 0
) -> None:
    """Solve seeded mixes of objectives, and compare each that it takes with brute force.

    By default the matroids have only an oracle. An algorithm that needs more passes its own,
    of at most 14 elements.
    """
    random, registry, taken = Random(seed), Registry(autoload=False), 0
    if matroids is None:
        matroids = [
            _Binary([random.randrange(8) for _ in range(size)])
            for size in (0, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8)
        ]
    for matroid in sorted(matroids, key=lambda matroid: matroid.size):
        if matroid.size > MOST_ELEMENTS:
            raise InputError(f"brute force needs matroids of at most {MOST_ELEMENTS} elements")
        for (objectives, text), question in product(_mixes(matroid.size, random), QUESTIONS):
            if question.get("cheapest") and isinstance(objectives[0], Ordinal):
                continue
            witness = f"{matroid!r} with {text}" + (f" and {question}" if question else "")
            taken += _check(algorithm, matroid, objectives, question, registry, witness)
    if not taken:
        raise broken(
            "an algorithm takes some problem", "it declined all; pass matroids that it takes"
        )


def _mixes(size: int, random: Random) -> Iterator[tuple[list[Sum | Ordinal], str]]:
    for sums, orders in product((0, 1, 1, 1, 2), ORDER_MIXES):
        objectives: list[Sum | Ordinal] = []
        texts = []
        for k in range(sums):
            spread, maximize = random.choice([1, 9]), random.random() < 0.2
            costs = [random.randint(-spread, spread) for _ in range(size)]
            objectives.append(Sum(f"sum{k}", costs, maximize=maximize))
            texts.append(f"Sum('sum{k}', {costs}, maximize={maximize})")
        for k, order in enumerate(orders):
            scale = list(range(random.randint(2, 4 - len(orders))))
            grades = random.choices(scale, k=size)
            objectives.append(Ordinal(f"grade{k}", grades, scale, order))
            texts.append(f"Ordinal('grade{k}', {grades}, {scale}, {order!r})")
        if objectives:
            yield objectives, ", ".join(texts)


def _check(
    algorithm: Algorithm,
    matroid: Matroid,
    objectives: list[Sum | Ordinal],
    question: dict[str, Any],
    registry: Registry,
    witness: str,
) -> bool:
    """Whether the algorithm took the problem."""
    try:
        front = solve(matroid, objectives, algorithm, registry=registry, **question)
    except UnsupportedError:
        return False
    except Exception as error:
        raise broken("an algorithm solves what it takes", f"{error!r} on {witness}") from error
    combination = find(registry, ORDER, question.get("order", "pareto"), Combination)
    problem = build_problem(
        matroid, objectives, combination, lambda o: find(registry, ORDER, o, Order)
    )
    for point in front:
        basis = point.basis
        if len(set(basis)) != len(basis) or not matroid.is_independent(basis):
            raise broken("every candidate is a basis", f"{basis} is none of {witness}")
    found, expected = _outcomes(front._exact), _brute_force(problem)
    if extra := found - expected:
        raise broken("the front is exact", f"{min(extra)} is dominated, for {witness}")
    if "cheapest" in question:
        sign = problem.sums[0].measure.sign
        best = min(sign * outcome[0] for outcome in expected)
        expected = found if found and sign * min(found)[0] == best else expected - found
    if "sample" not in question and (missing := expected - found):
        raise broken("the front is whole", f"{min(missing)} is missing, for {witness}")
    return True


def _outcomes(values: Values) -> set[tuple[int, ...]]:
    return set(map(tuple, np.column_stack(list(values.values())).tolist()))


def _brute_force(problem: Problem) -> set[tuple[int, ...]]:
    matroid, everything = problem.matroid, range(problem.matroid.size)
    subsets = combinations(everything, len(greedy(Oracle(matroid), everything)))
    values = problem.values_of_bases(ints([s for s in subsets if matroid.is_independent(s)]))
    kept = problem.combination.select(problem.keys(values))
    return _outcomes({name: column[kept] for name, column in values.items()})


@attrs.frozen(repr=False)
class _Binary:
    """Vectors over GF(2), each written as the integer with those bits."""

    vectors: list[int]

    @property
    def size(self) -> int:
        return len(self.vectors)

    def is_independent(self, elements: Sequence[int]) -> bool:
        span = {0}
        for element in elements:
            span |= {vector ^ self.vectors[element] for vector in span}
        return len(span) == 1 << len(elements)

    def __repr__(self) -> str:
        return f"the binary matroid of the vectors {[f'{vector:03b}' for vector in self.vectors]}"
