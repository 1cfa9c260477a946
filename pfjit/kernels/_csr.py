"""A graph as compressed sparse rows (CSR), with the shortest arc of each row first.

Sorted rows let a search leave a row at the first arc that is too long. Given the links in order of
length, a counting sort builds the rows in O(n + m) time.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, jitable, kernel


class Links(NamedTuple):
    """A list of links, with one entry for each in every array."""

    source: Ints
    target: Ints
    cost: Floats


class CSR(NamedTuple):
    """A graph whose arcs out of node u are numbered from ``indptr[u]`` up to ``indptr[u + 1]``.

    Attributes
    ----------
    indptr : ndarray of uint32
        Where each row starts, and then where the last one ends.
    indices : ndarray of uint32
        The node that each arc leads to.
    data : ndarray of float64
        The length of each arc. It ascends within a row.
    link : ndarray of uint32
        The number of the link that each arc came from. An undirected link is two arcs.
    """

    indptr: UInt32s
    indices: UInt32s
    data: Floats
    link: UInt32s


@inner
def degree(graph: CSR, node: int) -> int:
    """Return the number of arcs out of a node."""
    return np.int64(graph.indptr[node + 1]) - np.int64(graph.indptr[node])  # type: ignore[return-value]


@jitable
def build_csr(n_nodes: int, links: Links, order: Ints, both_ways: bool) -> CSR:
    """Return the graph of the links in `order`. Each row keeps that order."""
    n_arcs = len(order) * (2 if both_ways else 1)
    indices, link = np.empty(n_arcs, np.uint32), np.empty(n_arcs, np.uint32)
    graph = CSR(np.zeros(n_nodes + 1, np.uint32), indices, np.empty(n_arcs), link)
    _fill_csr(links, order, both_ways, graph)
    return graph


@kernel
def _fill_csr(links: Links, order: Ints, both_ways: bool, graph: CSR) -> None:
    indptr = graph.indptr
    for link in order:
        indptr[links.source[link]] += 1
        if both_ways:
            indptr[links.target[link]] += 1
    for node in range(1, len(indptr)):
        indptr[node] += indptr[node - 1]
    # Each entry of `indptr` now marks the end of its row, and moves to the start as the row fills.
    for link in order[::-1]:
        source, target, cost = links.source[link], links.target[link], links.cost[link]
        _prepend(graph, source, target, cost, link)
        if both_ways:
            _prepend(graph, target, source, cost, link)


@inner
def _prepend(graph: CSR, tail: int, head: int, cost: float, link: int) -> None:
    graph.indptr[tail] -= 1
    arc = graph.indptr[tail]
    graph.indices[arc], graph.data[arc], graph.link[arc] = head, cost, link
