"""Decides for each link whether some detour beats it, by searching from both its ends.

The links of one node share a single search ahead from that node. Each link adds a short search
back from its other end, which stops at the first detour. The searches back may spend only as much
as the search ahead has cost; when that allowance is gone, the search ahead grows and renews it.
So a node never costs more than a constant times one full search, and usually far less.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, UInt32s
from pfjit._kernels.jit import inner, kernel
from pfjit._kernels.pathfinder.graph import Graph, Links, degree
from pfjit._kernels.pathfinder.heap import remove_top, replace_top, sift_up
from pfjit._kernels.pathfinder.rule import Rule, combine
from pfjit._kernels.pathfinder.search import (
    FRONTIER,
    REACHED,
    Search,
    expand_level,
    new_search,
    record,
    restart,
)

_BEATEN, _UNBEATEN, _UNDECIDED = range(3)

# Work is counted in arcs read. A step of Dijkstra's search takes as long as reading this many.
_ARCS_PER_STEP = 16
_FIRST_STEPS = 4
_NO_LIMIT = 2**62


class Trial(NamedTuple):
    """The links to be tested, and the graph in which to look for detours."""

    outward: Graph
    inward: Graph
    directed: bool
    doubtful: Bools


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


@kernel
def beat_through_hub(
    links: Links, rule: Rule, to_hub: Floats, from_hub: Floats, trial: Trial, start: int, stop: int
) -> int:
    """End the doubt over the links that a path through one node beats. Returns their number."""
    count = 0
    for link in range(np.uint64(start), np.uint64(stop)):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        detour = combine(to_hub[source], from_hub[target], rule.r)
        if not trial.directed:
            detour = min(detour, combine(to_hub[target], from_hub[source], rule.r))
        is_beaten = trial.doubtful[link] & (detour < links.cost[link] * rule.slack)
        count += is_beaten
        trial.doubtful[link] ^= is_beaten
    return count


@kernel
def find_detours(
    trial: Trial, rule: Rule, stride: int, scratch: Scratch, start: int, stop: int
) -> tuple[UInt32s, int]:
    """Test the doubtful links of every `stride`-th node against paths of any length.

    Returns the beaten links, and the work.
    """
    found, count, work = _room_for_arcs(trial.outward, stride, start, stop), 0, 0
    for source in range(start * stride, stop * stride, stride):
        n_beaten, spent = _test_node(trial, rule, source, scratch, found[count:])
        count, work = count + n_beaten, work + spent
    return found[:count], work


@kernel
def find_short_detours(
    trial: Trial, rule: Rule, q: int, stride: int, scratch: Scratch, start: int, stop: int
) -> tuple[UInt32s, int]:
    """Do as `find_detours` for paths of at most q links."""
    found, count, work = _room_for_arcs(trial.outward, stride, start, stop), 0, 0
    for source in range(start * stride, stop * stride, stride):
        n_beaten, spent = _test_node_within(trial, rule, q, source, scratch, found[count:])
        count, work = count + n_beaten, work + spent
    return found[:count], work


@inner
def _test_node(
    trial: Trial, rule: Rule, source: int, scratch: Scratch, found: UInt32s
) -> tuple[int, int]:
    """List one node's beaten links in `found`. Returns their number, and the work."""
    graph, ahead = trial.outward, scratch.ahead
    arcs = found[: _list_arcs_to_test(trial, source, found)]
    if not len(arcs):
        return 0, 0
    restart(ahead, source)
    first = scratch.next_arc[source] = graph.first[source]
    ahead.queue.key[0] = graph.cost[first]
    furthest, allowance, count, work = graph.cost[arcs[-1]] * rule.slack, 0, 0, 0

    for arc in arcs:
        target, limit = graph.head[arc], graph.cost[arc] * rule.slack
        while True:
            radius = ahead.queue.key[0] if ahead.tally[FRONTIER] else np.inf
            verdict, spent = _look_back(
                trial.inward, scratch, target, limit, radius, len(ahead.cost), allowance, rule.r
            )
            allowance, work = allowance - spent, work + spent
            if verdict != _UNDECIDED:
                break
            steps = max(_FIRST_STEPS, ahead.tally[REACHED])
            spent = _grow_ahead(graph, scratch, steps, furthest, rule.r)
            allowance, work = spent // 2, work + spent
        found[count] = graph.link[arc]
        count += verdict == _BEATEN
    return count, work


