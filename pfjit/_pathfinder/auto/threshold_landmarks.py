"""Prunes links by paths of at most q links through many landmarks, at r = ∞.

Without hubs, no one node lies on a short path between most others, but one of many often does. A
round takes the arcs below a threshold and 512 landmarks. For a few k near q/2 it marks at each
node, with a bit for each, the landmarks within k such arcs. A link above the threshold is pruned if
a landmark is within k arcs of its source and q − k of its target. The threshold is the median of
the undecided links, so it falls from round to round. A round takes O(q·(n + m)) time, and about
320 bytes for each node, or twice that in a directed network.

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
# A landmark may be this many links from the middle of a path. Each finds about as many paths again.
_OFF_CENTRE = 2


def prune_in_rounds(problem: ListProblem, test: EdgeTest, search_work: int) -> None:
    """Try rounds for as long as each spares more of the search's work than it costs."""
    work_per_link = search_work / np.count_nonzero(test.undecided)
    if search_work <= 2 * _work_of_round(problem, len(test.forward.indices) // 2):
        return
    undecided = problem.order[test.undecided[problem.order]]
    is_unused = np.ones(problem.n, np.bool_)
    while len(undecided):
        longer = undecided[len(undecided) // 2 :]
        work = _try_round(problem, test, longer, is_unused)
        n_before, undecided = len(undecided), undecided[test.undecided[undecided]]
        if (n_before - len(undecided)) * work_per_link <= work:
            return


def _radii(q: int) -> range:
    """Return how many links a path may have before its landmark, and so also after it."""
    least = max((q + 1) // 2 - _OFF_CENTRE, min(q // 2, 1))
    return range(least, q - least + 1)


def _work_of_round(problem: ListProblem, n_arcs: int) -> int:
    n_levels = _radii(problem.q)[-1] * (1 + problem.directed)
    return n_levels * (n_arcs + _ARCS_PER_NODE * problem.n)


def _try_round(problem: ListProblem, test: EdgeTest, tested: Ints, is_unused: Bools) -> int:
    """Test links, the shortest first, by arcs that are shorter than all. Returns the work."""
    limit = problem.links.cost[tested[0]] * problem.model.tie_factor
    out_degree = _degrees(problem, test.forward, limit)
    in_degree = _degrees(problem, test.backward, limit) if problem.directed else out_degree
    merit = out_degree * in_degree * is_unused
    landmarks = np.argpartition(-merit, min(LANES, problem.n) - 1)[:LANES]
    is_unused[landmarks] = False

    to_landmark = from_landmark = _tables(problem, test.forward, out_degree, landmarks)
    if problem.directed:
        from_landmark = _tables(problem, test.backward, in_degree, landmarks)
    for before, after in zip(to_landmark, reversed(from_landmark), strict=True):
        arguments = problem.links, tested, before, after, test.undecided
        problem.runner.map(_prune_links, len(tested), *arguments, min_chunk=MIN_CHUNK // 4)
        tested = tested[test.undecided[tested]]
    return _work_of_round(problem, int(out_degree.sum()))


def _degrees(problem: ListProblem, graph: CSR, limit: float) -> Ints:
    degree = np.empty(problem.n, np.int64)
    problem.runner.map(_count_arcs_below, problem.n, graph, limit, degree, min_chunk=MIN_CHUNK // 4)
    return degree


def _tables(problem: ListProblem, graph: CSR, degree: Ints, landmarks: Ints) -> list[Bits]:
    """Return, for each of the radii, the landmarks that each node reaches."""
    table, lane = empty_rows(problem.n), np.arange(len(landmarks), dtype=np.uint64)
    table[landmarks, lane // 64] = np.uint64(1) << lane % 64
    tables, radii = [table], _radii(problem.q)
    for _ in range(radii[-1]):
        # A table that is no longer needed holds only bits that the new one will have too.
        table = tables.pop(0) if len(tables) == max(len(radii), 2) else empty_rows(problem.n)
        arguments = graph, degree, tables[-1], table
        problem.runner.map(_gather, problem.n, *arguments, min_chunk=MIN_CHUNK // 4)
        tables.append(table)
    return tables[-len(radii) :]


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
