"""`pfjit merge`."""

from typing import Any

import click

import pfjit
from pfjit._cli import analysis, options
from pfjit._cli.command import Command
from pfjit._errors import counted


@click.command(cls=Command)
@analysis.pruning
@analysis.network_result
@options.reading
@analysis.more_inputs
def merge(path: str, others: tuple[str, ...], **keywords: Any) -> None:
    """Join networks, and record which of them have each link.

    Nodes are matched by label. A link's weight is the number of networks that have it, and the
    column in_NAME tells whether the file NAME does. For raw proximities, add --prune.
    """
    write, paths = analysis.network_writer(keywords), [path, *others]
    networks = analysis.read_inputs(paths, **keywords).values()
    merged = pfjit.merge(dict(zip(analysis.short_names(paths), networks, strict=True)))
    write(merged, f"The union of {counted(len(paths), 'network')}")
