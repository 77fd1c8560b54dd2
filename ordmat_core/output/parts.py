"""Streams a front that is larger than memory to a folder of Parquet files."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from ordmat_core.algorithms.archive import Points
from ordmat_core.errors import FilePath, InputError, require
from ordmat_core.front.front import Front
from ordmat_core.output import parquet
from ordmat_core.output.record import record_of
from ordmat_core.output.replacing import beside, replacing, writing
from ordmat_core.problem.problem import Problem

#: Readers of Parquet folders skip names that start with an underscore.
MANIFEST = "_front.json"
POINTS_PER_PART = 1_000_000

Sink = Callable[[Points], None]


def streaming(folder: FilePath, problem: Problem, run: Callable[[Sink], Front]) -> Front:
    """Call `run` with a sink. The folder appears, or is replaced, only once it is whole."""
    target = Path(folder).resolve()
    _check_replaceable(target, folder)
    parts = _Parts(beside(target), problem)

    def sink(points: Points) -> None:
        with writing(folder):
            parts.add(points)

    try:
        with writing(folder):
            parts.folder.mkdir()
        front = run(sink)
        with writing(folder):
            parts.publish(front, target)
    finally:
        shutil.rmtree(parts.folder, ignore_errors=True)
    where = f"its {parts.count:,} points are in {folder}, not in memory"
    return attrs.evolve(front, reason=where if front.complete else f"{front.reason}; {where}")


def add_origin(folder: FilePath, front: Front) -> None:
    """Record the input file in the manifest, so that `pick` can find it."""
    manifest, record = Path(folder) / MANIFEST, record_of(front)
    additions = {key: record[key] for key in ("input", "notes")}
    with replacing(manifest) as file:
        file.write(json.dumps(json.loads(manifest.read_bytes()) | additions).encode())


def _check_replaceable(target: Path, folder: FilePath) -> None:
    if not target.exists():
        return
    names = {path.name for path in target.iterdir()} if target.is_dir() else {target.name}
    parts = {path.name for path in target.glob("part-*.parquet")}
    if names and names != parts | {MANIFEST}:
        raise InputError(
            f"{folder}: it holds other things than a front's parts; choose a new folder"
        )


class _Parts:
    def __init__(self, folder: Path, problem: Problem) -> None:
        self.folder = folder
        self.names: list[str] = []
        self.count = 0
        self._arrow = require("pyarrow", "parquet")
        self._measures = problem.measures
        self._largest = int(np.abs(problem.costs).sum())
        self._waiting: list[Any] = []
        self.add(Points.empty(problem))  # A run with no points still leaves a readable part.

    def add(self, points: Points) -> None:
        self._waiting.append(parquet.arrow_table(self._measures, points.values, self._largest))
        if sum(map(len, self._waiting)) >= POINTS_PER_PART:
            self._flush()

    def publish(self, front: Front, target: Path) -> None:
        self._flush()
        manifest = record_of(front) | {"parts": self.names, "count": self.count}
        (self.folder / MANIFEST).write_text(json.dumps(manifest))
        old = target.rename(beside(target)) if target.exists() else None
        self.folder.rename(target)
        if old:
            shutil.rmtree(old)

    def _flush(self) -> None:
        if self._waiting:
            table = self._arrow.concat_tables(self._waiting)
            name = f"part-{len(self.names):06}.parquet"
            parquet.write(table, self.folder / name)
            self.names, self.count, self._waiting = [*self.names, name], self.count + len(table), []
