"""`pfjit compare`."""

from dataclasses import astuple, fields
from typing import Any

import click

from pfjit import _viz
from pfjit._cli import analysis, options, pictures
from pfjit._cli.command import Command, tell
from pfjit._cli.output import TableOutput
from pfjit._errors import InputError


@click.command(cls=Command)
@analysis.pruning
@analysis.table
@pictures.figure
@options.reading
@analysis.other_inputs
def compare(output: str | None, plot: str | None, **reading: Any) -> None:
    """Compare the links of each OTHER network with those of INPUT.

    Nodes are matched by label. Raw proximities link every pair, so add --prune to compare their
    PFnets. The result has a row for each OTHER; in it, a is INPUT and b is OTHER.
    """
    from pfjit._analysis.compare import Comparison, compare_pair

    destination = TableOutput(output)
    if plot is not None:
        if len(reading["others"]) > 1:
            raise InputError("--plot shows two networks; give one OTHER, or plot pfjit merge")
        _viz.check_picture_path(plot)
    pairs = list(analysis.read_pairs(**reading))
    results = [(name, compare_pair(pair)) for name, pair in pairs]
    for name, result in results:
        tell(f"{name} against {reading['path']}: {result._describe()}.")
    header = ["network", *(field.name for field in fields(Comparison))]
    destination.write(header, ([name, *astuple(result)] for name, result in results))
    if plot is not None:
        [(other, pair)] = pairs
        a, b = pair.values()
        title_a, title_b = analysis.short_names([reading["path"], other])
        _viz.save_comparison(a, b, plot, (title_a, title_b))
