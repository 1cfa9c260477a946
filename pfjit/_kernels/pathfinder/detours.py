"""Decides for each link whether some detour beats it, by searching from both its ends.

The links of one node share a single search ahead from that node. Each link adds a short search
back from its other end, which stops at the first detour. The searches back may spend only as much
as the search ahead has cost; when that allowance is gone, the search ahead grows and renews it.
So a node never costs more than a constant times one full search, and usually far less.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Ints, UInt32s
from pfjit._kernels.jit import inner, kernel
from pfjit._kernels.pathfinder.graph import Graph, Links, degree
from pfjit._kernels.pathfinder.heap import remove_top, replace_top, sift_up
from pfjit._kernels.pathfinder.rule import Rule, combine
from pfjit._kernels.pathfinder.search import (
    FRONTIER,
    REACHED,
    Search,
    enqueue,
    expand_level,
    new_search,
    next_level,
    record,
    restart,
)

_BEATEN, _UNBEATEN, _UNDECIDED = range(3)

# Work is counted in arcs read. A step of Dijkstra's search takes as long as reading this many.
_ARCS_PER_STEP = 16
_FIRST_STEPS = 4


class Trial(NamedTuple):
    """The links to be tested, and the graph in which to look for detours."""

    outward: Graph
    inward: Graph
    directed: bool
    doubtful: Bools
    beaten: Bools


class Scratch(NamedTuple):
    """One worker's memory."""

    ahead: Search
    back: Search
    next_arc: UInt32s


def new_scratch(n_nodes: int) -> Scratch:
    """Return the memory for testing links among this many nodes."""
    return Scratch(new_search(n_nodes), new_search(n_nodes), np.empty(n_nodes, np.uint32))


@kernel
def beat_through_hub(
    links: Links, rule: Rule, to_hub: Floats, from_hub: Floats, trial: Trial, start: int, stop: int
) -> int:
    """Mark the doubtful links that a path through one node beats. Returns how many are new."""
    count = 0
    for link in range(start, stop):
        source, target = links.source[link], links.target[link]
        detour = combine(to_hub[source], from_hub[target], rule.r)
        if not trial.directed:
            detour = min(detour, combine(to_hub[target], from_hub[source], rule.r))
        is_beaten = trial.doubtful[link] & (detour < links.cost[link] * rule.slack)
        count += is_beaten & (not trial.beaten[link])
        trial.beaten[link] |= is_beaten
    return count


@kernel
def find_detours(
    trial: Trial, rule: Rule, sources: Ints, scratch: Scratch, start: int, stop: int
) -> int:
    """Mark the doubtful links of `sources` that a path of any length beats. Returns the work."""
    graph, ahead, work = trial.outward, scratch.ahead, 0
    for source in sources[start:stop]:
        if not degree(graph, source):
            continue
        first, end = graph.first[source], graph.first[source + 1]
        restart(ahead, source)
        scratch.next_arc[source], ahead.queue.key[0] = first, graph.cost[first]
        furthest, allowance = graph.cost[end - 1] * rule.slack, 0

        for arc in range(first, end):
            if not _is_tested_from(trial, source, arc):
                continue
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
                allowance = _grow_ahead(graph, scratch, steps, furthest, rule.r)
                work += allowance
            trial.beaten[graph.link[arc]] = verdict == _BEATEN
    return work


@kernel
def find_short_detours(
    trial: Trial, rule: Rule, q: int, sources: Ints, scratch: Scratch, start: int, stop: int
) -> int:
    """Do as `find_detours` for paths of at most q links; the search ahead grows level by level."""
    graph, ahead, work = trial.outward, scratch.ahead, 0
    for source in sources[start:stop]:
        restart(ahead, source)
        links_left, radius, allowance = q, 0.0, 0

        # Dearest first: a level that was cut at one link's limit serves all the cheaper links.
        for rank in range(degree(graph, source)):
            arc = graph.first[source + 1] - 1 - rank
            if not _is_tested_from(trial, source, arc):
                continue
            target, limit = graph.head[arc], graph.cost[arc] * rule.slack
            while True:
                verdict, spent = _look_back(
                    trial.inward, scratch, target, limit, radius, links_left, allowance, rule.r
                )
                allowance, work = allowance - spent, work + spent
                if verdict != _UNDECIDED:
                    break
                expand_level(graph, ahead, limit, rule.r)
                links_left -= 1
                radius, allowance = _size_up_frontier(graph, ahead, limit)
                work += allowance
            trial.beaten[graph.link[arc]] = verdict == _BEATEN
    return work


@inner
def _is_tested_from(trial: Trial, source: int, arc: int) -> bool:
    """Leave an undirected link to its busier end, where more links share the search ahead."""
    target, link = trial.outward.head[arc], trial.outward.link[arc]
    here, there = degree(trial.outward, source), degree(trial.outward, target)
    is_ours = trial.directed | (here > there) | ((here == there) & (source < target))
    return is_ours and trial.doubtful[link] and not trial.beaten[link]


@inner
def _look_back(
    inward: Graph, scratch: Scratch, target: int, limit: float, radius: float, max_links: int,
    allowance: int, r: float,
) -> tuple[int, int]:  # fmt: skip
    """Search back from `target` for a node through which a path costs less than `limit`.

    Every path costs at least `radius` by the time it leaves the nodes known to the search ahead.
    Returns the verdict and the number of arcs read.
    """
    known, back, spent = scratch.ahead.cost, scratch.back, 0
    if known[target] < limit:
        return _BEATEN, 0
    if radius >= limit:
        return _UNBEATEN, 0
    restart(back, target)
    for links_left in range(max_links - 1, -1, -1):
        for i in range(back.tally[FRONTIER]):
            node, so_far = back.queue.node[i], back.queue.key[i]
            for arc in range(inward.first[node], inward.first[node + 1]):
                head, cost = inward.head[arc], combine(so_far, inward.cost[arc], r)
                if cost >= limit:
                    break
                spent += 1
                if combine(cost, known[head], r) < limit:
                    return _BEATEN, spent
                if spent > allowance:
                    return _UNDECIDED, spent
                if links_left and combine(cost, radius, r) < limit and cost < back.cost[head]:
                    enqueue(back, head, cost)
        next_level(back)
        if not back.tally[FRONTIER]:
            break
    return _UNBEATEN, spent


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
