"""Finds critical exponents in a dense network, each within a corridor of a few nodes.

A path that beats a link at some r beats it at every higher r. So with the best paths between all
nodes at a higher r in hand, only the nodes through which those beat the link need be searched.
"""

from typing import NamedTuple

import numpy as np

from pfjit._analysis.pfnet.break_even import least_break_even
from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import combine
from pfjit.kernels._bidirectional import Roads, Searches, new_searches
from pfjit.kernels._csr import Graph, Links

# A corridor of more nodes than this is no help.
_WIDEST = 96


class Ceiling(NamedTuple):
    """The network at an r where the links in question are dropped."""

    best: Floats  # The cost of the best path from each row to each column.
    best_back: Floats  # Its transpose.
    limit: Floats  # For each link, a little more than the cost of any path that beats it.
    r: float  # For `combine`.
    guess: float  # Where the search for a critical r starts.


class Scratch(NamedTuple):
    """One worker's memory. The graphs number a corridor's nodes by their places in `nodes`."""

    nodes: Ints
    outward: Graph
    inward: Graph
    searches: Searches


def new_scratch(n_nodes: int) -> Scratch:
    """Return the memory for corridors among this many nodes."""
    outward, inward = (
        Graph(first, head, np.empty(_WIDEST**2), link)
        for first, head, link in np.zeros((2, 3, _WIDEST**2), np.uint32)
    )
    return Scratch(np.empty(n_nodes + 1, np.int64), outward, inward, new_searches(n_nodes))


@kernel
def find_critical_in_corridors(
    roads: Roads, links: Links, slack: float, matrix: Floats, ceiling: Ceiling, chosen: Ints,
    critical: Floats, scratch: Scratch, start: int, stop: int,
) -> None:  # fmt: skip
    """Do as `find_critical`. `matrix` holds the distances of the links."""
    corridor, cells = Roads(scratch.outward, scratch.inward, roads.q), matrix.reshape(-1)
    for link in chosen[start:stop]:
        source, target = links.source[link], links.target[link]
        limit, bar = links.cost[link] * slack, ceiling.limit[link]
        nodes = scratch.nodes[: _find_corridor(ceiling, source, target, bar, scratch.nodes)]
        within, distance = roads, links.cost
        if len(nodes) <= _WIDEST:
            for backward in range(2):
                graph = corridor.inward if backward else corridor.outward
                _fill_corridor(matrix, limit, ceiling, bar, nodes, backward, graph)
            within, distance, source, target = corridor, cells, 0, 1
        critical[link] = least_break_even(
            within, distance, source, target, limit, ceiling.guess, scratch.searches
        )


@inner
def _find_corridor(ceiling: Ceiling, source: int, target: int, bar: float, nodes: Ints) -> int:
    """List a link's ends, and then the nodes of its corridor. Returns how many there are."""
    ahead, behind, count = ceiling.best[source], ceiling.best_back[target], 2
    nodes[0], nodes[1] = source, target
    for node in range(len(ahead)):
        if combine(ahead[node], behind[node], ceiling.r) < bar and node not in (source, target):
            nodes[count] = node
            count += 1
    return count


@inner
def _fill_corridor(
    matrix: Floats, limit: float, ceiling: Ceiling, bar: float, nodes: Ints, backward: int,
    graph: Graph,
) -> None:  # fmt: skip
    """Gather the arcs that may be on a path that beats the link. Each is named by its cell."""
    ahead, behind, end = ceiling.best[nodes[0]], ceiling.best_back[nodes[1]], 0
    for i, node in enumerate(nodes):
        graph.first[i] = first = end
        for j, other in enumerate(nodes):
            tail, head = (other, node) if backward else (node, other)
            rest = combine(ahead[tail], behind[head], ceiling.r)
            if i == j or rest >= bar or combine(rest, ceiling.best[tail, head], ceiling.r) >= bar:
                continue
            if matrix[tail, head] < limit:
                _insert(graph, first, end, j, matrix[tail, head], tail * len(matrix) + head)
                end += 1
    graph.first[len(nodes)] = end


@inner
def _insert(graph: Graph, first: int, end: int, head: int, cost: float, link: int) -> None:
    """Add an arc to the last row, and keep that row in order of cost."""
    arc = end
    while arc > first and graph.cost[arc - 1] > cost:
        graph.head[arc], graph.link[arc] = graph.head[arc - 1], graph.link[arc - 1]
        graph.cost[arc] = graph.cost[arc - 1]
        arc -= 1
    graph.head[arc], graph.cost[arc], graph.link[arc] = head, cost, link
