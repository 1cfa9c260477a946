"""What the commands on proximity data share: several inputs, pruning first, and their results."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pfjit
from pfjit._cli import options, pictures
from pfjit._cli.command import describe_weights, tell
from pfjit._cli.output import Output
from pfjit._errors import InputError

if TYPE_CHECKING:
    from pfjit import Network

Named = Mapping[Hashable, "Network"]

more_inputs = click.argument("others", metavar="[INPUT]...", nargs=-1)
other_inputs = click.argument("others", metavar="OTHER...", nargs=-1, required=True)

table = click.option(
    "-o", "--output", metavar="FILE", help="CSV or TSV; by default standard output."
)

pruning = options._together(
    click.option("--prune", is_flag=True, help="Prune each input to its PFnet first."),
    click.option("-r", type=float, help="Prune with this r; by default inf."),
    click.option("-q", type=float, metavar="INTEGER", help="Prune with this q; by default any."),
)

network_result = options._together(options.writing, pictures.of_network)


def read_inputs(
    paths: Sequence[str], prune: bool = False, r: Any = None, q: Any = None, **reading: Any
) -> Named:
    """Read files with the same `reading` options, apply `pruning`, and say how each was read."""
    [(commonest, count)] = Counter(paths).most_common(1)
    if count > 1:
        raise InputError(f"{commonest} is given {count} times; give each file once")
    networks: dict[Hashable, Network] = {}
    for path in paths:
        network = options.read_input(path, **reading)
        report = f"{path}: {network._describe_size()}, as {describe_weights(network.similarity)}"
        if prune or r is not None or q is not None:
            try:
                network = pfjit.pfnet(network, math.inf if r is None else r, q)
            except InputError as error:
                raise InputError(f"cannot prune {path}: {error}") from error
            report += f"; {network._describe_parameters()} keeps {network.n_links:,}"
        tell(f"{report}.")
        networks[path] = network
    return networks


def read_pairs(path: str, others: Sequence[str], **reading: Any) -> Iterator[tuple[str, Named]]:
    """Yield each other file's name, and the reference followed by that file's network."""
    # A pattern such as *.prx may well match the reference too.
    networks = read_inputs([path, *(other for other in others if other != path)], **reading)
    for other in others:
        own_name = f"{path} (again)" if other == path else other
        yield other, {path: networks[path], own_name: networks[other]}


def network_writer(keywords: dict[str, Any]) -> Callable[["Network", str], None]:
    """Take the `network_result` options out of `keywords`, check them, and return their work."""
    destination = Output(*map(keywords.pop, ("output", "output_format", "output_layout")))
    picture = pictures.Picture.take(keywords)

    def write(network: "Network", title: str) -> None:
        tell(
            f"{title}: {network._describe_size()}, "
            f"with weights as {describe_weights(network.similarity)}."
        )
        destination.write(network)
        if picture:
            picture.save(network, title)

    return write


def short_names(paths: Sequence[str]) -> list[str]:
    """Return the files' names up to the first dot, or their paths if those names repeat."""
    names = [Path(path).name.partition(".")[0] for path in paths]
    return names if all(names) and len(set(names)) == len(names) else list(paths)
