"""The graph that heavy-path searches read: a `CSR` with the heaviest arc of each row first.

Links are numbered by rank, which is their place in the list of all links, heaviest first. A path
grows at both ends, so each link is two arcs even in a directed network.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Int32s, Ints
from pfjit._jit.decorators import inner, jitable, kernel
from pfjit.kernels._csr import CSR, Links, build_csr

MAX_LINKS = 2**30 - 1  # Arcs are numbered in 32 bits, with a sign.


class PathGraph(NamedTuple):
    """A network without loops or parallel links.

    Row ``v`` lists the nodes that can follow v on a path, and row ``v + back`` those that can
    precede it.
    """

    csr: CSR  # For each arc, `data` holds its gain and `link` the rank of its link.
    link_arcs: Int32s  # For each rank, the arc that leads to its source, and the one to its target.
    back: int  # The number of nodes if the network is directed, and otherwise 0.


@jitable
def build_path_graph(n_nodes: int, links: Links, directed: bool) -> PathGraph:
    """Return the graph of distinct links that are sorted by gain, greatest first."""
    back, n_links = n_nodes if directed else 0, len(links.cost)
    rows = Links(links.source, links.target + back, links.cost)
    csr = build_csr(n_nodes + back, rows, np.arange(n_links), True)
    graph = PathGraph(csr, np.empty((n_links, 2), np.int32), back)
    _index_links(graph, rows.target)
    return graph


@kernel
def _index_links(graph: PathGraph, target_row: Ints) -> None:
    """Fill in `link_arcs`, and turn the row numbers in `indices` into node numbers."""
    indices = graph.csr.indices
    for arc, rank in enumerate(graph.csr.link):
        to_target = int(indices[arc] == target_row[rank])
        graph.link_arcs[rank, to_target] = arc
        indices[arc] -= to_target * graph.back


@inner
def link_gain(graph: PathGraph, rank: int) -> float:
    """Return the gain of the link with this rank."""
    return graph.csr.data[graph.link_arcs[rank, 0]]


@inner
def row_arcs(graph: PathGraph, row: int) -> tuple[int, int]:
    """Return the range of a row's arcs, as signed numbers."""
    return np.int64(graph.csr.indptr[row]), np.int64(graph.csr.indptr[row + 1])  # type: ignore[return-value]


@inner
def extension_arcs(graph: PathGraph, node: int, at_left: bool) -> tuple[int, int]:
    """Return the range of arcs that extend a path whose left or right end is `node`."""
    return row_arcs(graph, node + (graph.back if at_left else 0))
