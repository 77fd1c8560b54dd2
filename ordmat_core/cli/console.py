"""The command line's two streams: results on standard output, all else on standard error."""

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, BinaryIO

import click

from ordmat_core import compiling
from ordmat_core.algorithms.limits import Progress
from ordmat_core.errors import InputError
from ordmat_core.output.replacing import check_writable, replacing
from ordmat_core.output.text import printable

BAD_INPUT, STOPPED = 2, 3
SECONDS_BEFORE_BAR = 0.5
LOADING = "loading kernels (the first run compiles them)"


def say(message: str) -> None:
    with suppress(BrokenPipeError):
        click.echo(f"ordmat: {printable(message)}", err=True)


def check_output(path: str | None, *inputs: str | None) -> None:
    if path in (None, "-"):
        return
    check_writable(path)
    existing = [other for other in inputs if other and os.path.exists(other)]
    if os.path.isfile(path) and any(os.path.samefile(path, other) for other in existing):
        raise InputError(f"{path}: that is an input, and would be lost; choose another name")


@contextmanager
def results(path: str | None = None) -> Iterator[BinaryIO]:
    """The file at `path`, or standard output, whose reader is free to stop reading."""
    if path not in (None, "-"):
        with replacing(path) as file:
            yield file
    elif sys.stdout.isatty():
        yield (buffer := io.BytesIO())
        text = printable(buffer.getvalue().decode(errors="replace"), lines=True)
        sys.stdout.buffer.write(text.encode(sys.stdout.encoding, "backslashreplace"))
        sys.stdout.flush()
    else:
        try:
            yield sys.stdout.buffer
            sys.stdout.flush()
        except OSError as error:
            # Python would try to flush the rest again when it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not isinstance(error, BrokenPipeError):
                raise


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    """A callback that draws a bar once work turns out to be long, if there is a terminal."""
    bars: list[Any] = []
    with ExitStack() as stack:

        def update(progress: Progress) -> None:
            if progress.seconds < SECONDS_BEFORE_BAR:
                return
            if not bars:
                bars.append(stack.enter_context(_bar()))
                bars[0].add_task("", total=None)
            text = LOADING if compiling.is_loading() else f"{progress.points:,} points"
            total = None if progress.fraction is None else 1
            bars[0].update(0, description=text, total=total, completed=progress.fraction or 0)

        yield update if sys.stderr.isatty() else None


def _bar() -> Any:
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.TimeElapsedColumn(), "{task.description}"
    return progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    )
