"""`pfjit merge`."""

from typing import Any

import click

import pfjit
from pfjit._analysis.proximity.folders import short_names
from pfjit._cli.common import inputs, options, pictures, pruning
from pfjit._cli.common.command import Command
from pfjit._cli.common.result import Result
from pfjit._errors import counted


@click.command(cls=Command)
@pruning.on_request
@options.writing
@pictures.of_network
@options.reading
@inputs.any_more
def merge(path: str, others: tuple[str, ...], **keywords: Any) -> None:
    """Join networks, and record which of them have each link.

    Nodes are matched by label. A link's weight is the number of networks that have it, and the
    column in_NAME tells whether the file NAME does. For raw proximities, add --prune. INPUT may
    be a folder.
    """
    result = Result.take(keywords)
    paths = inputs.files([path, *others], keywords)
    networks = inputs.read_all(paths, **keywords).values()
    merged = pfjit.merge(dict(zip(short_names(paths), networks, strict=True)))
    result.deliver(merged, f"The union of {counted(len(paths), 'network')}")
