"""`pfjit correlation`."""

from typing import Any

import click

from pfjit._cli import analysis, options
from pfjit._cli.command import Command
from pfjit._cli.output import TableOutput


@click.command(cls=Command)
@analysis.table
@options.reading
@analysis.other_inputs
def correlation(output: str | None, **reading: Any) -> None:
    """Correlate each OTHER's proximities with those of INPUT.

    This is Pearson's correlation over the pairs that both have, with nodes matched by label.
    """
    from pfjit._analysis.correlation import correlate

    destination = TableOutput(output)
    rows = [(name, correlate(pair)) for name, pair in analysis.read_pairs(**reading)]
    destination.write(["network", "correlation"], rows)
