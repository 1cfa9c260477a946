"""`pfjit paths`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pfjit
from pfjit._cli.common import inputs, options, pictures
from pfjit._cli.common.command import Command, tell
from pfjit._cli.common.output import TableOutput, table_option
from pfjit._errors import counted
from pfjit._viz import save_paths

if TYPE_CHECKING:
    from pfjit import HeavyPaths

_SEARCH_OPTIONS = (
    *("length", "k", "method", "lightest", "aggregate", "max_overlap", "time_limit"),
    *("memory_limit", "strategy", "lazy", "capacity", "workers", "progress", "client"),
)
# A table without paths names no more nodes than this, as any length may be asked for.
_MOST_EMPTY_COLUMNS = 10_000


@click.command(cls=Command)
@click.option("-l", "--length", type=int, required=True, help="The number of links in a path.")
@click.option("-k", default=1, show_default=True, help="The number of paths.")
@click.option("--lightest", is_flag=True, help="Seek the least weight, as on a road map.")
@click.option("--start", metavar="LABEL", help="The first node.")
@click.option("--end", metavar="LABEL", help="The last node.")
@click.option("--aggregate", default="sum", metavar="[sum|product|min]", help="A path's weight.")
@click.option("--max-overlap", type=int, help="The most nodes shared with any better path.")
@click.option(
    "--method", default="auto", metavar="[auto|heavypath|rank_join|dp|dfs|heuristic|greedy]"
)
@click.option("--time-limit", default=60.0, show_default=True, help="In seconds, or inf.")
@click.option("--memory-limit", type=float, metavar="BYTES", help="Such as 4e9.")
@click.option("--strategy/--no-strategy", default=None, help="For heavypath: random access order.")
@click.option("--lazy/--no-lazy", default=None, help="For heavypath: lazy access.")
@click.option("--capacity", type=int, help="For heuristic: the most paths to buffer.")
@table_option
@pictures.arranged_figure
@options.reading
@options.running
@options.cluster
def paths(start: str | None, end: str | None, output: str | None, **reading: Any) -> None:
    """Find the k heaviest simple paths of a given length.

    The result has one row for each path: its rank, its weight and its nodes.
    """
    search = {name: reading.pop(name) for name in _SEARCH_OPTIONS}
    destination = TableOutput(output)
    picture = pictures.Picture.take(reading, or_page=False)
    network = options.read_input(**reading)
    if picture:
        picture.check(network)
    found = pfjit.heavy_paths(
        network, start=inputs.node(network, start), end=inputs.node(network, end), **search
    )
    noun = "light path" if search["lightest"] else "heavy path"
    headline = f"{counted(len(found), noun)} of {counted(search['length'], 'link')}"
    tell(f"{headline}{_verdict(found)}")
    kind, better = ("distances", "less") if search["lightest"] else ("similarities", "more")
    sign = ", without their signs" if network.similarity == "absolute" else ""
    tell(f"Weights were read as {kind}{sign}: {better} is better.")
    _write(found, destination)
    if picture:
        title = picture.title_or(f"{Path(reading['path']).name}: {headline}")
        save_paths(network, found, picture.path, title, **picture.style)


def _verdict(found: "HeavyPaths") -> str:
    from pfjit._heavypath.result import proven_ranks, weight_and_bound

    if not len(found):
        return "; there is none." if found.exact else "; there may be some."
    weight, bound = weight_and_bound(found, digits=10)
    if found.exact:
        return f". The best weighs {weight} ({'all ranks ' * (len(found) > 1)}proven optimal)."
    if found.n_proven:
        return f". The best weighs {weight} ({proven_ranks(found)})."
    proof = "no rank is proven" if len(found) > 1 else "not proven"
    return f". The best weighs {weight} ({proof}{bound and f'; the bound is {bound}'})."


def _write(found: "HeavyPaths", destination: TableOutput) -> None:
    n_places = found.nodes.shape[1]
    if not len(found) and n_places > _MOST_EMPTY_COLUMNS:
        n_places = 0
    header = ["rank", "weight", *(f"node{place + 1}" for place in range(n_places))]
    destination.write(header, ([i + 1, found.weights[i], *p] for i, p in enumerate(found.paths)))
