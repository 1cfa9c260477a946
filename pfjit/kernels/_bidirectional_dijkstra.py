"""Finds the best path between two nodes, and the links that it takes.

This is Dijkstra's search from both ends, in O(m log n) time at worst; the side that has read fewer
arcs goes next. Where its path has more than q links, or is likely to, `levels` takes over.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import Rule, combine
from pfjit.kernels._bidirectional import NOWHERE, Metric, Roads, Searches, extended
from pfjit.kernels._bidirectional_bfs import search_by_levels
from pfjit.kernels._csr import Graph, Links, degree
from pfjit.kernels._heap import remove_top, sift_up
from pfjit.kernels._workspace import FRONTIER, record, restart

# Up to this q, the limit on links confines a search better than the order of costs does.
_SMALL_Q = 6


@kernel
def best_route(
    roads: Roads, metric: Metric, source: int, target: int, limit: float, fewest_links: bool,
    searches: Searches,
) -> tuple[float, Ints]:  # fmt: skip
    """Return the cost and the links of the cheapest path below `limit`, or `limit` and none.

    With `fewest_links`, it is instead any path below the limit that has the fewest links.
    """
    if roads.q > _SMALL_Q and not fewest_links:
        cost, meeting = _meet(roads, metric, source, target, limit, searches)
        route = _trace(searches, source, target, meeting)
        if len(route) <= roads.q:
            return cost, route
    return search_by_levels(roads, metric, source, target, limit, fewest_links, searches)


@inner
def _meet(
    roads: Roads, metric: Metric, source: int, target: int, limit: float, searches: Searches
) -> tuple[float, int]:
    """Return the cost of the best path below `limit`, and a node on it that both sides know."""
    ahead, back = searches.sides
    restart(ahead, source)
    restart(back, target)
    meeting, lead = NOWHERE, 0
    while ahead.tally[FRONTIER] and back.tally[FRONTIER]:
        if combine(ahead.queue.key[0], back.queue.key[0], metric.r) >= limit:
            break
        n_ahead = degree(roads.outward, ahead.queue.node[0])
        n_back = degree(roads.inward, back.queue.node[0])
        if lead + n_ahead <= n_back:
            limit, meeting = _settle(roads.outward, metric, searches, 0, limit, meeting)
            lead += n_ahead
        else:
            limit, meeting = _settle(roads.inward, metric, searches, 1, limit, meeting)
            lead -= n_back
    return limit, meeting


@inner
def _settle(
    graph: Graph, metric: Metric, searches: Searches, side: int, limit: float, meeting: int
) -> tuple[float, int]:
    """Extend the cheapest path of one side. Returns `limit` and `meeting`, improved if it can."""
    near, far = searches.sides[side], searches.sides[1 - side]
    heap, far_radius = near.queue, far.queue.key[0]
    node, so_far = heap.node[0], heap.key[0]
    size = remove_top(heap, near.tally[FRONTIER])
    for arc in range(graph.first[node], graph.first[node + 1]):
        head: int = np.int64(graph.head[arc])  # type: ignore[assignment]
        if near.cost[head] <= so_far:
            continue
        cost = extended(so_far, graph.cost[arc], metric)
        if combine(cost, far_radius, metric.r) >= limit:
            break
        if cost < near.cost[head]:
            is_new = near.cost[head] == np.inf
            record(near, head, cost)
            sift_up(heap, size if is_new else np.int64(heap.slot[head]), head, cost)  # type: ignore[arg-type]
            size += is_new
            searches.node_before[side, head] = node
            searches.link_before[side, head] = graph.link[arc]
            whole = combine(cost, far.cost[head], metric.r)
            if whole < limit:
                limit, meeting = whole, head
    near.tally[FRONTIER] = size
    return limit, meeting


@kernel
def _trace(searches: Searches, source: int, target: int, meeting: int) -> Ints:
    """Return the links from the source to the meeting, and from there to the target."""
    counts = np.zeros(2, np.int64)
    for side, end in enumerate((source, target)):
        node = meeting
        while node not in (end, NOWHERE):
            node = searches.node_before[side, node]
            counts[side] += 1
    route = np.empty(counts[0] + counts[1], np.int64)
    for side in range(2):
        node = meeting
        for i in range(counts[side]):
            route[counts[0] + i if side else counts[0] - 1 - i] = searches.link_before[side, node]
            node = searches.node_before[side, node]
    return route


@kernel
def measure_detours(
    roads: Roads, links: Links, rule: Rule, chosen: Ints, fewest_links: bool, found: Floats,
    searches: Searches, start: int, stop: int,
) -> None:  # fmt: skip
    """For the chosen links, note the cost of the best path that beats each, or its fewest links."""
    for link in chosen[start:stop]:
        source, target, limit = (
            links.source[link],
            links.target[link],
            links.cost[link] * rule.slack,
        )
        metric = Metric(rule.r, 0.0, 1.0)
        cost, route = best_route(roads, metric, source, target, limit, fewest_links, searches)
        if len(route):
            found[link] = len(route) if fewest_links else cost
