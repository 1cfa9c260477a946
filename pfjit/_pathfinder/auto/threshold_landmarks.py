"""Prunes links by paths of at most q links through many landmarks, at r = ∞.

Without hubs, no one node is within q/2 links of most others, but one of many often is. A round
takes the arcs up to a threshold and 512 landmarks, and marks at each node, with a bit for each,
the landmarks within q/2 such arcs. A link above the threshold is pruned if its ends share a
landmark. The threshold is the median of the undecided links, so it falls from round to round.
A round takes O(q·(n + m)) time, and up to 192 bytes for each node.

After Then et al. (2014), "The more the merrier: efficient multi-source graph traversal".
"""

import numpy as np

from pfjit._arrays import Bools, Ints
from pfjit._jit.decorators import kernel
from pfjit._pathfinder.auto.bitsets import LANES, Bits, empty_rows, intersect, unite
from pfjit._pathfinder.auto.edge_test import EdgeTest
from pfjit._pathfinder.problem import MIN_CHUNK, ListProblem
from pfjit.kernels._csr import CSR, Links

# Work is counted as in the edge test, in arcs read.
_ARCS_PER_NODE = 4


def prune_in_rounds(problem: ListProblem, test: EdgeTest, search_work: int) -> None:
    """Try rounds for as long as each spares more of the search's work than it costs."""
    work_per_link = search_work / np.count_nonzero(test.undecided)
    if search_work <= 4 * _work_of_round(problem, len(test.forward.indices) // 2):
        return
    undecided = problem.order[test.undecided[problem.order]]
    is_unused = np.ones(problem.n, np.bool_)
    while len(undecided):
        longer = undecided[len(undecided) // 2 :]
        work = _try_round(problem, test, longer, is_unused)
        n_before, undecided = len(undecided), undecided[test.undecided[undecided]]
        if (n_before - len(undecided)) * work_per_link <= work:
            return


def _work_of_round(problem: ListProblem, n_arcs: int) -> int:
    n_levels = problem.q if problem.directed else (problem.q + 1) // 2
    return n_levels * (n_arcs + _ARCS_PER_NODE * problem.n)


def _try_round(problem: ListProblem, test: EdgeTest, tested: Ints, is_unused: Bools) -> int:
    """Test links, the shortest first, by arcs that are shorter than all. Returns the work."""
    limit = problem.links.cost[tested[0]] * problem.model.tie_factor
    out_degree = _degrees(problem, test.forward, limit)
    in_degree = _degrees(problem, test.backward, limit) if problem.directed else out_degree
    merit = out_degree * in_degree * is_unused
    landmarks = np.argpartition(-merit, min(LANES, problem.n) - 1)[:LANES]
    is_unused[landmarks] = False

    links_in, odd = divmod(problem.q, 2)
    to_landmark = _extend(problem, test.forward, out_degree, _seeds(problem.n, landmarks), links_in)
    if problem.directed:
        seeds = _seeds(problem.n, landmarks)
        from_landmark = _extend(problem, test.backward, in_degree, seeds, links_in + odd)
    else:
        from_landmark = _extend(problem, test.backward, in_degree, to_landmark, odd)
    arguments = problem.links, tested, to_landmark, from_landmark, test.undecided
    problem.runner.map(_prune_links, len(tested), *arguments, min_chunk=MIN_CHUNK // 4)
    return _work_of_round(problem, int(out_degree.sum()))


def _degrees(problem: ListProblem, graph: CSR, limit: float) -> Ints:
    degree = np.empty(problem.n, np.int64)
    problem.runner.map(_count_arcs_below, problem.n, graph, limit, degree, min_chunk=MIN_CHUNK // 4)
    return degree


def _seeds(n_nodes: int, landmarks: Ints) -> Bits:
    table, lane = empty_rows(n_nodes), np.arange(len(landmarks), dtype=np.uint64)
    table[landmarks, lane // 64] = np.uint64(1) << lane % 64
    return table


def _extend(problem: ListProblem, graph: CSR, degree: Ints, table: Bits, n_links: int) -> Bits:
    """Return the landmarks within `n_links` more arcs. Beyond one link, `table` is overwritten."""
    spare = empty_rows(problem.n)
    for _ in range(n_links):
        arguments = graph, degree, table, spare
        problem.runner.map(_gather, problem.n, *arguments, min_chunk=MIN_CHUNK // 4)
        table, spare = spare, table
    return table


@kernel
def _count_arcs_below(graph: CSR, limit: float, degree: Ints, start: int, stop: int) -> None:
    for node in range(start, stop):
        arc, end = np.int64(graph.indptr[node]), graph.indptr[node + 1]
        while arc < end and graph.data[arc] < limit:
            arc += 1
        degree[node] = arc - graph.indptr[node]


@kernel
def _gather(graph: CSR, degree: Ints, table: Bits, into: Bits, start: int, stop: int) -> None:
    """Give each node its own landmarks, and those at the ends of its first `degree` arcs."""
    for node in range(start, stop):
        unite(into, node, table, node)
        first = np.int64(graph.indptr[node])
        for arc in range(first, first + degree[node]):
            unite(into, node, table, graph.indices[np.uint64(arc)])


@kernel
def _prune_links(
    links: Links, tested: Ints, to_landmark: Bits, from_landmark: Bits, undecided: Bools,
    start: int, stop: int,
) -> None:  # fmt: skip
    shared = np.empty((1, to_landmark.shape[1]), np.uint64)
    for i in range(start, stop):
        link = tested[i]
        source, target = links.source[link], links.target[link]
        undecided[link] = not intersect(shared, 0, to_landmark, source, from_landmark, target)
