"""Decides the links of 64 sources at once, by one search with a vector lane for each.

This pays where few nodes have arcs that a shorter path can use, and many links are nearly tied with
long detours, as among word associations. An arc that costs as much as the greatest limit is on no
shorter path, so the search leaves it out.

Costs are rounded down to 15 bits. A table has a row for each node, with a lower bound on the paths
of two or more links from each source. A node's key is the least entry that it has not passed on,
and sweeps over the nodes take the keys in ascending bands, which comes close to Dijkstra's order.
A link stays if its bound is above its limit, and goes if it is below by more than rounding can
explain. In between, the bounds steer a small exact search back from the link's target.

A batch gives up after O(n + m) vector steps, and an exact search after O(1). Links without a
verdict are left to `edge_test`. Each worker takes 140 bytes for each node.

After Yanagisawa (2010), "A multi-source label-correcting algorithm for the all-pairs shortest paths
problem", and Meyer and Sanders (2003), "Δ-stepping: a parallelizable shortest path algorithm".
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Bools, Floats, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.auto.edge_test import EdgeTest, list_arcs_to_test
from pfjit._pathfinder.auto.quantized_rows import FAR, LEAST_FAR_COST, WIDTH, make_table, pass_on
from pfjit._pathfinder.auto.shared_search import KEPT, PRUNED, UNDECIDED
from pfjit._pathfinder.problem import ListProblem
from pfjit.kernels._csr import CSR, degree

_UNREACHED = 2**16 - 1  # The key of a row that is as it began. One with nothing new has FAR.
_BAND = FAR // 8 + 1
_BLOCK = 512  # The nodes to visit are picked out of this many at a time, without a branch.
_MOST_PATHS, _MOST_ARCS = 64, 2048  # The exact search gives up after finding or reading so many.

# Work is counted in the arcs that `edge_test` reads in the same time.
_WORK_PER_ARC, _WORK_PER_VISIT = 1, 4
# For each node and short arc, a batch takes from 1 to 6 as a rule. It is tried only where it could
# take the first of these and still win, and it gives up at the second.
_TRIAL_WORK, _MOST_WORK = 3, 32


class _ShortArcs(NamedTuple):
    """The arcs that a shorter path can use, as a CSR whose rows are those of the table."""

    indptr: UInt32s
    indices: UInt32s
    step: Array  # The cost times `scale`, rounded down.
    scale: float
    most_links: int  # No simple path of fewer than FAR steps has more links.
    row: UInt32s  # Each node's row.
    last_key: Array  # From this key on, no arc leads on. The nodes with arcs in and out come first.


class _Workspace(NamedTuple):
    """One worker's memory."""

    table: Array
    key: Array
    direct: Floats  # The least cost of a path of at most one link from the source in hand.
    node: UInt32s  # The nodes to visit, or those of the exact search.
    so_far: Floats


def decide(problem: ListProblem, test: EdgeTest, search_work: int) -> Bools | None:
    """Take the links that get a verdict out of `test.undecided`, and return those that stay.

    Returns None instead if the search of each link, which takes `search_work`, would be quicker.
    The paths may have any number of links.
    """
    far_cost = _greatest_limit(problem, test) if problem.model.r == 1 else math.inf
    if not LEAST_FAR_COST < far_cost < 1 / LEAST_FAR_COST:
        return None
    graph, runner = test.forward, problem.runner
    linked = np.flatnonzero(np.diff(graph.indptr))
    tails = linked[graph.data[graph.indptr[linked]] < far_cost].astype(np.uint32)
    n_batches = math.ceil(len(tails) / WIDTH)
    if not 0 < n_batches * problem.n * _TRIAL_WORK < search_work:
        return None
    size = problem.n + np.count_nonzero(graph.data < far_cost)
    if n_batches * size * _TRIAL_WORK >= search_work:
        return None

    arcs = runner.call(_short_arcs, graph, far_cost)
    arguments = test, arcs, problem.model.tie_factor, _MOST_WORK * size
    scratch = partial(_make_workspace, problem.n)
    trial = tails[::n_batches].copy()
    pruned, kept, work = runner.call(_decide_batches, *arguments, trial, scratch(), 0, 1)
    share_decided = n_batches * (len(pruned) + len(kept)) / np.count_nonzero(test.undecided)
    if n_batches * work >= search_work * min(share_decided, 1):
        return None
    runner.begin("Searching in batches")
    stays, sources = np.zeros_like(test.undecided), _near_sources_together(graph, tails)
    parts = runner.map_distributed(_decide_batches, n_batches, *arguments, sources, scratch=scratch)
    for pruned, kept, _ in parts:
        stays[kept], test.undecided[pruned] = True, False
    test.undecided[:] &= ~stays
    return stays


