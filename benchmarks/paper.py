"""The paper's seven tables on fresh random instances, with its figures in brackets.

`paper_figures.csv` holds the means that Klamroth, Stiglmayr and Sudhoff publish.
"""

import argparse
import csv
import os
import time
from collections import defaultdict
from itertools import groupby
from pathlib import Path

import numpy as np

from benchmarks.common import graphic, points
from ordmat_core import Ordinal, Sum, random_graph, random_partition, solve
from ordmat_partition import PartitionMatroid

FIRST_TABLE = (["ordinal"], ["mioc-o", "esa"], 100)
OTHER_TABLES = (["ordinal", "lexmin", "lexmax"], ["mioc", "mioc-o", "mioc-cmin"], 20)


def instance(row, seed):
    size, categories = int(row["size"]), int(row["categories"])
    # Rows draw on different seeds, so that their sampling errors are independent.
    seed += 1000 * (categories + 10 * size + 1000 * int(row["edges"] or 0))
    if row["kind"] == "graphic":
        columns = random_graph(size, int(row["edges"]), categories, seed=seed)
        return graphic(columns), columns
    columns, capacities = random_partition(size, categories, seed=seed)
    return PartitionMatroid(columns["block"], capacities), columns


def measure(row, orders, algorithms, count):
    """For each column of the table, one figure per instance."""
    figures, scale = defaultdict(list), range(1, int(row["categories"]) + 1)
    for seed in range(count):
        matroid, columns = instance(row, seed)
        fronts = {}
        runs = [("walk", order) for order in orders]
        runs += [(name, "lexmin" if name == "mioc-cmin" else "ordinal") for name in algorithms]
        for name, order in runs:
            objectives = [Sum("cost"), Ordinal("grade", scale=scale, order=order)]
            started = time.perf_counter()
            front = solve(matroid, objectives, name, data=columns)
            if name != "walk" or order == "ordinal":
                figures[f"{name}_s"].append(time.perf_counter() - started)
            assert fronts.setdefault(order, points(front)) == points(front)
            figures[order if name == "walk" else name].append(
                len(front) if name == "walk" else front.stats["subproblems"]
            )
    return figures


def cell(column, figures, row, orders):
    values = np.array(figures[column])
    ours = f"{values.mean():.4f}" if column.endswith("_s") else f"{values.mean():.5g}"
    if column in orders and len(values) > 1:
        ours = f"{values.mean():.2f} ± {values.std(ddof=1) / len(values) ** 0.5:.2f}"
    return f"{ours} ({row[column]})" if row.get(column) else ours


def main():
    parser = argparse.ArgumentParser("python -m benchmarks.paper", description=__doc__)
    parser.add_argument("tables", nargs="*", help="table numbers, 1 to 7; by default all")
    parser.add_argument(
        "--instances", type=int, help="for each row; by default as many as the paper's"
    )
    arguments = parser.parse_args()
    os.environ.setdefault("ORDMAT_COMPILE", "always")
    rows = csv.DictReader(Path(__file__).with_name("paper_figures.csv").read_text().splitlines())
    for table, group in groupby(rows, key=lambda row: row["table"]):
        if arguments.tables and table not in arguments.tables:
            continue
        orders, algorithms, count = FIRST_TABLE if table == "1" else OTHER_TABLES
        count, sizes = arguments.instances or count, list(group)
        measure(sizes[0], orders, algorithms, 3)  # Loads the kernels.
        columns = [*orders, *(c for a in algorithms for c in (a, f"{a}_s") if c != "esa"), "walk_s"]
        kind, categories = sizes[0]["kind"], sizes[0]["categories"]
        print(f"\n### Table {table}: {kind}, K = {categories}, {count} instances\n")
        print("| size |", " | ".join(column.replace("_s", ", s") for column in columns), "|")
        print("| --- " * (len(columns) + 1) + "|")
        for row in sizes:
            figures = measure(row, orders, algorithms, count)
            size = ", ".join(filter(None, (row["size"], row["edges"])))
            print(
                f"| {size} |",
                " | ".join(cell(c, figures, row, orders) for c in columns),
                "|",
                flush=True,
            )


if __name__ == "__main__":
    main()
