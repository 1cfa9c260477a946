"""`pfjit neighbours`."""

from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli import analysis, options
from pfjit._cli.command import Command


@click.command(cls=Command)
@analysis.network_result
@options.reading
def neighbours(**keywords: Any) -> None:
    """Keep an arc from each node to its nearest neighbours.

    A node has several only if they are tied.
    """
    write = analysis.network_writer(keywords)
    nearest = pfjit.nearest_neighbours(options.read_input(**keywords))
    write(nearest, f"Nearest neighbours in {Path(keywords['path']).name}")
