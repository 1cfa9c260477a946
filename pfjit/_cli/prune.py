"""`pfjit prune`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pfjit
from pfjit._cli import options, pictures
from pfjit._cli.command import Command, describe_weights, tell
from pfjit._cli.output import Output
from pfjit._errors import InputError, counted
from pfjit._viz import counted_titles, save_before_after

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
@pictures.of_network
@click.option("--before-after", is_flag=True, help="Picture INPUT beside its PFnet.")
@options.reading
@options.running
@options.cluster
def prune(
    r: float,
    q: Any,
    method: str,
    rtol: float,
    output: str | None,
    output_format: str | None,
    output_layout: str | None,
    before_after: bool,
    workers: int | None,
    progress: bool | None,
    client: Any,
    **reading: Any,
) -> None:
    """Prune a network to its Pathfinder network, PFnet(r, q).

    A link is dropped if a path of at most q links is shorter. A path's length is the sum of its
    distances at r=1, and their maximum at r=inf.
    """
    destination = Output(output, output_format, output_layout)
    picture = pictures.Picture.take(reading)
    if before_after and (picture is None or picture.is_page):
        raise InputError("--before-after needs --plot FILE, as PNG, SVG or PDF")
    network = options.read_input(**reading)
    if picture:
        picture.check(network)
    pruned = pfjit.pfnet(
        network, r, q, method=method, rtol=rtol, workers=workers, progress=progress, client=client
    )
    tell(summarise(network, pruned))
    destination.write(pruned)
    if picture is None:
        return
    name = Path(reading["path"]).name
    if before_after:
        titles = counted_titles(network, pruned, picture.title or name)
        save_before_after(network, pruned, picture.path, titles, **picture.style)
    elif picture.is_page:
        picture.save_page(network, name, r=r, q=q, rtol=rtol, workers=workers, progress=progress)
    else:
        picture.save(pruned, f"{name}: {pruned._describe_parameters()}")


def summarise(network: "Network", pruned: "PFnet") -> str:
    """Say what pruning kept, and how it read the weights."""
    kind = "directed link" if network.directed else "link"
    return (
        f"{pruned._describe_parameters()} keeps {pruned.n_links:,} of "
        f"{counted(network.n_links, kind)} among {counted(network.n_nodes, 'node')}.\n"
        f"Weights were read as {describe_weights(pruned.similarity)}."
    )