def _greatest_limit(problem: ListProblem, test: EdgeTest) -> float:
    """Return the limit of the longest undecided link, which is seldom far from the longest."""
    order, size = problem.order, 1
    while not (found := test.undecided[order[-size:]]).any() and size < len(order):
        size *= 16
    longest = problem.links.cost[order[-size:][found]].max(initial=0)
    return float(longest) * problem.model.tie_factor


def _short_arcs(graph: CSR, far_cost: float) -> _ShortArcs:
    """Renumber the nodes, so that the sweeps read only those from which paths go on."""
    short, scale = np.flatnonzero(graph.data < far_cost), (FAR - 3) / far_cost
    n_out = np.diff(np.searchsorted(short, graph.indptr))
    has_none_in = np.ones(len(n_out), np.bool_)
    has_none_in[graph.indices[short]] = False
    kind = has_none_in * np.uint8(2) + (n_out == 0)
    nodes, row = np.argsort(kind, kind="stable"), np.empty(len(kind), np.uint32)
    row[nodes] = np.arange(len(nodes))

    indptr = np.concatenate([[0], np.cumsum(n_out[nodes])])
    arcs = np.repeat(graph.indptr[nodes] - indptr[:-1], n_out[nodes]) + np.arange(len(short))
    step = (graph.data[arcs] * scale).astype(np.uint16)
    most_links = int(np.searchsorted(np.cumsum(np.sort(step, kind="stable"), dtype=np.int64), FAR))
    last_key = FAR - step[indptr[: np.count_nonzero(kind == 0)]]
    heads = row[graph.indices[arcs]]
    return _ShortArcs(indptr.astype(np.uint32), heads, step, scale, most_links, row, last_key)


def _near_sources_together(graph: CSR, tails: UInt32s) -> UInt32s:
    """Order sources by where their shortest arcs lead, so that those of a batch share paths."""
    nearest = np.arange(len(graph.indptr) - 1)
    nearest[tails] = graph.indices[graph.indptr[tails]]
    first = nearest[tails]
    return tails[np.argsort(nearest[nearest[first]] * len(nearest) + first, kind="stable")]


def _make_workspace(n_nodes: int) -> _Workspace:
    key, direct = np.full(n_nodes, _UNREACHED, np.uint16), np.full(n_nodes, np.inf)
    node, so_far = np.empty(max(_BLOCK, _MOST_PATHS), np.uint32), np.empty(_MOST_PATHS)
    return _Workspace(make_table(n_nodes), key, direct, node, so_far)


@kernel
def _decide_batches(
    test: EdgeTest, arcs: _ShortArcs, tie_factor: float, most_work: int, tails: UInt32s,
    scratch: _Workspace, start: int, stop: int,
) -> tuple[UInt32s, UInt32s, int]:  # fmt: skip
    """Return the pruned links, the kept links and the work."""
    graph, n_arcs, n_pruned, n_kept, work = test.forward, 0, 0, 0, 0
    for source in tails[start * WIDTH : stop * WIDTH]:
        n_arcs += degree(graph, source)
    pruned, kept = np.empty(n_arcs, np.uint32), np.empty(n_arcs, np.uint32)

    for batch in range(start, stop):
        sources = tails[batch * WIDTH : (batch + 1) * WIDTH]
        spent = _begin(arcs, sources, scratch)
        spent += _sweep(arcs, scratch, most_work - spent)
        work += spent
        for lane in range(len(sources) if spent <= most_work else 0):
            source, room = sources[lane], kept[n_kept:]  # An arc is read before it is overwritten.
            _note_direct_costs(graph, source, scratch.direct, True)
            for arc in room[: list_arcs_to_test(test, source, room)]:
                target, limit = graph.indices[arc], graph.data[arc] * tie_factor
                verdict, n_read = _verdict(test.backward, arcs, scratch, lane, target, limit)
                pruned[np.uint64(n_pruned)] = kept[np.uint64(n_kept)] = graph.link[arc]
                n_pruned, n_kept = n_pruned + (verdict == PRUNED), n_kept + (verdict == KEPT)
                work += n_read
            _note_direct_costs(graph, source, scratch.direct, False)
    return pruned[:n_pruned], kept[:n_kept], work


