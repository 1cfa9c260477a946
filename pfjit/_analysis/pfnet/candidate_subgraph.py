"""Finds the critical r of links in a dense network, each within a subgraph of a few candidates.

A path that beats a link at some r beats it at every higher r. So given the best paths between all
nodes at a higher r, only the nodes through which those beat the link need to be searched. Finding
them takes O(n) time for each link.
"""

from typing import NamedTuple

import numpy as np

from pfjit._analysis.pfnet.break_even import least_break_even
from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._bidirectional import (
    BidirectionalGraph,
    BidirectionalWorkspace,
    make_bidirectional_workspace,
)
from pfjit.kernels._csr import CSR, Links
from pfjit.kernels._minkowski import add_lengths

# A subgraph of more nodes than this is no help.
_MOST_CANDIDATES = 96
# To gather the arcs among this many pairs of nodes takes as long as to read one arc in a search.
_PAIRS_PER_ARC = 2


class UpperBound(NamedTuple):
    """The network at an r where the links in question are dropped."""

    best: Floats  # The cost of the best path from each row to each column.
    best_back: Floats  # Its transpose.
    limit: Floats  # For each link, a little more than the cost of any path that beats it.
    r: float  # For `add_lengths`.
    guess: float  # That r, where the search for a critical r starts.


class Scratch(NamedTuple):
    """One worker's memory. The graphs number a subgraph's nodes by their places in `nodes`."""

    nodes: Ints
    forward: CSR
    backward: CSR
    work: BidirectionalWorkspace


def make_scratch(n_nodes: int) -> Scratch:
    """Return the memory for subgraphs among this many nodes."""
    forward, backward = (
        CSR(indptr, indices, np.empty(_MOST_CANDIDATES**2), link)
        for indptr, indices, link in np.zeros((2, 3, _MOST_CANDIDATES**2), np.uint32)
    )
    return Scratch(
        np.empty(n_nodes + 1, np.int64), forward, backward, make_bidirectional_workspace(n_nodes)
    )


@kernel
def find_critical_in_subgraphs(
    graphs: BidirectionalGraph, links: Links, tie_factor: float, matrix: Floats, upper: UpperBound,
    chosen: Ints, critical: Floats, scratch: Scratch, start: int, stop: int,
) -> None:  # fmt: skip
    """Do as `find_critical`. `matrix` holds the distances of the links."""
    subgraph = BidirectionalGraph(scratch.forward, scratch.backward, graphs.q)
    cells = matrix.reshape(-1)
    for link in chosen[start:stop]:
        source, target = links.source[link], links.target[link]
        limit, bound = links.cost[link] * tie_factor, upper.limit[link]
        nodes = scratch.nodes[: _find_candidates(upper, source, target, bound, scratch.nodes)]
        within, distance = graphs, links.cost
        if len(nodes) <= _MOST_CANDIDATES:
            for side in range(2):
                graph = subgraph.backward if side else subgraph.forward
                _fill_subgraph(matrix, limit, upper, bound, nodes, side, graph)
            scratch.work.arcs_read[0] += len(nodes) ** 2 // _PAIRS_PER_ARC
            within, distance, source, target = subgraph, cells, 0, 1
        critical[link] = least_break_even(
            within, distance, source, target, limit, upper.guess, scratch.work
        )


@inner
def _find_candidates(upper: UpperBound, source: int, target: int, bound: float, nodes: Ints) -> int:
    """List a link's ends, and then the nodes of its subgraph. Returns how many there are."""
    from_source, to_target, count = upper.best[source], upper.best_back[target], 2
    nodes[0], nodes[1] = source, target
    for node in range(len(from_source)):
        through = add_lengths(from_source[node], to_target[node], upper.r)
        if through < bound and node not in (source, target):
            nodes[count] = node
            count += 1
    return count


@inner
def _fill_subgraph(
    matrix: Floats, limit: float, upper: UpperBound, bound: float, nodes: Ints, backward: int,
    graph: CSR,
) -> None:  # fmt: skip
    """Gather the arcs that may be on a path that beats the link. Each is named by its cell."""
    from_source, to_target, end = upper.best[nodes[0]], upper.best_back[nodes[1]], 0
    for i, node in enumerate(nodes):
        graph.indptr[i] = first = end
        for j, other in enumerate(nodes):
            tail, head = (other, node) if backward else (node, other)
            rest = add_lengths(from_source[tail], to_target[head], upper.r)
            if i == j or rest >= bound:
                continue
            through = add_lengths(rest, upper.best[tail, head], upper.r)
            if through < bound and matrix[tail, head] < limit:
                _insert(graph, first, end, j, matrix[tail, head], tail * len(matrix) + head)
                end += 1
    graph.indptr[len(nodes)] = end


@inner
def _insert(graph: CSR, first: int, end: int, head: int, cost: float, link: int) -> None:
    """Add an arc to the last row, and keep that row in order of cost."""
    arc = end
    while arc > first and graph.data[arc - 1] > cost:
        graph.indices[arc], graph.link[arc] = graph.indices[arc - 1], graph.link[arc - 1]
        graph.data[arc] = graph.data[arc - 1]
        arc -= 1
    graph.indices[arc], graph.data[arc], graph.link[arc] = head, cost, link
