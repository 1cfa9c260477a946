"""`pfjit average`."""

from typing import Any

import click

import pfjit
from pfjit._cli import analysis, options
from pfjit._cli.command import Command
from pfjit._errors import counted


@click.command(cls=Command)
@click.option("--statistic", default="mean", metavar="[mean|median]", help="By default the mean.")
@analysis.network_result
@options.reading
@analysis.more_inputs
def average(path: str, others: tuple[str, ...], statistic: Any, **keywords: Any) -> None:
    """Average several files of proximities, pair by pair.

    Nodes are matched by label, and each pair is averaged over the files that have it.
    """
    write = analysis.network_writer(keywords)
    networks = analysis.read_inputs([path, *others], **keywords)
    write(
        pfjit.average(networks, statistic), f"The {statistic} of {counted(len(networks), 'file')}"
    )
