"""What a user waits for: the whole command, and the writing of a large front."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.common import duration, graph, row, slower, solve_graph, timed

EXAMPLES = Path(__file__).parent.parent / "examples"
STREETS = ["--cost", "length", "--ordinal", "road_class=car_free,quiet,busy,major"]


def command(cache, path, options):
    environment = os.environ | {"NUMBA_CACHE_DIR": cache, "ORDMAT_COMPILE": "auto"}
    line = [sys.executable, "-m", "ordmat_core", "solve", "graphic", path, *options]
    return partial(subprocess.run, line, env=environment, capture_output=True, check=True)


def main(data):
    with tempfile.TemporaryDirectory() as folder:
        six = command(
            folder,
            EXAMPLES / "six_nodes.csv",
            ["--cost", "cost", "--ordinal", "colour=green,orange,red"],
        )
        row("Whole process: the six-node example", duration(timed(six)[0]))
        demo = command(folder, EXAMPLES / "finland_suburb.csv", STREETS)
        row("Whole process: the demo's first run", duration(timed(demo, 0, least=1)[0]))
        row("Whole process: the demo's later runs", duration(timed(demo, least=3)[0]))
        if data:
            city = command(folder, data / "networks" / "helsinki.csv", STREETS)
            row("Whole process: helsinki", duration(timed(city, least=3)[0]))
        finding, front = timed(partial(solve_graph, graph(10_000)))
        for suffix in ("json", "csv", "parquet"):
            writing, _ = timed(partial(front.save, Path(folder, f"front.{suffix}")))
            slower(
                f"Writing {len(front):,} points as .{suffix}", writing, "finding them", finding, 1
            )