@inner
def _begin(arcs: _ShortArcs, sources: UInt32s, scratch: _Workspace) -> int:
    """Leave only the paths of two links in the table, and return the work.

    With paths of one link in it, each link would hide the detours that are longer than itself.
    """
    table, key, work = scratch.table, scratch.key, 0
    for node in range(np.uint64(len(key))):
        if key[node] != _UNREACHED:
            key[node] = _UNREACHED
            for lane in range(WIDTH):
                table[node, lane] = FAR
    for lane, source in enumerate(sources):
        row = arcs.row[source]
        for first in range(arcs.indptr[row], arcs.indptr[row + 1]):
            via = arcs.indices[first]
            for arc in range(arcs.indptr[via], arcs.indptr[via + 1]):
                head, steps = arcs.indices[arc], arcs.step[first] + arcs.step[arc]
                if steps >= FAR:
                    break
                table[head, lane], key[head] = min(table[head, lane], steps), min(key[head], steps)
                work += _WORK_PER_ARC
    return work


@inner
def _sweep(arcs: _ShortArcs, scratch: _Workspace, most_work: int) -> int:
    """Extend paths until none improves, or the work exceeds `most_work`. Returns the work."""
    key, n_nodes, band_end, n_visits, work = scratch.key, len(arcs.last_key), 0, 0, 0
    while (n_visits or band_end < FAR) and work <= most_work:
        band_end, n_visits = min(band_end + _BAND, FAR), 0
        for first in range(0, n_nodes, _BLOCK):
            count = 0
            for node in range(np.uint64(first), np.uint64(min(first + _BLOCK, n_nodes))):
                scratch.node[np.uint64(count)] = node
                count += key[node] < min(band_end, arcs.last_key[node])
            for visited in scratch.node[:count]:
                work += _visit(arcs, scratch, visited)
            n_visits += count
        work += n_nodes // 8
    return work


@inner
def _visit(arcs: _ShortArcs, scratch: _Workspace, node: int) -> int:
    """Pass what is new in a row along its arcs, and return the work."""
    key, work = scratch.key, _WORK_PER_VISIT
    room, key[node] = FAR - np.int64(key[node]), FAR
    for arc in range(arcs.indptr[node], arcs.indptr[node + 1]):
        head, step = arcs.indices[arc], arcs.step[arc]
        if np.int64(step) >= room:
            break
        key[head] = min(key[head], pass_on(scratch.table, node, step, head))
        work += _WORK_PER_ARC
    return work


@inner
def _note_direct_costs(graph: CSR, source: int, direct: Floats, is_in_hand: bool) -> None:
    """Set the costs from a source, or wipe them. Of parallel arcs, the shortest is written last."""
    for rank in range(degree(graph, source)):
        arc = np.uint64(graph.indptr[source + 1] - 1 - rank)
        direct[graph.indices[arc]] = graph.data[arc] if is_in_hand else np.inf
    direct[source] = 0.0 if is_in_hand else np.inf


@inner
def _verdict(
    backward: CSR, arcs: _ShortArcs, scratch: _Workspace, lane: int, target: int, limit: float
) -> tuple[int, int]:
    """Tell whether a path from a lane's source costs less than `limit`. Also gives the work."""
    # Each link of a path has lost less than a step. One more allows for the rounding of floats.
    bound, steps = np.int64(scratch.table[arcs.row[target], np.uint64(lane)]), limit * arcs.scale
    is_pruned = (bound + arcs.most_links + 1 < steps) | (scratch.direct[target] < limit)
    if is_pruned | (bound > steps + 1):
        return (PRUNED if is_pruned else KEPT), 0

    scratch.node[0], scratch.so_far[0], i, size, work = target, 0.0, 0, 1, 0
    while i < size:
        node, so_far = scratch.node[i], scratch.so_far[i]
        for arc in range(backward.indptr[node], backward.indptr[node + 1]):
            tail, cost = backward.indices[arc], so_far + backward.data[arc]
            if cost >= limit:
                break
            work += 1
            if cost + scratch.direct[tail] < limit:
                return PRUNED, work
            if size == _MOST_PATHS or work > _MOST_ARCS:
                return UNDECIDED, work
            if scratch.table[arcs.row[tail], np.uint64(lane)] <= (limit - cost) * arcs.scale + 1:
                scratch.node[size], scratch.so_far[size] = tail, cost
                size += 1
        i += 1
    return KEPT, work
