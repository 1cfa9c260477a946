"""`pfjit correlation`."""

from collections.abc import Sequence
from typing import Any

import click

from pfjit._cli.common import inputs, options
from pfjit._cli.common.command import Command
from pfjit._cli.common.output import TableOutput, table_option


@click.command(cls=Command)
@table_option
@options.reading
@inputs.others
def correlation(path: str, others: Sequence[str], output: str | None, **reading: Any) -> None:
    """Correlate each OTHER's proximities with those of INPUT.

    This is Pearson's correlation over the pairs that both have, with nodes matched by label. OTHER
    may be a folder.
    """
    from pfjit._analysis.proximity.correlation import correlate

    destination = TableOutput(output)
    others = inputs.files(others, reading, without=[path])
    values = list(map(correlate, inputs.read_pairs(path, others, **reading)))
    destination.write(["network", "correlation"], zip(others, values, strict=True))
