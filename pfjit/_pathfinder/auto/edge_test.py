"""Decides for each link whether some detour beats it, by searching from both its ends.

The links of one node share a single search ahead from that node. Each link adds a short search
back from its other end, which stops at the first detour. The searches back share an allowance of
about what the search ahead costs. Once they overspend, the search ahead grows and renews it.
So a node never costs more than a constant times one full search, and usually far less.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.auto.shared_search import (
    BEATEN,
    UNDECIDED,
    Scratch,
    grow_ahead,
    look_back,
    relax_frontier,
    size_up_frontier,
)
from pfjit._pathfinder.cost_model import Rule, combine
from pfjit.kernels._csr import Graph, Links, degree
from pfjit.kernels._workspace import (
    FRONTIER,
    REACHED,
    expand_level,
    restart,
)

_FIRST_STEPS = 4
_NO_LIMIT = 2**62


class Trial(NamedTuple):
    """The links to be tested, and the graph in which to look for detours."""

    outward: Graph
    inward: Graph
    directed: bool
    doubtful: Bools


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
    allowance, share, count, work = 0, 0, 0, 0

    for i, arc in enumerate(arcs):
        target, limit = graph.head[arc], graph.cost[arc] * rule.slack
        while True:
            radius = ahead.queue.key[0] if ahead.tally[FRONTIER] else np.inf
            verdict, spent = look_back(
                trial.inward, scratch, target, limit, radius, len(ahead.cost), allowance, rule.r
            )
            allowance, work = allowance - spent, work + spent
            if verdict != UNDECIDED:
                break
            steps = max(_FIRST_STEPS, ahead.tally[REACHED])
            spent = grow_ahead(graph, scratch, steps, limit, rule.r)
            share = 2 * spent // (len(arcs) - i + 1)
            allowance, work = 2 * share, work + spent
        allowance += share
        found[count] = graph.link[arc]
        count += verdict == BEATEN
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
    restart(ahead, source)
    links_left, radius, allowance, share, count, work = q, 0.0, 0, 0, 0, 0

    for i, arc in enumerate(arcs):
        target, limit = graph.head[arc], graph.cost[arc] * rule.slack
        while True:
            verdict, spent = look_back(
                trial.inward, scratch, target, limit, radius, links_left, allowance, rule.r
            )
            allowance, work = allowance - spent, work + spent
            if verdict != UNDECIDED:
                break
            links_left -= 1
            if links_left == 1 and not trial.directed:
                # A search back now reads one row, which is no longer than the source's.
                work += relax_frontier(graph, ahead, limit, rule.r)
                allowance = _NO_LIMIT
            else:
                expand_level(graph, ahead, limit, rule.r)
                radius, next_level_work = size_up_frontier(graph, ahead, limit)
                share = next_level_work // (len(arcs) - i + 1)
                allowance, work = 2 * share, work + next_level_work
        allowance += share
        found[count] = graph.link[arc]
        count += verdict == BEATEN
    return count, work


@kernel
def _room_for_arcs(graph: Graph, stride: int, start: int, stop: int) -> UInt32s:
    n_arcs = 0
    for source in range(start * stride, stop * stride, stride):
        n_arcs += degree(graph, source)
    return np.empty(n_arcs, np.uint32)


@inner
def _list_arcs_to_test(trial: Trial, source: int, room: UInt32s) -> int:
    """List the doubtful arcs of a node in `room`, dearest first, and return their number.

    In that order, a search ahead that was cut at one link's limit serves all the later links.
    An undirected link is left to its busier end, where more links share the search ahead.
    """
    graph, count = trial.outward, 0
    for rank in range(degree(graph, source)):
        arc = graph.first[source + 1] - 1 - rank
        target = graph.head[arc]
        here, there = degree(graph, source), degree(graph, target)
        is_ours = trial.directed | (here > there) | ((here == there) & (source < target))
        room[np.uint64(count)] = arc
        count += is_ours & trial.doubtful[graph.link[arc]]
    return count
