"""`pfjit sweep`."""

from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli import options
from pfjit._cli.borrowing import borrowed
from pfjit._cli.command import Command, describe_weights, tell
from pfjit._cli.output import TableOutput
from pfjit._cli.prune import prune
from pfjit._errors import InputError, counted
from pfjit._viz import check_picture_path


@click.command(cls=Command, params=borrowed(prune, "rtol"))
@click.option("-r", multiple=True, metavar="LIST", help="As in 1,2,inf; by default 15 values.")
@click.option("-q", multiple=True, metavar="LIST", help="By default 2,3,4,5,inf; inf is no limit.")
@click.option("-o", "--output", metavar="FILE", help="CSV or TSV; by default on standard output.")
@click.option("--plot", metavar="FILE", help="Save a heat map as PNG, SVG or PDF.")
@options.reading
@options.running
@options.cluster
def sweep(
    r: tuple[str, ...], q: tuple[str, ...], output: str | None, plot: str | None, **reading: Any
) -> None:
    """Count the links of PFnet(r, q) over a grid of r and q.

    The result has a row for each r and a column for each q.
    """
    keywords = {name: reading.pop(name) for name in ("rtol", "workers", "progress", "client")}
    grid, destination = (_numbers("-r", r), _numbers("-q", q)), TableOutput(output)
    if plot is not None:
        check_picture_path(plot)
    network = options.read_input(**reading)
    table = pfjit.sweep(network, *grid, **keywords)
    counts = table.to_numpy()
    tell(
        f"{counted(counts.size, 'PFnet')}: from {counts.min():,} to {counts.max():,} of "
        f"{counted(network.n_links, 'link')}.\n"
        f"Weights were read as {describe_weights(network.similarity)}."
    )
    destination.write(["r", *(f"q={limit}" for limit in table.columns)], table.itertuples())
    if plot is not None:
        from pfjit._viz.sweep import save_sweep

        save_sweep(table, plot, f"{Path(reading['path']).name}: links in PFnet(r, q)")


def _numbers(flag: str, lists: tuple[str, ...]) -> Any:
    text = ",".join(lists)
    try:
        return [float(word) for word in text.split(",")] if lists else None
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas, as in 2,3,inf, not {text!r}") from None
