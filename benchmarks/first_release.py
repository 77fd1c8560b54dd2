"""Runs a program under this checkout, or under version 0.1.0 from the clone's history."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.common import EXAMPLES, row

ROOT, COMMIT = EXAMPLES.parent, "161212e"


def python_in(checkout, *arguments, **variables):
    folders = [checkout, *(checkout / "plugins").iterdir()]
    variables = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))} | variables
    line = [sys.executable, "-P", *arguments]
    return subprocess.run(line, env=variables, capture_output=True, check=True).stdout


def with_first_release(compare):
    archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True)
    if archive.returncode:
        row("Beside 0.1.0", "not run: needs a clone with its history")
        return
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        compare(Path(folder))
