"""`pfjit text`."""

from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli.common import linking, options, pictures
from pfjit._cli.common.command import Command
from pfjit._cli.common.result import Result
from pfjit._errors import counted


@click.command(cls=Command)
@linking.documents
@options.writing
@pictures.of_network
@options.running
def text(paths: tuple[Path, ...], **keywords: Any) -> None:
    """Link the words or noun phrases that occur together in documents.

    DOCUMENTS are folders with a document in each file, text files with one on each line, CSV or
    JSON Lines files, or the exports of bibliographic databases. For a map, try --terms phrases
    --top-terms 200 --measure cosine.
    """
    result = Result.take(keywords)
    network = pfjit.text_network(paths, **keywords)
    summary = (
        f"Found {counted(network.n_links, 'link')} among {counted(network.n_nodes, 'term')} "
        f"in {counted(network.attributes['documents'], 'document')}.\n"
        f"Weights are similarities ({keywords['measure']}, by {keywords['scope']})."
    )
    result.deliver(network, ", ".join(path.name for path in paths[:3]), summary)
