"""Finds the best path between two nodes, and the links that it takes.

This is Dijkstra's search from both ends, in O(m log n) time at worst. The side that has read fewer
arcs goes next. Where its path has more than q links, or is likely to, the bidirectional BFS takes
over. The BFS alone makes `distortion` 1.4 to 2.7 times as slow, on real and synthetic networks.

Pohl (1971), "Bi-directional search".
"""

import numpy as np

from pfjit._arrays import Ints
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._bidirectional import (
    NO_NODE,
    ArcLength,
    BidirectionalGraph,
    BidirectionalWorkspace,
    extended,
)
from pfjit.kernels._bidirectional_bfs import bidirectional_bfs
from pfjit.kernels._csr import CSR, degree
from pfjit.kernels._dijkstra import improve
from pfjit.kernels._heap import remove_top
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import restart

# Up to this q, the limit on links confines a search better than the order of costs does.
_SMALL_Q = 6


@kernel
def shortest_path(
    graphs: BidirectionalGraph, length: ArcLength, source: int, target: int, limit: float,
    fewest_links: bool, work: BidirectionalWorkspace,
) -> tuple[float, Ints]:  # fmt: skip
    """Return the cost and the links of the shortest path below `limit`, or `limit` and none.

    With `fewest_links`, it is instead any path below the limit that has the fewest links.
    """
    if graphs.q > _SMALL_Q and not fewest_links:
        cost, meeting = _bidirectional_dijkstra(graphs, length, source, target, limit, work)
        links = _trace(work, source, target, meeting)
        if len(links) <= graphs.q:
            return cost, links
    return bidirectional_bfs(graphs, length, source, target, limit, fewest_links, work)


@inner
def _bidirectional_dijkstra(
    graphs: BidirectionalGraph,
    length: ArcLength,
    source: int,
    target: int,
    limit: float,
    work: BidirectionalWorkspace,
) -> tuple[float, int]:
    """Return the cost of the best path below `limit`, and a node on it that both sides know."""
    forward, backward = work.sides
    restart(forward, source)
    restart(backward, target)
    meeting, lead = NO_NODE, 0
    while forward.queue.size[0] and backward.queue.size[0]:
        if add_lengths(forward.queue.key[0], backward.queue.key[0], length.r) >= limit:
            break
        n_forward = degree(graphs.forward, forward.queue.node[0])
        n_backward = degree(graphs.backward, backward.queue.node[0])
        if lead + n_forward <= n_backward:
            limit, meeting = _settle(graphs.forward, length, work, 0, limit, meeting)
            lead += n_forward
        else:
            limit, meeting = _settle(graphs.backward, length, work, 1, limit, meeting)
            lead -= n_backward
    return limit, meeting


@inner
def _settle(
    graph: CSR,
    length: ArcLength,
    work: BidirectionalWorkspace,
    side: int,
    limit: float,
    meeting: int,
) -> tuple[float, int]:
    """Extend the shortest path of one side. Returns `limit` and `meeting`, improved if it can."""
    near, far = work.sides[side], work.sides[1 - side]
    heap, far_radius = near.queue, far.queue.key[0]
    node, so_far = heap.node[0], heap.key[0]
    size = remove_top(heap, near.queue.size[0])
    for arc in range(graph.indptr[node], graph.indptr[node + 1]):
        head: int = np.int64(graph.indices[arc])  # type: ignore[assignment]
        work.arcs_read[0] += 1
        if near.distance[head] <= so_far:
            continue
        cost = extended(so_far, graph.data[arc], length)
        if add_lengths(cost, far_radius, length.r) >= limit:
            break
        if cost < near.distance[head]:
            size = improve(near, size, head, cost)
            work.node_before[side, head] = node
            work.link_before[side, head] = graph.link[arc]
            whole = add_lengths(cost, far.distance[head], length.r)
            if whole < limit:
                limit, meeting = whole, head
    near.queue.size[0] = size
    return limit, meeting


@kernel
def _trace(work: BidirectionalWorkspace, source: int, target: int, meeting: int) -> Ints:
    """Return the links from the source to the meeting, and from there to the target."""
    counts = np.zeros(2, np.int64)
    for side, end in enumerate((source, target)):
        node = meeting
        while node not in (end, NO_NODE):
            node = work.node_before[side, node]
            counts[side] += 1
    links = np.empty(counts[0] + counts[1], np.int64)
    for side in range(2):
        node = meeting
        for i in range(counts[side]):
            links[counts[0] + i if side else counts[0] - 1 - i] = work.link_before[side, node]
            node = work.node_before[side, node]
    return links
