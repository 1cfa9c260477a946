"""Reads a command's several inputs, and finds the nodes that its arguments name."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pfjit
from pfjit._analysis.proximity.folders import expand_folders, is_among
from pfjit._cli.common import options
from pfjit._cli.common.command import columns_used, describe_weights, tell
from pfjit._errors import InputError

if TYPE_CHECKING:
    from pfjit import Network

Named = Mapping[Hashable, "Network"]

_RULE = ("r", "q", "rtol")

# Each follows the INPUT of `options.reading`.
any_more = click.argument("others", metavar="[INPUT]...", nargs=-1)
others = click.argument("others", metavar="OTHER...", nargs=-1, required=True)


def files(
    paths: Sequence[str], reading: Mapping[str, Any], without: Sequence[str] = ()
) -> list[str]:
    """Replace each folder by its files of proximities, of which the command's results are none."""
    given = click.get_current_context().params
    results = [given[name] for name in ("output", "average", "plot") if given.get(name)]
    for result in map(Path, results):
        if result.is_file() and is_among(result.parent, paths):
            tell(f"{result} is to be replaced, so it is not read.")
    keywords = {name: value for name, value in reading.items() if name not in ("prune", *_RULE)}
    read = partial(options.read_input, **keywords, report_columns=False)
    return expand_folders(paths, read, [*without, *results, *filter(None, [reading["nodes"]])])


def read_all(paths: Sequence[str], prune: bool = False, **reading: Any) -> Named:
    """Read files with the same options, prune them on request, and say how each was read."""
    [(commonest, count)] = Counter(paths).most_common(1)
    if count > 1:
        raise InputError(f"{commonest} is given {count} times; give each file once")
    rule = {name: value for name in _RULE if (value := reading.pop(name, None)) is not None}
    networks: dict[Hashable, Network] = {}
    for path in paths:
        network = options.read_input(path, **reading, report_columns=False)
        columns = columns_used(network)
        report = f"{path}: {network._describe_size()}, as {describe_weights(network.similarity)}"
        if prune or rule:
            try:
                network = pfjit.pfnet(network, **rule)
            except InputError as error:
                raise InputError(f"cannot prune {path}: {error}") from error
            report += f"; {network._describe_parameters()} keeps {network.n_links:,}"
        tell(f"{report}. {columns}".rstrip())
        networks[path] = network
    return networks


def read_pairs(path: str, others: Sequence[str], **reading: Any) -> list[Named]:
    """Return, for each other file, the reference followed by that file's network."""
    # A pattern such as *.prx may well match the reference too.
    networks = read_all([path, *(other for other in others if other != path)], **reading)
    return [
        {path: networks[path], f"{path} (again)" if other == path else other: networks[other]}
        for other in others
    ]


def node(network: "Network", name: str | None) -> str | int | None:
    """Let a number name a node only where labels repeat, and so cannot name them all."""
    labels = network.labels
    if name and name.isdecimal() and name not in labels and len(set(labels)) < len(labels):
        return int(name)
    return name
