"""`pfjit explain`."""

from typing import Any

import click

import pfjit
from pfjit._cli.common import inputs, options, pruning
from pfjit._cli.common.command import Command, describe_weights, tell


@click.command(cls=Command)
@pruning.rule
@options.reading
@click.argument("a")
@click.argument("b")
@options.running
def explain(
    a: str,
    b: str,
    r: float,
    q: Any,
    rtol: float,
    workers: int | None,
    progress: bool | None,
    **reading: Any,
) -> None:
    """Say why the link from A to B is in PFnet(r, q), or why not.

    For a dropped link this shows the shorter path that beats it, and for a kept link the best
    detour and its margin.
    """
    network = options.read_input(**reading)
    ends = inputs.node(network, a), inputs.node(network, b)
    why = pfjit.explain(network, *ends, r, q, rtol=rtol, workers=workers, progress=progress)
    tell(f"Weights were read as {describe_weights(network.similarity)}.")
    click.echo(str(why))
