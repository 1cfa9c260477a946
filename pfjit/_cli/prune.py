"""`pfjit prune`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pfjit
from pfjit._cli import options
from pfjit._cli.command import Command, describe_weights, tell
from pfjit._cli.output import Output
from pfjit._errors import counted
from pfjit._viz import check_picture_path, save_network

if TYPE_CHECKING:
    from pfjit import Network, PFnet


@click.command(cls=Command)
@click.option("-r", type=float, default=math.inf, help="From 1 to inf, the default.")
@click.option("-q", type=float, metavar="INTEGER", help="The most links in a path; by default any.")
@click.option(
    "--method",
    default="auto",
    metavar="[auto|original|binary|fast|sparse|mst]",
    help="All give the same links.",
)
@click.option("--rtol", default=1e-9, show_default=True, help="How much shorter a path must be.")
@options.writing
@options.picture
@options.reading
@options.running
def prune(
    r: float,
    q: Any,
    method: str,
    rtol: float,
    output: str | None,
    output_format: str | None,
    output_layout: str | None,
    plot: str | None,
    workers: int | None,
    progress: bool | None,
    **reading: Any,
) -> None:
    """Prune a network to its Pathfinder network, PFnet(r, q).

    A link is dropped if a path of at most q links is shorter. A path's length is the sum of its
    distances at r=1, and their maximum at r=inf.
    """
    destination = Output(output, output_format, output_layout)
    if plot is not None:
        check_picture_path(plot)
    network = options.read_input(**reading)
    pruned = pfjit.pfnet(
        network, r, q, method=method, rtol=rtol, workers=workers, progress=progress
    )
    tell(summarise(network, pruned))
    destination.write(pruned)
    if plot is not None:
        save_network(pruned, plot, f"{Path(reading['path']).name}: {pruned._describe_parameters()}")


def summarise(network: "Network", pruned: "PFnet") -> str:
    """Say what pruning kept, and how it read the weights."""
    kind = "directed link" if network.directed else "link"
    return (
        f"{pruned._describe_parameters()} keeps {pruned.n_links:,} of "
        f"{counted(network.n_links, kind)} among {counted(network.n_nodes, 'node')}.\n"
        f"Weights were read as {describe_weights(pruned.similarity)}."
    )
