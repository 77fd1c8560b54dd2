"""`ordmat solve`, with one sub-command for each matroid type."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

import attrs
import click

from ordmat_core.cli import syntax
from ordmat_core.cli.console import STOPPED, check_output, progress_bar, results, say
from ordmat_core.cli.options import solve_options
from ordmat_core.errors import InputError, PluginError, require, shown, unknown
from ordmat_core.files.grid import Reading
from ordmat_core.files.reading import read
from ordmat_core.front.front import Front
from ordmat_core.front.origin import Origin
from ordmat_core.output.formats import WRITERS, format_of
from ordmat_core.output.parts import add_origin
from ordmat_core.output.terminal import summary
from ordmat_core.problem.objectives import Ordinal, Sum
from ordmat_core.registry.matroid_type import MatroidType
from ordmat_core.registry.registry import MATROID_TYPE, Registry, named
from ordmat_core.solving import Interrupted, solve

Options = dict[str, Any]
CONNECT_SECONDS = 10
FILE_HELP = "FILE is CSV, TSV, a workbook, Parquet, GraphML, node-link JSON, or - for stdin."


class _MatroidTypes(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(named(ctx.obj, MATROID_TYPE))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        kinds = named(ctx.obj, MATROID_TYPE)
        if cmd_name not in kinds:
            raise unknown(MATROID_TYPE, cmd_name, kinds)
        return _Solve(kinds[cmd_name])


solve_group = _MatroidTypes(
    "solve", help="Find the front of a file's rows.", subcommand_metavar="TYPE FILE [OPTIONS]"
)


class _Solve(click.Command):
    def __init__(self, kind: MatroidType) -> None:
        own = [
            click.Option(
                [f"--{o.name}", f"own{k}"],
                metavar=o.metavar,
                help=o.help,
                required=o.required,
                multiple=o.repeatable,
            )
            for k, o in enumerate(kind.options)
        ]
        parameters = [click.Argument(["file"]), *own, *solve_options()]
        summary = f"{kind.help}\n\n{FILE_HELP}"
        super().__init__(kind.name, params=parameters, help=summary, short_help=kind.help)
        self._kind = kind
        self._sequence: list[str | None] = []

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        flags = [flag for parameter in self.params for flag in parameter.opts]
        if clash := next((flag for flag in flags if flags.count(flag) > 1), None):
            raise PluginError(
                f"the matroid type {self.name!r} has the option {clash}, which is taken"
            )
        # Objectives keep the order in which they were given, across their three options.
        self._sequence = [
            parameter.name for parameter in self.make_parser(ctx).parse_args(list(args))[2]
        ]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> int:
        given, registry = ctx.params, ctx.obj
        objectives, combination = _objectives(given, self._sequence, registry)
        format_name = _checked_format(given)
        reading = Reading(**{field.name: given[field.name] for field in attrs.fields(Reading)})
        own = {option.name: given[f"own{k}"] for k, option in enumerate(self._kind.options)}
        scales = [objective.scale for objective in objectives if isinstance(objective, Ordinal)]
        grades = [str(grade) for scale in scales for group in scale.members for grade in group]
        table = read(given["file"], reading, [objective.name for objective in objectives], grades)
        origin = Origin.of(table, given["file"], self._kind.name, own, given["id"], registry)
        try:
            origin.ids()  # A bad --id is reported before the work, not after it.
            front = _front(given, origin, objectives, combination)
        finally:
            for note in table.notes:
                say(f"note: {note}")
        for note in front.notes:
            say(f"note: {note}")
        front = attrs.evolve(front, notes=(*table.notes, *front.notes), origin=origin)
        _write(front, given, format_name)
        return STOPPED if front._question["stopped"] else 0


def _objectives(
    given: Options, sequence: list[str | None], registry: Registry
) -> tuple[list[Sum | Ordinal], str]:
    scales = [syntax.parse_ordinal(text) for text in given["ordinal"]]
    orders, combination = syntax.parse_orders(
        given["order"], [name for name, _ in scales], registry
    )
    waiting: dict[str | None, list[Sum | Ordinal]] = {
        "cost": [Sum(name) for name in given["cost"]],
        "gain": [Sum(name, maximize=True) for name in given["gain"]],
        "ordinal": [Ordinal(name, scale=scale, order=orders[name]) for name, scale in scales],
    }
    objectives = [waiting[option].pop(0) for option in sequence if option in waiting]
    if not objectives:
        raise InputError(
            "give at least one objective: --cost COL, --gain COL or --ordinal COL=best,...,worst"
        )
    return objectives, combination


def _checked_format(given: Options) -> str:
    output = None if given["output"] == "-" else given["output"]
    if given["parts"] and (output or given["format"] or given["bases"]):
        raise InputError(
            "--parts is the output, so it cannot go with --output, --format or --bases"
        )
    check_output(output, given["file"])
    name: str = given["format"] or (format_of(output, "give --format or ") if output else "table")
    if name == "parquet":
        require("pyarrow", "parquet")
        if not output:
            raise InputError("Parquet needs a file: give --output")
    return name


def _front(
    given: Options, origin: Origin, objectives: list[Sum | Ordinal], combination: str
) -> Front:
    sums, ordinals = (
        [o.name for o in objectives if isinstance(o, kind)] for kind in (Sum, Ordinal)
    )
    plain = ("cheapest", "sample", "time_limit", "max_points", "parts")
    question: Options = {name: given[name] for name in plain} | {
        "at_most": syntax.parse_at_most(given["at_most"], sums, ordinals),
        "max_memory": given["max_memory"] and syntax.parse_bytes(given["max_memory"]),
    }
    matroid = origin.matroid()
    with _cluster(given["dask"]) as (executor, threads), progress_bar() as progress:
        try:
            return solve(
                matroid,
                objectives,
                given["algorithm"],
                order=combination,
                data=origin.table,
                workers=given["workers"] or threads,
                executor=executor,
                progress=progress,
                registry=origin.registry,
                **question,
            )
        except Interrupted as interruption:
            return interruption.front


@contextmanager
def _cluster(address: str | None) -> Iterator[tuple[Executor | None, int | None]]:
    """The cluster's executor and its number of threads."""
    if address is None:
        yield None, None
        return
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {shown(address)}: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            say("note: the cluster has no workers yet; waiting for one")
        yield client.get_executor(pure=False), threads or None


def _write(front: Front, given: Options, format_name: str) -> None:
    if given["parts"]:
        add_origin(given["parts"], front)
        say(f"{'stopped: ' * front._question['stopped']}{front.reason}")
        return
    if front._question["stopped"] and not len(front) and given["output"] not in (None, "-"):
        say(f"stopped: {front.reason}; nothing was found, so nothing is written")
        return
    with results(given["output"]) as file:
        WRITERS[format_name](front, file, given["bases"])
    if front._question["stopped"]:
        say(f"stopped with {len(front):,} points: {front.reason}")
    elif format_name != "table" or given["output"]:
        say(summary(front))
