"""`ordmat generate`: random instances as CSV."""

import click

from ordmat_core.arrays import Ints
from ordmat_core.cli.console import results, say
from ordmat_core.generators import random_graph, random_partition
from ordmat_core.output.text import Numbers, csv_lines, lines_of

categories_option = click.option(
    "--categories",
    type=int,
    default=3,
    show_default=True,
    help="Grades run from 1, the best, to this.",
)
seed_option = click.option(
    "--seed", type=int, default=0, show_default=True, help="The same seed gives the same rows."
)
output_option = click.option(
    "--output", "-o", metavar="FILE", help="Write here, not to standard output."
)


@click.group()
def generate() -> None:
    """Write a random instance of one of the paper's two kinds."""


@generate.command()
@click.option("--nodes", type=int, required=True)
@click.option("--edges", type=int, required=True)
@categories_option
@seed_option
@output_option
def graphic(nodes: int, edges: int, categories: int, seed: int, output: str | None) -> None:
    """A connected simple graph."""
    _write(random_graph(nodes, edges, categories, seed=seed), output)
    say(f"solve it with: ordmat solve graphic {output or '-'} {_objectives(categories)}")


@generate.command()
@click.option("--size", type=int, required=True, help="The number of items.")
@categories_option
@seed_option
@output_option
def partition(size: int, categories: int, seed: int, output: str | None) -> None:
    """Items in three blocks, of which half are to be chosen."""
    columns, capacities = random_partition(size, categories, seed=seed)
    _write(columns, output)
    quotas = "--block block --capacity " + ",".join(f"{b}={most}" for b, most in capacities.items())
    say(f"solve it with: ordmat solve partition {output or '-'} {quotas} {_objectives(categories)}")


def _objectives(categories: int) -> str:
    return f"--cost cost --ordinal grade={','.join(str(k + 1) for k in range(categories))}"


def _write(columns: dict[str, Ints], output: str | None) -> None:
    pieces = [piece for column in columns.values() for piece in (",", Numbers(column))][1:]
    with results(output) as file:
        file.write(csv_lines([columns]))
        file.writelines(lines_of([*pieces, "\n"], len(columns["cost"])))
