"""Seeded random problems, and the comparison of a solve with brute force."""

import os
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import brute
from ordmat_core import Order, Ordinal, Sum, from_function, random_graph, solve
from ordmat_graphic import GraphicMatroid
from ordmat_laminar import LaminarMatroid
from ordmat_linear import LinearMatroid
from ordmat_partition import PartitionMatroid
from ordmat_transversal import TransversalMatroid
from ordmat_uniform import UniformMatroid

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
SIX_NODES, SUBURB = EXAMPLES / "six_nodes.csv", EXAMPLES / "finland_suburb.csv"
HELSINKI = EXAMPLES / "helsinki.csv"
COLOURS = "--cost cost --ordinal colour=green,orange,red"
STREETS = "--cost length --ordinal road_class=car_free,quiet,busy,major"
TEST_DATA = ROOT / "tests" / "data"
DATA = Path(os.environ.get("ORDMAT_TEST_DATA") or ROOT.parent / "shared" / "data")
needs_data = pytest.mark.skipif(
    not DATA.is_dir(),
    reason="needs third-party data that ordmat does not ship; set ORDMAT_TEST_DATA to its folder",
)

COMPILED_KINDS = ("graphic", "partition", "uniform", "linear", "transversal", "laminar")
KINDS = (*COMPILED_KINDS, "oracle")


class Balance(Order):
    """An order with no improving moves."""

    name = "balance"

    def keys(self, counts, scale):
        return np.ptp(counts, axis=1)


def oracle_only(matroid):
    return from_function(matroid.size, matroid.is_independent)


class WithCircuits:
    """A matroid's methods in Python, and no kernel."""

    def __init__(self, matroid):
        self.size, self.is_independent = matroid.size, matroid.is_independent
        self.greedy, self.circuits = matroid.greedy, matroid.circuits


def matroid_of(kind, rng, size):
    if kind == "circuits":
        return WithCircuits(matroid_of(rng.choice(COMPILED_KINDS), rng, size))
    if kind == "oracle":
        return oracle_only(matroid_of(rng.choice(KINDS[:-1]), rng, size))
    if kind == "graphic":
        nodes = rng.randint(1, size // 2 + 2)
        return GraphicMatroid([(rng.randrange(nodes), rng.randrange(nodes)) for _ in range(size)])
    if kind == "partition":
        blocks = [rng.randrange(3) for _ in range(size)]
        return PartitionMatroid(blocks, {b: rng.randint(0, size // 4 + 2) for b in range(3)})
    if kind == "uniform":
        return UniformMatroid(size, rng.randint(0, size // 2 + 1))
    if kind == "linear":
        length = rng.randint(1, min(8, size // 3 + 2))
        vectors = [[rng.choice([0, 0, 1, -1, 2]) for _ in range(length)] for _ in range(size)]
        return LinearMatroid(vectors, rng.choice([None, 2, 3]))
    if kind == "transversal":
        slots = range(size // 3 + 2)
        return TransversalMatroid([rng.sample(slots, rng.randint(0, 2)) for _ in range(size)])
    half, quarter = range(size // 2), range(size // 4)
    quotas = [(range(size), size // 2), (half, rng.randint(0, 3)), (quarter, rng.randint(0, 2))]
    return LaminarMatroid(size, quotas)


def cost_of(rng, size, name="cost", maximize=False):
    low, high, divisor = rng.choice(
        [(0, 0, 1), (3, 3, 1), (0, 2, 1), (-5, 5, 10), (1, 90, 1)] * 2 + [(1, 90, 1)] * 4
    )
    values = [rng.randint(low, high) for _ in range(size)]
    return brute.Cost(name, [v / divisor for v in values] if divisor > 1 else values, maximize)


def grade_of(rng, size, count, order="ordinal", name="grade", partial=False):
    used = rng.sample(range(count), rng.choice([count, count, rng.randint(1, count)]))
    pairs = [(a, b) for b in range(count) for a in range(b) if rng.random() < 0.5]
    values = [rng.choice(used) for _ in range(size)]
    return brute.Grade(name, values, count, order, pairs if partial else None)


def trade_off(seed, kinds=KINDS, order="ordinal", count=None, size=None):
    """A matroid with one sum and one ordinal objective."""
    rng = random.Random(seed)
    size = size or rng.choice([0, 1, 4, 7, 8, 9, 10, 10])
    objectives = [cost_of(rng, size), grade_of(rng, size, count or rng.randint(1, 6), order)]
    return matroid_of(rng.choice(kinds), rng, size), objectives


def mix(seed, sums, orders, kinds=KINDS, partial=False, size=9):
    rng = random.Random(seed)
    objectives = [cost_of(rng, size, f"sum{k}", rng.random() < 0.3) for k in range(sums)]
    for k, order in enumerate(orders):
        count = rng.randint(2, 4 if len(orders) == 1 else 3)
        objectives.append(grade_of(rng, size, count, order, f"grade{k}", partial))
    rng.shuffle(objectives)
    return matroid_of(rng.choice(kinds), rng, size), objectives


def stated(objectives):
    """The same objectives as ordmat's classes."""
    return [
        Sum(o.name, o.values, maximize=o.maximize)
        if isinstance(o, brute.Cost)
        else Ordinal(
            o.name,
            o.values,
            range(o.count),
            Balance() if o.order == "balance" else o.order,
            better=o.better,
            amount=getattr(o, "amounts", None),
        )
        for o in objectives
    ]


def outcomes(front):
    return [exact_values(point.values) for point in front]


def exact_values(values):
    return tuple(
        tuple(x if type(x) is int else Fraction(str(x)) for x in v)
        if isinstance(v, tuple)
        else Fraction(str(v))
        for v in values.values()
    )


def assert_bases_fit(front, matroid, objectives, step=1):
    for point, values, walked in list(zip(front, outcomes(front), front.bases(), strict=True))[
        ::step
    ]:
        for basis in {tuple(point.basis), tuple(walked)}:
            assert len(set(basis)) == front.rank
            assert matroid.is_independent(basis)
            assert brute.outcome(objectives, basis) == values


def assert_exact(matroid, objectives, algorithm="auto", order="pareto", **options):
    front = solve(matroid, stated(objectives), algorithm, order=order, **options)
    assert front.complete
    assert front.rank == len(brute.bases(matroid)[0])
    assert sorted(outcomes(front)) == sorted(brute.front(matroid, objectives, order))
    assert_bases_fit(front, matroid, objectives)
    return front


def large_graph(nodes, categories=3):
    columns = random_graph(nodes, 5 * nodes, categories)
    grade = Ordinal("grade", columns["grade"], range(1, categories + 1))
    edges = np.column_stack([columns["source"], columns["target"]])
    return GraphicMatroid(edges), [Sum("cost", columns["cost"]), grade]


def same_values(first, second):
    names = list(first.values)
    return names == list(second.values) and all(
        np.array_equal(first.values[n], second.values[n]) for n in names
    )
