"""Limits, cancelling and Ctrl-C keep what was found, and say that it is not all."""

import json
import os
import re
import signal
import subprocess
import sys
import threading
import tracemalloc

import numpy as np
import pytest

from cases import STREETS, SUBURB, large_graph, mix, outcomes, stated
from ordmat_core import (
    InputError,
    Interrupted,
    Ordinal,
    Status,
    Sum,
    from_function,
    load,
    non_dominated,
    solve,
)
from ordmat_uniform import UniformMatroid


@pytest.fixture(scope="module")
def problem():
    return large_graph(400)


@pytest.fixture(scope="module")
def whole(problem):
    return set(outcomes(solve(*problem)))


@pytest.mark.parametrize(
    ("limit", "reason"),
    [({"max_points": 500}, "500 points"), ({"max_memory": 100_000}, "memory limit")],
)
def test_limits_keep_true_points(problem, whole, limit, reason):
    front = solve(*problem, **limit)
    assert not front.complete
    assert reason in front.reason
    assert len(front) == limit.get("max_points", len(front)) > 0
    assert set(outcomes(front)) <= whole


def test_a_front_that_just_fits_is_whole(problem, whole):
    assert solve(*problem, max_points=len(whole)).complete
    assert not solve(*problem, max_points=len(whole) - 1).complete


@pytest.mark.parametrize("algorithm", ["walk", "mioc", "mioc-o", "level-sets", "quota-dp"])
def test_every_algorithm_heeds_the_time_limit(algorithm):
    matroid, objectives = mix(3, 1, ["ordinal"] * 3, ["partition"], size=3000)
    front = solve(matroid, stated(objectives), algorithm, time_limit=0.05)
    assert front.reason.startswith("the time limit of 0.05 s")


@pytest.mark.parametrize("order", ["lexmin", "lexmax"])
def test_only_points_of_the_answer_count_against_the_limit(order):
    matroid, (cost, _) = large_graph(60)
    objectives = [cost, Ordinal("grade", [k % 3 for k in range(300)], range(3), order)]
    bounds = {
        "grade": {1: int(solve(matroid, objectives).values["grade"][:, 1:].sum(axis=1).min()) + 9}
    }
    wanted = solve(matroid, objectives, at_most=bounds)
    assert solve(matroid, objectives, at_most=bounds, max_points=len(wanted)).complete
    fewer = solve(matroid, objectives, at_most=bounds, max_points=len(wanted) - 1)
    assert fewer.status is Status.POINT_LIMIT


@pytest.mark.parametrize("algorithm", ["walk", "level-sets", "mioc-o", "auto"])
def test_a_matroids_own_methods_get_little_work_between_checks(algorithm):
    """After a cancel in its first call, at most one more piece of work may start."""
    size, cancel, seen = 50_000, threading.Event(), []

    class Slow:
        size = 50_000

        def is_independent(self, elements):
            return len(elements) <= 5

        def greedy(self, order):
            seen.append(len(order))
            cancel.set()
            return order[:5]

    objectives = [Sum("cost", np.arange(size)), Ordinal("grade", np.arange(size) % 9, range(9))]
    assert solve(Slow(), objectives, algorithm, cancel=cancel).status is Status.CANCELLED
    assert sum(seen) < size / 10


def test_tables_that_would_not_fit_are_not_made():
    objectives = [Sum("cost", np.arange(10**5)), Ordinal("g", np.arange(10**5) % 200, range(200))]
    for algorithm in ("walk", "level-sets"):
        front = solve(
            UniformMatroid(10**5, 900), objectives, algorithm, max_memory=10**8, max_points=5
        )
        assert front.status is Status.MEMORY_LIMIT


def test_the_filter_needs_little_memory_without_the_compiler(monkeypatch):
    monkeypatch.setenv("ORDMAT_COMPILE", "never")
    points = np.random.default_rng(0).integers(10**6, size=(100_000, 3))
    tracemalloc.start()
    kept = non_dominated(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    monkeypatch.setenv("ORDMAT_COMPILE", "always")
    assert np.array_equal(kept, non_dominated(points))
    assert peak < 10 * points.nbytes


def test_a_sample_that_falls_short_is_kept_and_explained():
    matroid, (cost, _) = large_graph(150)
    grade = Ordinal("grade", np.random.default_rng(0).integers(10, size=750), range(10), "lexmin")
    front = solve(matroid, [cost, grade], sample=100)
    assert (front.algorithm, front.status, 5 < len(front) < 100) == ("sample", Status.SAMPLE, True)
    assert f"has {len(front)} of the 100 points" in front.notes[0]


def test_cancelling_from_the_progress_callback(compiled):
    cancel, reports = threading.Event(), []

    def progress(report):
        reports.append(report)
        if report.points:
            cancel.set()

    front = solve(*large_graph(3000, 4), progress=progress, cancel=cancel, max_memory=10**10)
    assert front.reason == "cancelled"
    assert len(front) == reports[-1].points > 0


def test_ctrl_c_inside_an_oracle_carries_the_partial_front():
    matroid, objectives = large_graph(60)
    whole, calls = outcomes(solve(matroid, objectives)), iter(range(5000))

    def oracle(elements):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return matroid.is_independent(elements)

    with pytest.raises(Interrupted) as interruption:
        solve(from_function(matroid.size, oracle), objectives)
    assert interruption.value.front.reason == "interrupted"
    assert set() < set(outcomes(interruption.value.front)) < set(whole)


def test_a_filtered_partial_front_admits_that_it_may_be_dominated():
    matroid, objectives = large_graph(200)
    objectives.append(Ordinal("other", [0, 1] * 500, [0, 1]))
    assert "may dominate" in solve(matroid, objectives, "walk", max_points=50).reason
    assert "may dominate" not in solve(matroid, objectives, "level-sets", max_points=50).reason


def test_an_unlistable_front_is_refused_unless_a_limit_is_chosen():
    problem = large_graph(1000, 8)
    assert "sample=" in solve(*problem).reason
    assert len(solve(*problem, max_points=100)) == 100


@pytest.mark.parametrize(
    "limit", [{"time_limit": -1}, {"time_limit": float("nan")}, {"workers": 0}, {"sample": 1.5}]
)
def test_wrong_limits_are_refused(problem, limit):
    with pytest.raises(InputError, match="must be"):
        solve(*problem, **limit)


def test_the_command_line_writes_a_stopped_front_and_exits_with_3(ordmat):
    line = f"solve graphic {STREETS} --max-points 100 --format"
    result = json.loads(ordmat(line, "json", SUBURB, status=3).out)
    assert (result["complete"], len(result["points"])) == (False, 100)
    assert "100 points" in result["reason"]
    assert ordmat(line, "csv", SUBURB, status=3).out.endswith(",false\n")
    assert "INCOMPLETE" in ordmat(line, "table", SUBURB, status=3).out


@pytest.mark.skipif(os.name != "posix", reason="needs signals and a terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_points(ordmat, tmp_path):
    ordmat("generate graphic --nodes 4000 --edges 20000 --categories 4 -o big.csv")
    line = (
        "solve graphic big.csv --cost cost --ordinal grade=1,2,3,4 --time-limit 200 -o out.parquet"
    )
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        [sys.executable, "-m", "ordmat_core", *line.split()], stderr=theirs, env=environment
    ) as process:
        os.close(theirs)
        seen = b""
        while not re.search(rb"\d,\d{3} points", seen):
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 3
    os.close(ours)
    front = load(tmp_path / "out.parquet")
    assert front.reason == "interrupted"
    assert len(front) >= 1000
