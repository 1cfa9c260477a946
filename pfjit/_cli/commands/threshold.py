"""`pfjit threshold`."""

from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli.common import options, pictures
from pfjit._cli.common.command import Command
from pfjit._cli.common.result import Result


@click.command(cls=Command)
@click.option("--cut", type=float, help="By default the weight of the n-th closest link.")
@options.writing
@pictures.of_network
@options.reading
def threshold(cut: float | None, **keywords: Any) -> None:
    """Keep the links that are at least as close as a cut.

    Those are the distances up to the cut, or the similarities from it on.
    """
    result = Result.take(keywords)
    kept = pfjit.threshold(options.read_input(**keywords), cut)
    title = f"The closest links in {Path(keywords['path']).name}"
    if kept.n_links:
        title += f" (weights {kept.weight.min():g} to {kept.weight.max():g})"
    result.deliver(kept, title)
