"""`pfjit baskets`."""

from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli.common import linking, options, pictures
from pfjit._cli.common.command import Command
from pfjit._cli.common.result import Result


@click.command(cls=Command)
@linking.baskets
@options.writing
@pictures.of_network
@options.running
def baskets(
    path: Path,
    basket: str | None,
    item: str,
    split: str | None,
    encoding: str | None,
    **keywords: Any,
) -> None:
    """Link the items that share baskets, such as receipts or playlists.

    TABLE is CSV or TSV, with a header and a row for each item in a basket. If a cell lists several
    items, add --split. For the export of a bibliographic database, use `pfjit records`.
    """
    from pfjit._io.corpora.basket_table import read_baskets

    result = Result.take(keywords)
    network = pfjit.cooccurrence(read_baskets(path, basket, item, encoding, split), **keywords)
    result.deliver(network, path.name)
