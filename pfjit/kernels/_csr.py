"""Links as arrays, and as compressed sparse rows with the cheapest arc of each row first."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, kernel


class Links(NamedTuple):
    """One entry for each link."""

    source: Ints
    target: Ints
    cost: Floats


class Graph(NamedTuple):
    """The arcs out of node u are numbered from ``first[u]`` up to ``first[u + 1]``."""

    first: UInt32s
    head: UInt32s
    cost: Floats
    link: UInt32s


@inner
def degree(graph: Graph, node: int) -> int:
    """Return the number of arcs out of a node."""
    return np.int64(graph.first[node + 1]) - np.int64(graph.first[node])  # type: ignore[return-value]


@kernel
def fill_graph(links: Links, order: Ints, both_ways: bool, graph: Graph) -> None:
    """Fill a graph whose `first` is all 0 with the links in `order`, keeping that order in rows."""
    first = graph.first
    for link in order:
        first[links.source[link]] += 1
        if both_ways:
            first[links.target[link]] += 1
    for node in range(1, len(first)):
        first[node] += first[node - 1]
    # Each entry of `first` now marks the end of its row, and moves to the start as the row fills.
    for link in order[::-1]:
        source, target, cost = links.source[link], links.target[link], links.cost[link]
        _prepend(graph, source, target, cost, link)
        if both_ways:
            _prepend(graph, target, source, cost, link)


@inner
def _prepend(graph: Graph, tail: int, head: int, cost: float, link: int) -> None:
    graph.first[tail] -= 1
    arc = graph.first[tail]
    graph.head[arc], graph.cost[arc], graph.link[arc] = head, cost, link
