"""Finds the best path of at most q links between two nodes, and the links that it takes.

Two searches grow towards each other, a level at a time, and the one with fewer arcs to read goes
next. A path is given up once it and the shortest path on the other frontier together cost as much
as the best path so far. At worst that takes O(q·m) time; as a rule it reads a few rows of arcs.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._bfs import enqueue, start_next_level
from pfjit.kernels._bidirectional import (
    NO_NODE,
    ArcLength,
    BidirectionalGraph,
    BidirectionalWorkspace,
    extended,
)
from pfjit.kernels._csr import CSR, degree
from pfjit.kernels._growable import with_room
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import IN_NEXT_LEVEL, Workspace, restart

# `steps` holds two numbers for each path: its last link, and the path that this link extends.
# Path 0 is the empty one. A search keeps the path to each node in its queue's `position`.
_EMPTY = 0


@kernel
def bidirectional_bfs(
    graphs: BidirectionalGraph, length: ArcLength, source: int, target: int, limit: float,
    fewest_links: bool, work: BidirectionalWorkspace,
) -> tuple[float, Ints]:  # fmt: skip
    """Do as `shortest_path`."""
    by_side, steps, n_paths = (graphs.forward, graphs.backward), np.empty(256, np.int64), 1
    frontier_from, halves = np.zeros(2, np.int64), np.zeros(2, np.int64)
    radius, n_arcs = np.zeros(2), np.empty(2, np.int64)
    for side, end in enumerate((source, target)):
        restart(work.sides[side], end)
        work.sides[side].queue.position[end], n_arcs[side] = _EMPTY, degree(by_side[side], end)

    for _ in range(graphs.q):
        side = int(n_arcs[1] < n_arcs[0])
        near, far = work.sides[side], work.sides[1 - side]
        steps = with_room(steps, 2 * n_paths, 2 * min(n_arcs[side], len(near.distance)))
        limit, meeting = _expand(
            by_side[side], length, near, far.distance, radius[1 - side], limit, fewest_links,
            steps, frontier_from[side], n_paths, work.arcs_read,
        )  # fmt: skip
        if meeting != NO_NODE:
            halves[side] = near.queue.position[meeting]
            halves[1 - side] = far.queue.position[meeting]
        frontier_from[side], n_paths = n_paths, n_paths + near.counts[IN_NEXT_LEVEL]
        start_next_level(near)
        radius[side], n_arcs[side] = _measure_frontier(by_side[side], near)
        if not n_arcs[side] or (fewest_links and meeting != NO_NODE):
            break

    n_forward = _count_links(steps, halves[0])
    links = np.empty(n_forward + _count_links(steps, halves[1]), np.int64)
    for side, (place, step) in enumerate(((n_forward - 1, -1), (n_forward, 1))):
        path, i = halves[side], place
        while path != _EMPTY:
            links[i], path, i = steps[2 * path], steps[2 * path + 1], i + step
    return limit, links


@inner
def _expand(
    graph: CSR, length: ArcLength, near: Workspace, far_cost: Floats, far_radius: float,
    limit: float, stop_early: bool, steps: Ints, frontier_from: int, upcoming_from: int,
    arcs_read: Ints,
) -> tuple[float, int]:  # fmt: skip
    """Extend a frontier by one link. Returns the new limit, and the node where the two meet."""
    meeting = NO_NODE
    for i in range(near.queue.size[0]):
        node, so_far = near.queue.node[i], near.queue.key[i]
        for arc in range(graph.indptr[node], graph.indptr[node + 1]):
            head: int = np.int64(graph.indices[arc])  # type: ignore[assignment]
            arcs_read[0] += 1
            if near.distance[head] <= so_far:
                continue
            cost = extended(so_far, graph.data[arc], length)
            if add_lengths(cost, far_radius, length.r) >= limit:
                break
            if cost >= near.distance[head]:
                continue
            if not near.is_in_next_level[head]:
                near.queue.position[head] = upcoming_from + near.counts[IN_NEXT_LEVEL]
            path = np.int64(near.queue.position[head])
            steps[2 * path], steps[2 * path + 1] = graph.link[arc], frontier_from + i
            enqueue(near, head, cost)
            whole = add_lengths(cost, far_cost[head], length.r)
            if whole < limit:
                limit, meeting = whole, head
                if stop_early:
                    return limit, meeting
    return limit, meeting


@inner
def _measure_frontier(graph: CSR, search: Workspace) -> tuple[float, int]:
    """Return the least cost on the frontier, and the number of arcs out of it."""
    radius, n_arcs = np.inf, 0
    for i in range(search.queue.size[0]):
        radius = min(radius, search.queue.key[i])
        n_arcs += degree(graph, search.queue.node[i])
    return radius, n_arcs


@inner
def _count_links(steps: Ints, path: int) -> int:
    count = 0
    while path != _EMPTY:
        path, count = steps[2 * path + 1], count + 1
    return count
