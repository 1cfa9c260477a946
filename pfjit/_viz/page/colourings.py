"""The ways to colour a page: the caller's, and those that the attributes of a science map allow."""

from dataclasses import replace
from numbers import Real

from pfjit._network import Network
from pfjit._viz.colouring import Colouring, colouring
from pfjit._viz.columns import Values, node_column
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.page.links import PageLinks
from pfjit._viz.style import Style, negative_links

_YEARS = ("mean_year", "year")


def page_styles(
    net: Network, links: PageLinks, seed: int, color: Values, size: Values, width: Values
) -> list[Style]:
    """Return styles that differ only in their colouring. The page opens with the first."""
    graph = links.initial
    style = Style.of(net, graph, seed, color, size, width)
    colourings = [style.colouring]
    if style.colouring.clusters is None and "cluster" in net.node_attributes:
        by_cluster = colouring(net, graph, "cluster", seed)
        if by_cluster.clusters:
            colourings = [by_cluster] if color is None else [*colourings, by_cluster]
    for by_year in _year_colourings(net, graph, seed):
        if not any(_show_the_same(by_year, other) for other in colourings):
            colourings.append(by_year)

    # Colour is spent on signs only if the slider can reach a negative link.
    negative = negative_links(graph.network or net)
    if negative is not None and not negative[links.links.attributes["number"]].any():
        negative = None
    return [replace(style, colouring=each, negative=negative) for each in colourings]


def _year_colourings(net: Network, graph: StrengthGraph, seed: int) -> list[Colouring]:
    def has_numbers(name: str) -> bool:
        values = node_column(net, "color", name, {}).present
        return bool(values) and all(isinstance(value, Real) for value in values)

    names = [name for name in _YEARS if name in net.node_attributes and has_numbers(name)]
    return [colouring(net, graph, name, seed) for name in names]


def _show_the_same(a: Colouring, b: Colouring) -> bool:
    return a.column is not None and b.column is not None and a.column.values == b.column.values
