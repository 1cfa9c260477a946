"""Finds the best path of at most q links between two nodes, and the links that it takes.

Two searches grow towards each other, a level at a time, and the one with fewer arcs to read goes
next. A path is given up once it and the cheapest path on the other frontier together cost as much
as the best path so far. At worst that takes O(q·m) time; as a rule it reads a few rows of arcs.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import combine
from pfjit.kernels._bidirectional import NOWHERE, Metric, Roads, Searches, extended
from pfjit.kernels._csr import Graph, degree
from pfjit.kernels._growable import with_room
from pfjit.kernels._workspace import (
    FRONTIER,
    UPCOMING,
    Search,
    enqueue,
    next_level,
    restart,
)

# The trail holds two numbers for each path: its last link, and the path that this link extends.
# Path 0 is the empty one. A search keeps the path to each node in its queue's `slot`.
_EMPTY = 0


@kernel
def search_by_levels(
    roads: Roads, metric: Metric, source: int, target: int, limit: float, fewest_links: bool,
    searches: Searches,
) -> tuple[float, Ints]:  # fmt: skip
    """Do as `routes.best_route`."""
    graphs, trail, n_paths = (roads.outward, roads.inward), np.empty(256, np.int64), 1
    frontier_from, halves = np.zeros(2, np.int64), np.zeros(2, np.int64)
    radius, n_arcs = np.zeros(2), np.empty(2, np.int64)
    for side, end in enumerate((source, target)):
        restart(searches.sides[side], end)
        searches.sides[side].queue.slot[end], n_arcs[side] = _EMPTY, degree(graphs[side], end)

    for _ in range(roads.q):
        side = int(n_arcs[1] < n_arcs[0])
        near, far = searches.sides[side], searches.sides[1 - side]
        trail = with_room(trail, 2 * n_paths, 2 * min(n_arcs[side], len(near.cost)))
        limit, meeting = _expand(
            graphs[side], metric, near, far.cost, radius[1 - side], limit, fewest_links,
            trail, frontier_from[side], n_paths,
        )  # fmt: skip
        if meeting != NOWHERE:
            halves[side], halves[1 - side] = near.queue.slot[meeting], far.queue.slot[meeting]
        frontier_from[side], n_paths = n_paths, n_paths + near.tally[UPCOMING]
        next_level(near)
        radius[side], n_arcs[side] = _size_up(graphs[side], near)
        if not n_arcs[side] or (fewest_links and meeting != NOWHERE):
            break

    n_ahead = _count_links(trail, halves[0])
    route = np.empty(n_ahead + _count_links(trail, halves[1]), np.int64)
    for side, (place, step) in enumerate(((n_ahead - 1, -1), (n_ahead, 1))):
        path, i = halves[side], place
        while path != _EMPTY:
            route[i], path, i = trail[2 * path], trail[2 * path + 1], i + step
    return limit, route


@inner
def _expand(
    graph: Graph, metric: Metric, near: Search, far_cost: Floats, far_radius: float, limit: float,
    stop_early: bool, trail: Ints, frontier_from: int, upcoming_from: int,
) -> tuple[float, int]:  # fmt: skip
    """Extend a frontier by one link. Returns the new limit, and the node where the two meet."""
    meeting = NOWHERE
    for i in range(near.tally[FRONTIER]):
        node, so_far = near.queue.node[i], near.queue.key[i]
        for arc in range(graph.first[node], graph.first[node + 1]):
            head: int = np.int64(graph.head[arc])  # type: ignore[assignment]
            if near.cost[head] <= so_far:
                continue
            cost = extended(so_far, graph.cost[arc], metric)
            if combine(cost, far_radius, metric.r) >= limit:
                break
            if cost >= near.cost[head]:
                continue
            if not near.is_upcoming[head]:
                near.queue.slot[head] = upcoming_from + near.tally[UPCOMING]
            path = np.int64(near.queue.slot[head])
            trail[2 * path], trail[2 * path + 1] = graph.link[arc], frontier_from + i
            enqueue(near, head, cost)
            whole = combine(cost, far_cost[head], metric.r)
            if whole < limit:
                limit, meeting = whole, head
                if stop_early:
                    return limit, meeting
    return limit, meeting


@inner
def _size_up(graph: Graph, search: Search) -> tuple[float, int]:
    """Return the least cost on the frontier, and the number of arcs out of it."""
    radius, n_arcs = np.inf, 0
    for i in range(search.tally[FRONTIER]):
        radius = min(radius, search.queue.key[i])
        n_arcs += degree(graph, search.queue.node[i])
    return radius, n_arcs


@inner
def _count_links(trail: Ints, path: int) -> int:
    count = 0
    while path != _EMPTY:
        path, count = trail[2 * path + 1], count + 1
    return count
