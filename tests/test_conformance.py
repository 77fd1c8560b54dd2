"""The public checks pass all that we ship, and reject what is wrong with a small witness."""

import ast
import re
from random import Random

import pytest

from cases import KINDS, Balance, matroid_of
from ordmat_core import Algorithm, Combination, Order, Registry, from_function
from ordmat_core.testing import check_algorithm, check_matroid, check_order
from ordmat_example import Deadlines, Enumerate, ExchangeRates
from ordmat_graphic import GraphicMatroid
from ordmat_partition import PartitionMatroid
from ordmat_uniform import UniformMatroid

SIX_NODES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]


def shipped(kind):
    return {e.name: e.value for e in Registry().entries if e.kind == kind and e.package == "ordmat"}


ORDERS = shipped("order") | {"balance": Balance(), "exchange": ExchangeRates()}
ALGORITHMS = shipped("algorithm") | {"enumerate": Enumerate()}


@pytest.mark.parametrize("kind", KINDS)
def test_our_matroids_pass(kind):
    for seed, size in enumerate([0, 1, 7, 8, 30]):
        check_matroid(matroid_of(kind, Random(seed), size))


def test_the_example_matroid_passes():
    check_matroid(Deadlines([1, 1, 2, 0, 3, 3, 5]))


@pytest.mark.parametrize("name", ORDERS)
def test_our_orders_pass(name):
    check_order(ORDERS[name])


@pytest.mark.parametrize("name", ALGORITHMS)
def test_our_algorithms_pass(name):
    quotas = [matroid_of("partition", Random(size), size) for size in (0, 3, 6, 8)]
    check_algorithm(ALGORITHMS[name], quotas if name == "quota-dp" else None)


def exchange_witness(matroid):
    """The witness that check_matroid gives, once it is shown to be one."""
    with pytest.raises(AssertionError, match="'exchange'") as failure:
        check_matroid(matroid)
    small, large = map(ast.literal_eval, re.findall(r"\[.*?\]", str(failure.value)))
    assert matroid.is_independent(small)
    assert matroid.is_independent(large)
    assert len(small) < len(large)
    assert not any(matroid.is_independent([*small, e]) for e in large if e not in small)
    return small, large


def test_the_papers_intersection_is_rejected():
    forests = GraphicMatroid(SIX_NODES)
    colours = PartitionMatroid("grrrggr", {"g": 3, "r": 2})
    both = from_function(7, lambda s: forests.is_independent(s) and colours.is_independent(s))
    exchange_witness(both)


@pytest.mark.parametrize("edges", [3, 60])
def test_matchings_are_rejected(edges):
    path = from_function(edges, lambda s: not set(s) & {e + 1 for e in s})
    assert list(map(len, exchange_witness(path))) == [1, 2]


@pytest.mark.parametrize(
    ("oracle", "rule"),
    [
        (lambda s: len(s) == 1, "empty set"),
        (lambda s: len(s) != 1, "hereditary"),
        (lambda s: list(s) == sorted(s), "a set has no order"),
    ],
)
def test_each_axiom_is_named(oracle, rule):
    with pytest.raises(AssertionError, match=rule):
        check_matroid(from_function(4, oracle))


def takes_everything(data, order, taken):
    for element in order:
        taken[element] = True


WRONG_PATHS = {
    "greedy": lambda self, order: list(order)[:1],
    "circuits": lambda self, independent: lambda element: list(independent)[:1],
    "best_swaps": lambda self, basis, candidates: [None] * len(basis),
    "minor": lambda self, keep, contract: UniformMatroid(len(keep), 2),
    "kernel": lambda self: UniformMatroid(self.size, 2).kernel()._replace(greedy=takes_everything),
}


@pytest.mark.parametrize("size", [5, 40])
@pytest.mark.parametrize("name", WRONG_PATHS)
def test_a_wrong_fast_path_is_rejected(name, size):
    methods = {"size": size, "is_independent": lambda self, s: len(s) <= 2, name: WRONG_PATHS[name]}
    with pytest.raises(AssertionError, match=f"{name}.* agrees with the oracle") as failure:
        check_matroid(type("Pairs", (), methods)())
    arguments = re.search(r"broken: (.*?) gives", str(failure.value))[1]
    assert len(re.findall(r"\d+", arguments)) <= 4


@pytest.mark.parametrize(
    ("claims", "rule"),
    [
        ({"moves": lambda self, scale: scale.better}, "every move improves"),
        ({"moves": lambda self, scale: [(0, 9)]}, "moves join two categories"),
        ({"moves_suffice": True}, "only moves improve"),
        ({"priorities": lambda self, scale: [[0]]}, "priorities describe the keys"),
        ({"keys": lambda self, counts, scale: counts[:1]}, "one row of keys"),
        ({"keys": lambda self, counts, scale: range(len(counts))}, "its two points alone"),
    ],
)
def test_an_order_with_a_false_claim_is_rejected(claims, rule):
    order = type("Wrong", (Balance,), claims)()
    assert isinstance(order, Order)
    with pytest.raises(AssertionError, match=rule):
        check_order(order)


def test_a_combination_that_keeps_dominated_points_is_rejected():
    methods = {"name": "all", "select": lambda self, keys: keys[0][:, 0] >= 0}
    with pytest.raises(AssertionError, match="no dominated point"):
        check_order(type("All", (Combination,), methods)())


@pytest.mark.parametrize(
    ("methods", "rule"),
    [
        (
            {"run": lambda self, problem, search: search.add(range(problem.rank))},
            "is a basis|exact|whole",
        ),
        ({"run": lambda self, problem, search: None}, "solves what it takes"),
        ({"run": None, "declines": lambda self, problem: "no"}, "takes some problem"),
    ],
)
def test_a_wrong_algorithm_is_rejected(methods, rule):
    with pytest.raises(AssertionError, match=rule):
        check_algorithm(type("Wrong", (Algorithm,), {"name": "wrong", **methods})())