@inner
def _test_node_within(
    trial: Trial, rule: Rule, q: int, source: int, scratch: Scratch, found: UInt32s
) -> tuple[int, int]:
    """Do as `_test_node` for paths of at most q links; the search ahead grows level by level."""
    graph, ahead = trial.outward, scratch.ahead
    arcs = found[: _list_arcs_to_test(trial, source, found)]
    if not len(arcs):
        return 0, 0
    # Dearest first: a level that was cut at one link's limit serves all the cheaper links.
    for i in range(len(arcs) // 2):
        arcs[i], arcs[-1 - i] = arcs[-1 - i], arcs[i]
    restart(ahead, source)
    links_left, radius, allowance, share, count, work = q, 0.0, 0, 0, 0, 0

    for i, arc in enumerate(arcs):
        target, limit = graph.head[arc], graph.cost[arc] * rule.slack
        while True:
            verdict, spent = _look_back(
                trial.inward, scratch, target, limit, radius, links_left, allowance, rule.r
            )
            allowance, work = allowance - spent, work + spent
            if verdict != _UNDECIDED:
                break
            links_left -= 1
            if links_left == 1 and not trial.directed:
                # A search back now reads one row, which is no longer than the source's.
                work += _relax_frontier(graph, ahead, limit, rule.r)
                allowance = _NO_LIMIT
            else:
                expand_level(graph, ahead, limit, rule.r)
                radius, next_level_work = _size_up_frontier(graph, ahead, limit)
                # Sharing the allowance out shows early that it will not last.
                share = next_level_work // (len(arcs) - i + 1)
                allowance, work = 2 * share, work + next_level_work
        allowance += share
        found[count] = graph.link[arc]
        count += verdict == _BEATEN
    return count, work


@kernel
def _room_for_arcs(graph: Graph, stride: int, start: int, stop: int) -> UInt32s:
    n_arcs = 0
    for source in range(start * stride, stop * stride, stride):
        n_arcs += degree(graph, source)
    return np.empty(n_arcs, np.uint32)


@inner
def _list_arcs_to_test(trial: Trial, source: int, room: UInt32s) -> int:
    """List the doubtful arcs of a node in `room`, cheapest first, and return their number.

    An undirected link is left to its busier end, where more links share the search ahead.
    """
    graph, count = trial.outward, 0
    for arc in range(graph.first[source], graph.first[source + 1]):
        target = graph.head[arc]
        here, there = degree(graph, source), degree(graph, target)
        is_ours = trial.directed | (here > there) | ((here == there) & (source < target))
        room[np.uint64(count)] = arc
        count += is_ours & trial.doubtful[graph.link[arc]]
    return count


@inner
def _look_back(
    inward: Graph, scratch: Scratch, target: int, limit: float, radius: float, max_links: int,
    allowance: int, r: float,
) -> tuple[int, int]:  # fmt: skip
    """Search back from `target` for a node through which a path costs less than `limit`.

    Every path costs at least `radius` by the time it leaves the nodes known to the search ahead.
    Returns the verdict and the number of arcs read.
    """
    known, back = scratch.ahead.cost, scratch.back
    if known[target] < limit:
        return _BEATEN, 0
    if radius >= limit:
        return _UNBEATEN, 0
    back.node[0], back.key[0], back.cost[target] = target, 0.0, 0.0
    verdict, spent, i, level_end, size = _UNBEATEN, 0, 0, 1, 1
    links_left = max_links - 1
    while i < size and links_left >= 0 and verdict == _UNBEATEN:
        node, so_far = back.node[np.uint64(i)], back.key[np.uint64(i)]
        for arc in range(inward.first[node], inward.first[node + 1]):
            head, cost = inward.head[arc], combine(so_far, inward.cost[arc], r)
            if cost >= limit:
                break
            spent += 1
            if combine(cost, known[head], r) < limit:
                verdict = _BEATEN
                break
            if spent > allowance or size == len(back.node):
                verdict = _UNDECIDED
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
def _grow_ahead(graph: Graph, scratch: Scratch, steps: int, furthest: float, r: float) -> int:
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
def _relax_frontier(graph: Graph, ahead: Search, limit: float, r: float) -> int:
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
def _size_up_frontier(graph: Graph, ahead: Search, limit: float) -> tuple[float, int]:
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
