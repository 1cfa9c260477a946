"""The steps of the edge test: a forward search from a node, and backward searches that meet it."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, UInt32s
from pfjit._jit.decorators import inner
from pfjit.kernels._csr import CSR, degree
from pfjit.kernels._heap import remove_top, replace_top, sift_up
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import REACHED, Workspace, allocate_workspace, record

PRUNED, KEPT, UNDECIDED = range(3)

# Work is counted in arcs read. A step of Dijkstra's search takes as long as reading this many.
_ARCS_PER_STEP = 16


class BackwardQueue(NamedTuple):
    """A backward search: the paths found, fewest links first, and the best cost at each node."""

    node: UInt32s
    key: Floats
    distance: Floats


class EdgeTestWorkspace(NamedTuple):
    """One worker's memory."""

    forward: Workspace
    backward: BackwardQueue
    next_arc: UInt32s


def make_edge_test_workspace(n_nodes: int) -> EdgeTestWorkspace:
    """Return the memory for testing links among this many nodes."""
    room = n_nodes + 1
    queue = BackwardQueue(np.empty(room, np.uint32), np.empty(room), np.full(n_nodes, np.inf))
    return EdgeTestWorkspace(allocate_workspace(n_nodes), queue, np.empty(n_nodes, np.uint32))


@inner
def search_backward(
    graph: CSR, scratch: EdgeTestWorkspace, target: int, limit: float, radius: float,
    max_links: int, budget: int, r: float,
) -> tuple[int, int]:  # fmt: skip
    """Search backward from `target` for a node through which a path costs less than `limit`.

    Every path costs at least `radius` by the time it leaves the nodes known to the forward search.
    Returns the verdict and the number of arcs read.
    """
    known, queue = scratch.forward.distance, scratch.backward
    if known[target] < limit:
        return PRUNED, 0
    if radius >= limit:
        return KEPT, 0
    queue.node[0], queue.key[0], queue.distance[target] = target, 0.0, 0.0
    verdict, spent, i, level_end, size = KEPT, 0, 0, 1, 1
    links_left = max_links - 1
    while i < size and links_left >= 0 and verdict == KEPT:
        node, so_far = queue.node[np.uint64(i)], queue.key[np.uint64(i)]
        for arc in range(graph.indptr[node], graph.indptr[node + 1]):
            head, cost = graph.indices[arc], add_lengths(so_far, graph.data[arc], r)
            if cost >= limit:
                break
            spent += 1
            if add_lengths(cost, known[head], r) < limit:
                verdict = PRUNED
                break
            if spent > budget or size == len(queue.node):
                verdict = UNDECIDED
                break
            # Every candidate is written, and the good ones stepped over: no branch to mispredict.
            before = queue.distance[head]
            goes_on = (links_left > 0) & (add_lengths(cost, radius, r) < limit) & (cost < before)
            queue.node[np.uint64(size)], queue.key[np.uint64(size)] = head, cost
            queue.distance[head] = cost if goes_on else before
            size += goes_on
        i += 1
        if i == level_end:
            links_left, level_end = links_left - 1, size
    for node in queue.node[:size]:
        queue.distance[node] = np.inf
    return verdict, spent


@inner
def grow_forward(
    graph: CSR, scratch: EdgeTestWorkspace, steps: int, furthest: float, r: float
) -> int:
    """Settle `steps` more nodes, and return the work.

    This is Dijkstra's search, one arc at a time: the heap holds settled nodes, each under the cost
    of the path through its next unread arc. A hub's many long arcs are then never read.
    """
    forward, heap, next_arc = scratch.forward, scratch.forward.queue, scratch.next_arc
    size, goal, work = forward.queue.size[0], forward.counts[REACHED] + steps, 0
    while size and forward.counts[REACHED] < goal:
        node, cost = heap.node[0], heap.key[0]
        arc, end = np.int64(next_arc[node]), graph.indptr[node + 1]
        head = graph.indices[arc]

        arc += 1
        while arc < end and forward.distance[graph.indices[arc]] < np.inf:
            arc += 1
        work += _ARCS_PER_STEP + arc - next_arc[node]
        next_arc[node] = arc
        onward = add_lengths(forward.distance[node], graph.data[arc], r) if arc < end else np.inf
        if onward < furthest:
            replace_top(heap, size, node, onward)
        else:
            size = remove_top(heap, size)

        if forward.distance[head] == np.inf:
            record(forward, head, cost)
            arc = next_arc[head] = graph.indptr[head]
            onward = add_lengths(cost, graph.data[arc], r) if degree(graph, head) else np.inf
            if onward < furthest:
                sift_up(heap, size, head, onward)
                size += 1
    forward.queue.size[0] = size
    return work


@inner
def relax_frontier(graph: CSR, forward: Workspace, limit: float, r: float) -> int:
    """Do as `expand_level` for the last time, so with no new frontier. Returns the work."""
    n_reached, work = forward.counts[REACHED], 0
    for i in range(forward.queue.size[0]):
        node, so_far = forward.queue.node[i], forward.queue.key[i]
        for arc in range(graph.indptr[node], graph.indptr[node + 1]):
            head, cost = graph.indices[arc], add_lengths(so_far, graph.data[arc], r)
            if cost >= limit:
                break
            before = forward.distance[head]
            forward.distance[head], forward.reached[np.uint64(n_reached)] = min(before, cost), head
            n_reached, work = n_reached + (before == np.inf), work + 1
    forward.counts[REACHED] = n_reached
    return work


@inner
def measure_frontier(graph: CSR, forward: Workspace, limit: float) -> tuple[float, int]:
    """Return the least cost on the frontier, and at most how many arcs the next level reads."""
    radius, n_arcs = np.inf, 0
    for i in range(forward.queue.size[0]):
        node = forward.queue.node[i]
        radius = min(radius, forward.queue.key[i])
        n_arcs += 1 + _count_below(graph.data[graph.indptr[node] : graph.indptr[node + 1]], limit)
    return radius, n_arcs


@inner
def _count_below(ascending: Floats, limit: float) -> int:
    """Return the number of values below `limit`, to within a factor of two."""
    count = 1
    while count < len(ascending) and ascending[count] < limit:
        count *= 2
    return count
