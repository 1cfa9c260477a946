"""The options that choose a PFnet, and the summary of one."""

import math
from typing import TYPE_CHECKING

import click

from pfjit._cli.command import describe_weights
from pfjit._cli.options import together
from pfjit._errors import counted

if TYPE_CHECKING:
    from pfjit import Network, PFnet

tolerance = click.option(
    "--rtol", default=1e-9, show_default=True, help="How much shorter a path must be."
)

rule = together(
    click.option("-r", type=float, default=math.inf, help="From 1 to inf, the default."),
    click.option(
        "-q", type=float, metavar="INTEGER", help="The most links in a path; by default any."
    ),
    tolerance,
)

# For commands that otherwise take their inputs as they are.
on_request = together(
    click.option("--prune", is_flag=True, help="Prune each input to its PFnet first."),
    click.option("-r", type=float, help="Prune with this r; by default inf."),
    click.option("-q", type=float, metavar="INTEGER", help="Prune with this q; by default any."),
    click.option("--rtol", type=float, help="Prune with this tolerance; by default 1e-09."),
)


def summarise(network: "Network", pruned: "PFnet") -> str:
    """Say what pruning kept, and how it read the weights."""
    kind = "directed link" if network.directed else "link"
    return (
        f"{pruned._describe_parameters()} keeps {pruned.n_links:,} of "
        f"{counted(network.n_links, kind)} among {counted(network.n_nodes, 'node')}.\n"
        f"Weights were read as {describe_weights(pruned.similarity)}."
    )
