"""Single-source searches: Dijkstra's, and the depth-limited BFS of Sparse Pathfinder.

Both leave their result in a `Search`, and clear only what the previous search touched, so a search
costs time in proportion to what it reaches.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import Rule, combine
from pfjit.kernels._csr import Graph, degree
from pfjit.kernels._heap import Heap, new_heap, remove_top, sift_up

# The entries of `Search.tally`.
REACHED, FRONTIER, UPCOMING = range(3)


class Search(NamedTuple):
    """One worker's memory for one search at a time."""

    cost: Floats  # Of the best path found to each node.
    reached: UInt32s  # The nodes whose cost is finite.
    queue: Heap  # For the BFS a plain list: the frontier, with its costs at this level.
    upcoming: UInt32s  # The nodes whose cost fell during this level, once each.
    is_upcoming: Bools
    tally: Ints


def new_search(n_nodes: int) -> Search:
    """Return the memory for searches among this many nodes."""
    reached, upcoming = np.empty((2, n_nodes + 1), np.uint32)  # One to spare, to write into.
    flags = np.zeros(n_nodes, np.bool_)
    tally = np.zeros(35, np.int64)[16:19]  # Padded, so that workers share no cache line.
    return Search(np.full(n_nodes, np.inf), reached, new_heap(n_nodes), upcoming, flags, tally)


@inner
def restart(search: Search, source: int) -> None:
    """Forget the last search, and queue `source` alone."""
    for i in range(search.tally[REACHED]):
        node = search.reached[i]
        search.cost[node], search.is_upcoming[node] = np.inf, False
    search.tally[REACHED], search.tally[FRONTIER], search.tally[UPCOMING] = 0, 1, 0
    record(search, source, 0.0)
    search.queue.node[0], search.queue.key[0] = source, 0.0


@inner
def record(search: Search, node: int, cost: float) -> None:
    """Note a better path to a node."""
    if search.cost[node] == np.inf:
        search.reached[search.tally[REACHED]] = node
        search.tally[REACHED] += 1
    search.cost[node] = cost


@inner
def enqueue(search: Search, node: int, cost: float) -> None:
    """Note a better path to a node, and have the next level expand it."""
    record(search, node, cost)
    if not search.is_upcoming[node]:
        search.is_upcoming[node] = True
        search.upcoming[search.tally[UPCOMING]] = node
        search.tally[UPCOMING] += 1


@inner
def next_level(search: Search) -> None:
    """Make the upcoming nodes the frontier.

    Their costs are copied: a cost that falls during a level belongs to a path of one more link.
    """
    for i in range(search.tally[UPCOMING]):
        node = search.upcoming[i]
        search.queue.node[i], search.queue.key[i] = node, search.cost[node]
        search.is_upcoming[node] = False
    search.tally[FRONTIER], search.tally[UPCOMING] = search.tally[UPCOMING], 0


@inner
def expand_level(graph: Graph, search: Search, limit: float, r: float) -> None:
    """Extend the frontier's paths by one link, as far as they cost less than `limit`."""
    for i in range(search.tally[FRONTIER]):
        node, so_far = search.queue.node[i], search.queue.key[i]
        for arc in range(graph.first[node], graph.first[node + 1]):
            cost = combine(so_far, graph.cost[arc], r)
            if cost >= limit:
                break
            if cost < search.cost[graph.head[arc]]:
                enqueue(search, graph.head[arc], cost)
    next_level(search)


@inner
def _dijkstra(graph: Graph, search: Search, limit: float, r: float) -> None:
    heap, size = search.queue, 1
    while size:
        node, so_far = heap.node[0], heap.key[0]
        size = remove_top(heap, size)
        for arc in range(graph.first[node], graph.first[node + 1]):
            head, cost = graph.head[arc], combine(so_far, graph.cost[arc], r)
            if cost >= limit:
                break
            if cost < search.cost[head]:
                is_new = search.cost[head] == np.inf
                record(search, head, cost)
                sift_up(heap, size if is_new else np.int64(heap.slot[head]), head, cost)  # type: ignore[arg-type]
                size += is_new


@kernel
def explore(graph: Graph, source: int, q: int, limit: float, r: float, search: Search) -> None:
    """Find the best paths from `source` that have at most q links and cost less than `limit`."""
    restart(search, source)
    if q >= len(search.cost) - 1:
        _dijkstra(graph, search, limit, r)
        return
    for _ in range(q):
        expand_level(graph, search, limit, r)
        if not search.tally[FRONTIER]:
            break


@kernel
def find_unbeaten_links(
    graph: Graph, rule: Rule, q: int, directed: bool, search: Search, start: int, stop: int
) -> UInt32s:
    """Search from each node as far as its dearest link, and return the links that no path beats."""
    found, count = np.empty(graph.first[stop] - graph.first[start], np.uint32), 0
    for source in range(start, stop):
        if not degree(graph, source):
            continue
        end = graph.first[source + 1]
        explore(graph, source, q, graph.cost[end - 1] * rule.slack, rule.r, search)
        for arc in range(graph.first[source], end):
            head, found[count] = graph.head[arc], graph.link[arc]
            is_unbeaten = search.cost[head] >= graph.cost[arc] * rule.slack
            count += is_unbeaten & (directed | (source < head))
    return found[:count]


@kernel
def fill_best_paths(
    graph: Graph, q: int, r: float, best: Floats, search: Search, start: int, stop: int
) -> None:
    """Fill rows of `best` with the cost of the best path of at most q links to every node."""
    for source in range(start, stop):
        explore(graph, source, q, np.inf, r, search)
        for node in range(len(best)):
            best[source, node] = search.cost[node]
