"""Finds the best path of at most q links between two nodes, and the links that it takes.

Two searches grow towards each other, a level at a time, and the one with fewer arcs to read goes
next. A path is given up once it and the cheapest path on the other frontier together cost as much
as the best path so far. At worst that takes O(q·m) time; as a rule it reads a few rows of arcs.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._kernels.buffers import with_room
from pfjit._kernels.jit import inner, kernel
from pfjit._kernels.pathfinder.graph import Graph, Links, degree
from pfjit._kernels.pathfinder.rule import Rule, combine
from pfjit._kernels.pathfinder.search import (
    FRONTIER,
    UPCOMING,
    Search,
    enqueue,
    new_search,
    next_level,
    restart,
)

# The trail holds two numbers for each path: its last link, and the path that this link extends.
# Path 0 is the empty one. A search keeps the path to each node in its queue's `slot`.
_EMPTY, _NOWHERE = 0, -1

Searches = tuple[Search, Search]


class Roads(NamedTuple):
    """Where a path may go, and how many links it may have."""

    outward: Graph
    inward: Graph
    q: int


class Metric(NamedTuple):
    """A path combines its arcs under `r`. Given a unit, each counts ``(cost / unit) ** power``."""

    r: float
    unit: float = 0.0
    power: float = 1.0


def new_searches(n_nodes: int) -> Searches:
    """Return one worker's memory."""
    return new_search(n_nodes), new_search(n_nodes)


@kernel
def best_route(
    roads: Roads, metric: Metric, source: int, target: int, limit: float, fewest_links: bool,
    searches: Searches,
) -> tuple[float, Ints]:  # fmt: skip
    """Return the cost and the links of the cheapest path below `limit`, or `limit` and none.

    With `fewest_links`, it is instead any path below the limit that has the fewest links.
    """
    graphs, trail, n_paths = (roads.outward, roads.inward), np.empty(256, np.int64), 1
    frontier_from, halves = np.zeros(2, np.int64), np.zeros(2, np.int64)
    radius, n_arcs = np.zeros(2), np.empty(2, np.int64)
    for side, end in enumerate((source, target)):
        restart(searches[side], end)
        searches[side].queue.slot[end], n_arcs[side] = _EMPTY, degree(graphs[side], end)

    for _ in range(roads.q):
        side = int(n_arcs[1] < n_arcs[0])
        near, far = searches[side], searches[1 - side]
        trail = with_room(trail, 2 * n_paths, 2 * min(n_arcs[side], len(near.cost)))
        limit, meeting = _expand(
            graphs[side], metric, near, far.cost, radius[1 - side], limit, fewest_links,
            trail, frontier_from[side], n_paths,
        )  # fmt: skip
        if meeting != _NOWHERE:
            halves[side], halves[1 - side] = near.queue.slot[meeting], far.queue.slot[meeting]
        frontier_from[side], n_paths = n_paths, n_paths + near.tally[UPCOMING]
        next_level(near)
        radius[side], n_arcs[side] = _size_up(graphs[side], near)
        if not n_arcs[side] or (fewest_links and meeting != _NOWHERE):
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
    meeting = _NOWHERE
    for i in range(near.tally[FRONTIER]):
        node, so_far = near.queue.node[i], near.queue.key[i]
        for arc in range(graph.first[node], graph.first[node + 1]):
            head, step = np.int64(graph.head[arc]), graph.cost[arc]
            if near.cost[head] <= so_far:
                continue
            if metric.unit:
                step = (step / metric.unit) ** metric.power
            cost = combine(so_far, step, metric.r)
            if combine(cost, far_radius, metric.r) >= limit:
                break
            if cost >= near.cost[head]:
                continue
            if not near.is_upcoming[head]:
                near.queue.slot[head] = upcoming_from + near.tally[UPCOMING]
            path = np.int64(near.queue.slot[head])
            trail[2 * path], trail[2 * path + 1] = graph.link[arc], frontier_from + i
            enqueue(near, head, cost)  # type: ignore[arg-type]
            whole = combine(cost, far_cost[head], metric.r)
            if whole < limit:
                limit, meeting = whole, head  # type: ignore[assignment]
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
