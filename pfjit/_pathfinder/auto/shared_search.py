"""The steps of two searches that meet: one ahead from a link's source, one back from its target."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, UInt32s
from pfjit._jit.decorators import inner
from pfjit._pathfinder.cost_model import combine
from pfjit.kernels._csr import Graph, degree
from pfjit.kernels._heap import remove_top, replace_top, sift_up
from pfjit.kernels._workspace import (
    FRONTIER,
    REACHED,
    Search,
    new_search,
    record,
)

BEATEN, UNBEATEN, UNDECIDED = range(3)

# Work is counted in arcs read. A step of Dijkstra's search takes as long as reading this many.
_ARCS_PER_STEP = 16


class Trail(NamedTuple):
    """A search back: the paths found, fewest links first, and the best cost at each node."""

    node: UInt32s
    key: Floats
    cost: Floats


class Scratch(NamedTuple):
    """One worker's memory."""

    ahead: Search
    back: Trail
    next_arc: UInt32s


def new_scratch(n_nodes: int) -> Scratch:
    """Return the memory for testing links among this many nodes."""
    room = n_nodes + 1
    back = Trail(np.empty(room, np.uint32), np.empty(room), np.full(n_nodes, np.inf))
    return Scratch(new_search(n_nodes), back, np.empty(n_nodes, np.uint32))


@inner
def look_back(
    inward: Graph, scratch: Scratch, target: int, limit: float, radius: float, max_links: int,
    allowance: int, r: float,
) -> tuple[int, int]:  # fmt: skip
    """Search back from `target` for a node through which a path costs less than `limit`.

    Every path costs at least `radius` by the time it leaves the nodes known to the search ahead.
    Returns the verdict and the number of arcs read.
    """
    known, back = scratch.ahead.cost, scratch.back
    if known[target] < limit:
        return BEATEN, 0
    if radius >= limit:
        return UNBEATEN, 0
    back.node[0], back.key[0], back.cost[target] = target, 0.0, 0.0
    verdict, spent, i, level_end, size = UNBEATEN, 0, 0, 1, 1
    links_left = max_links - 1
    while i < size and links_left >= 0 and verdict == UNBEATEN:
        node, so_far = back.node[np.uint64(i)], back.key[np.uint64(i)]
        for arc in range(inward.first[node], inward.first[node + 1]):
            head, cost = inward.head[arc], combine(so_far, inward.cost[arc], r)
            if cost >= limit:
                break
            spent += 1
            if combine(cost, known[head], r) < limit:
                verdict = BEATEN
                break
            if spent > allowance or size == len(back.node):
                verdict = UNDECIDED
                break
            # Every candidate is written, and the good ones stepped over: no branch to mispredict.
            before = back.cost[head]
            goes_on = (links_left > 0) & (combine(cost, radius, r) < limit) & (cost < before)
            back.node[np.uint64(size)], back.key[np.uint64(size)] = head, cost
            back.cost[head] = cost if goes_on else before
            size += goes_on
        i += 1
        if i == level_end:
            links_left, level_end = links_left - 1, size
    for node in back.node[:size]:
        back.cost[node] = np.inf
    return verdict, spent


@inner
def grow_ahead(graph: Graph, scratch: Scratch, steps: int, furthest: float, r: float) -> int:
    """Settle `steps` more nodes, and return the work.

    This is Dijkstra's search, one arc at a time: the heap holds settled nodes, each under the cost
    of the path through its next unread arc. A hub's many dear arcs are then never read.
    """
    ahead, heap, next_arc = scratch.ahead, scratch.ahead.queue, scratch.next_arc
    size, goal, work = ahead.tally[FRONTIER], ahead.tally[REACHED] + steps, 0
    while size and ahead.tally[REACHED] < goal:
        node, cost = heap.node[0], heap.key[0]
        arc, end = np.int64(next_arc[node]), graph.first[node + 1]
        head = graph.head[arc]

        arc += 1
        while arc < end and ahead.cost[graph.head[arc]] < np.inf:
            arc += 1
        work += _ARCS_PER_STEP + arc - next_arc[node]
        next_arc[node] = arc
        onward = combine(ahead.cost[node], graph.cost[arc], r) if arc < end else np.inf
        if onward < furthest:
            replace_top(heap, size, node, onward)
        else:
            size = remove_top(heap, size)

        if ahead.cost[head] == np.inf:
            record(ahead, head, cost)
            arc = next_arc[head] = graph.first[head]
            onward = combine(cost, graph.cost[arc], r) if degree(graph, head) else np.inf
            if onward < furthest:
                sift_up(heap, size, head, onward)
                size += 1
    ahead.tally[FRONTIER] = size
    return work


@inner
def relax_frontier(graph: Graph, ahead: Search, limit: float, r: float) -> int:
    """Do as `expand_level` for the last time, so with no new frontier. Returns the work."""
    n_reached, work = ahead.tally[REACHED], 0
    for i in range(ahead.tally[FRONTIER]):
        node, so_far = ahead.queue.node[i], ahead.queue.key[i]
        for arc in range(graph.first[node], graph.first[node + 1]):
            head, cost = graph.head[arc], combine(so_far, graph.cost[arc], r)
            if cost >= limit:
                break
            before = ahead.cost[head]
            ahead.cost[head], ahead.reached[np.uint64(n_reached)] = min(before, cost), head
            n_reached, work = n_reached + (before == np.inf), work + 1
    ahead.tally[REACHED] = n_reached
    return work


@inner
def size_up_frontier(graph: Graph, ahead: Search, limit: float) -> tuple[float, int]:
    """Return the least cost on the frontier, and at most how many arcs the next level reads."""
    radius, n_arcs = np.inf, 0
    for i in range(ahead.tally[FRONTIER]):
        node = ahead.queue.node[i]
        radius = min(radius, ahead.queue.key[i])
        n_arcs += 1 + _count_below(graph.cost[graph.first[node] : graph.first[node + 1]], limit)
    return radius, n_arcs


@inner
def _count_below(ascending: Floats, limit: float) -> int:
    """Return the number of values below `limit`, to within a factor of two."""
    count = 1
    while count < len(ascending) and ascending[count] < limit:
        count *= 2
    return count
