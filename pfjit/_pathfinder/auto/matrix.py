"""Any PFnet of a matrix, which is read in place.

An undirected PFnet(∞, n−1) comes from one pass of Prim's algorithm, in O(n²) time. Otherwise
`triangle_filter` prunes most links, in O(n² log n) time as a rule, and the rest are searched as a
list. The matrix is copied for the dense methods only if it is small, or if few links go and r is
finite. `triangle_inequality` then first tries to prove that none does.
"""

import math

import numpy as np

from pfjit._arrays import Ints
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import tiled
from pfjit._pathfinder.auto import dense_fallback, edge_list, triangle_filter, triangle_inequality
from pfjit._pathfinder.auto.matrix_bfs import prune_by_rows
from pfjit._pathfinder.auto.prim import grow_tree, make_tree
from pfjit._pathfinder.cost_model import ABSOLUTE
from pfjit._pathfinder.problem import MatrixProblem

_PROBES = 16
# What each step costs, in arcs read: the calls, the triangles, and a link that they leave.
_ARCS_TO_BEGIN, _ARCS_PER_CELL, _ARCS_PER_LISTED_LINK = 200_000, 5, 75
# Under a limit on q, about this many of the shortest links per node are searched as a list.
_SHORT_LINKS_PER_NODE = 32


def prune(problem: MatrixProblem) -> LinkList:
    """Return the links of the PFnet."""
    n, runner = problem.n, problem.runner
    if problem.is_forest_union:
        runner.begin("Growing a tree")
        arguments = problem.matrix, problem.model, make_tree(n)
        cells = runner.map(grow_tree, n, *arguments, min_chunk=problem.min_rows, in_order=True)
        return problem.take(np.sort(np.concatenate(cells)))
    if _keeps_every_link(problem):
        return _every_link(problem)

    if _resists_triangles(problem):
        return _prune_densely(problem)
    nearest, probes = _find_nearest(problem), np.arange(0, n, n // _PROBES + 1)
    if dense_fallback.can_replace_search(problem, math.inf):
        n_left = len(_filter_rows(problem, nearest, probes)) * n / len(probes)
        if dense_fallback.can_replace_search(problem, n_left * _ARCS_PER_LISTED_LINK):
            return _prune_densely(problem)
    if problem.unlimited:  # A dropped link is on no best path, so the others can do without it.
        return edge_list.prune(problem.with_links(_links_left(problem, nearest)))
    return _prune_with_limit(problem, nearest, _short_bound(problem, probes))


def _keeps_every_link(problem: MatrixProblem) -> bool:
    """Tell whether q or the range of the weights rules them out. A matrix has no parallel links."""
    weights = np.array([problem.given.least, problem.given.greatest])
    if problem.model.meaning == ABSOLUTE and weights[0] < 0 < weights[1]:
        return problem.q == 1  # The extreme weights no longer give the range of the distances.
    extremes = LinkList(np.zeros(2, np.int64), np.ones(2, np.int64), weights, directed=True)
    least, greatest = sorted(problem.with_links(extremes).links.cost.tolist())
    return (
        problem.q == 1 or least * 2 ** (1 / problem.model.r) >= greatest * problem.model.tie_factor
    )


def _resists_triangles(problem: MatrixProblem) -> bool:
    """Tell, from the size and from a few cells, whether the dense methods are surely quicker."""
    n_cells = problem.n**2
    if dense_fallback.can_replace_search(problem, n_cells * _ARCS_PER_CELL + _ARCS_TO_BEGIN):
        return True
    if not dense_fallback.can_replace_search(problem, n_cells * _ARCS_PER_LISTED_LINK / 4):
        return False
    cells = np.random.default_rng(0).integers(n_cells, size=_PROBES)
    return triangle_filter.count_kept(problem.matrix, problem.model, cells) > _PROBES / 2


def _prune_densely(problem: MatrixProblem) -> LinkList:
    if triangle_inequality.is_proven(problem):
        return _every_link(problem)
    return tiled.survivors(problem, dense_fallback.best_paths(problem))


def _every_link(problem: MatrixProblem) -> LinkList:
    return _links_left(problem, triangle_filter.make_nearest(1, problem.n), spared_below=np.inf)


def _prune_with_limit(
    problem: MatrixProblem, nearest: triangle_filter.Nearest, short: float
) -> LinkList:
    """Prune where a dropped link may still be on the one path that is short enough.

    All links that cost less than `short` stay in the list, so the verdict on a link whose limit is
    no higher is final. So it is on one that stays without a limit. The few others that survive are
    tested against the whole matrix.
    """
    listed = problem.with_links(_links_left(problem, nearest, short))
    kept, always_kept = edge_list.verdicts(listed)

    costs = listed.links.cost
    undecided = np.flatnonzero(kept & ~always_kept & (costs * problem.model.tie_factor > short))
    graph = listed.graph(undecided[listed.sort(costs[undecided])], one_way=True)
    pruned = np.zeros(len(costs), np.bool_)
    arguments = problem.matrix, problem.model, problem.q, graph, pruned
    problem.runner.begin("Confirming")
    problem.runner.map(prune_by_rows, problem.n, *arguments, min_chunk=problem.min_rows // 16)
    return listed.take(np.flatnonzero(kept & ~pruned))


def _short_bound(problem: MatrixProblem, probes: Ints) -> float:
    """Estimate the cost below which the short links lie."""
    cells = probes[:, np.newaxis] * problem.n + np.arange(problem.n)
    sample = problem.with_links(problem.take(cells.ravel())).links.cost
    rank = len(probes) * min(_SHORT_LINKS_PER_NODE, problem.n // 4)
    return float(np.partition(sample, rank)[rank])


def _find_nearest(problem: MatrixProblem) -> triangle_filter.Nearest:
    nearest = triangle_filter.make_nearest(math.isqrt(problem.n) // 2 + 1, problem.n)
    n_strips = math.ceil(problem.n / triangle_filter.STRIP)
    problem.runner.begin("Finding neighbours")
    arguments = problem.matrix, problem.model, nearest
    problem.runner.map(triangle_filter.find_nearest_before, n_strips, *arguments)
    return nearest


def _links_left(
    problem: MatrixProblem, nearest: triangle_filter.Nearest, spared_below: float = 0.0
) -> LinkList:
    problem.runner.begin("Testing triangles")
    cells = _filter_rows(problem, nearest, np.arange(problem.n), spared_below)
    return problem.take(np.sort(cells, kind="stable"))  # This kind gains from their near order.


def _filter_rows(
    problem: MatrixProblem, nearest: triangle_filter.Nearest, rows: Ints, spared_below: float = 0.0
) -> Ints:
    arguments = problem.matrix, problem.model, problem.directed, nearest, spared_below, rows
    cells = problem.runner.map_distributed(
        triangle_filter.filter_rows, len(rows), *arguments, min_chunk=problem.min_rows
    )
    return np.concatenate(cells)
