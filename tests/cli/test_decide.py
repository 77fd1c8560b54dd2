"""From a saved result to one point, its rows and its pictures."""

import io
import shutil
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cases import COLOURS, SIX_NODES, STREETS, SUBURB, large_graph
from ordmat_core import InputError, Ordinal, Sum, load, solve
from ordmat_uniform import UniformMatroid


@pytest.fixture
def suburb(ordmat):
    ordmat(f"solve graphic {STREETS} -o front.json", SUBURB)
    return load("front.json")


def test_picked_rows_are_a_forest_with_the_points_values(ordmat, suburb):
    result = ordmat("pick front.json --at-most road_class:major=14 --at-most road_class:busy=80")
    rows, counts = pd.read_csv(io.StringIO(result.out)), suburb.values["road_class"]
    index = np.flatnonzero((counts[:, 3] <= 14) & (counts[:, 2:].sum(axis=1) <= 80))[0]
    assert list(rows) == list(pd.read_csv(SUBURB))
    assert len(rows) == 552
    assert nx.is_forest(nx.from_pandas_edgelist(rows, create_using=nx.MultiGraph))
    assert rows.length.sum() == pytest.approx(suburb.values["length"][index], abs=1e-6)
    assert rows.road_class.value_counts()[["busy", "major"]].tolist() == counts[index, 2:].tolist()
    assert f"+{round(rows.length.sum() - 40135.253, 3)} " in result.err
    assert ordmat(f"pick front.json --point {index + 1}").out == result.out


def test_the_balanced_point_has_the_least_largest_regret():
    front = solve(*large_graph(25))
    rows = [(p.values["cost"], sum(p.values["grade"][1:]), p.values["grade"][2]) for p in front]
    ranges = [(min(column), max(column)) for column in zip(*rows, strict=True)]
    regrets = [
        max(Fraction(v - low, high - low) for v, (low, high) in zip(row, ranges, strict=True))
        for row in rows
    ]
    assert regrets[front.pick().index] == min(regrets)


@pytest.mark.parametrize("more", ["", "--ordinal near=y,n", "--cost target", "--sample 3"])
@pytest.mark.parametrize("saving", ["-o front.json", "-o front.parquet --bases --id name"])
def test_every_kind_of_result_leads_back_to_rows(ordmat, more, saving):
    table = pd.read_csv(SIX_NODES).assign(near=list("ynnyyny"), name=list("gfedcba"))
    table.to_csv("in.csv", index=False)
    ordmat(f"solve graphic in.csv {COLOURS} {more} {saving}")
    for point in load(saving.split()[1]):
        rows = table.iloc[point.basis]
        assert nx.is_tree(nx.from_pandas_edgelist(rows))
        assert point.values["cost"] == rows.cost.sum()
        assert point.values["colour"][2] == (rows.colour == "red").sum()
        assert point.rows()["name"] == rows.name.tolist()


def test_a_moved_input_is_found_and_a_changed_one_is_refused(ordmat):
    shutil.copy(SIX_NODES, "in.csv")
    ordmat(f"solve graphic in.csv {COLOURS} -o front.json")
    rows = ordmat("pick front.json").out
    Path("in.csv").rename("moved.csv")
    assert "--input" in ordmat("pick front.json", status=2).err
    assert ordmat("pick front.json --input moved.csv").out == rows
    Path("in.csv").write_text(SIX_NODES.read_text().replace("4,green", "9,green"))
    assert "has changed since the solve" in ordmat("pick front.json -o rows.csv", status=2).err
    assert not Path("rows.csv").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--point 7", "the points are 1 to 6"),
        ("--point 1 --balanced", "choose in one way"),
        ("--at-most cost=3", "the tightest that can be met is cost=11"),
        ("--draw network.png", "nothing to draw from"),
        ("--draw network.txt", "unknown picture format"),
    ],
)
def test_a_wrong_choice_is_explained(ordmat, options, cause):
    ordmat(f"solve graphic {COLOURS} -o front.json", SIX_NODES)
    assert cause in ordmat(f"pick front.json {options}", status=2).err


def test_the_network_is_drawn_by_grade(ordmat, suburb):
    point = suburb.pick()
    layers = point.draw().axes[0].collections
    assert [len(layer.get_segments()) for layer in layers] == [152, *point.values["road_class"]]
    ordmat("pick front.json --draw network.png")
    assert Path("network.png").read_bytes().startswith(b"\x89PNG")


def test_a_network_is_drawn_from_the_coordinates_of_its_ends():
    data = {"x1": [0, 5], "y1": [1, 6], "x2": [2, 7], "y2": [3, 8], "cost": [2, 1]}
    figure = solve(UniformMatroid(2, 1), [Sum("cost")], data=data)[0].draw(data=data)
    assert figure.axes[0].collections[1].get_segments()[0].tolist() == [[5, 6], [7, 8]]


def test_two_categories_give_a_curve():
    front = solve(*large_graph(30, 2))
    curve = front.plot().axes[0].lines[0].get_xydata()
    assert sorted(curve.tolist()) == sorted([p.values["grade"][1], p.values["cost"]] for p in front)


def test_three_categories_give_a_map_of_cost():
    front = solve(*large_graph(30, 3))
    image, counts = front.plot().axes[0].images[0].get_array(), front.values["grade"]
    across, up = (tail - tail.min() for tail in (counts[:, 1:].sum(axis=1), counts[:, 2]))
    assert image.count() == len(front)
    assert image[up, across].tolist() == front.values["cost"].tolist()


def test_more_give_a_panel_for_each_trade_off():
    front = solve(*large_graph(60, 4), max_points=1000)
    figure = front.plot(title="Ours")
    assert figure.get_suptitle().startswith("Ours\nIncomplete")
    for k, axes in enumerate(figure.axes, 1):
        tails = front.values["grade"][:, k:].sum(axis=1)
        assert axes.get_xlabel() == f"grade:{k + 1}{' or worse' * (k < 3)} (rows)"
        for most, cost in axes.lines[0].get_xydata():
            assert cost == front.values["cost"][tails <= most].min()
    assert k == 3


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_names_are_never_read_as_markup(tmp_path, count):
    broken, scale = r"$\frac{$", [rf"$\oops{k}$" for k in range(count)]
    data = {broken: range(count, 0, -1), "_grade": scale, "wkt": ["LINESTRING (0 0, 1 1)"] * count}
    front = solve(
        UniformMatroid(count, 1), [Sum(broken), Ordinal("_grade", scale=scale)], data=data
    )
    front.plot(tmp_path / "front.svg", mark=front[0])
    front[0].draw(tmp_path / "map.svg", data=data)
    assert all(broken in path.read_text() for path in tmp_path.iterdir())


def test_plot_writes_beside_the_result(ordmat):
    ordmat(f"solve graphic {COLOURS} -o front.json", SIX_NODES)
    ordmat("plot front.json --point 2")
    assert Path("front.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(InputError, match="no points to draw"):
        solve(*large_graph(1000, 8)).plot()
