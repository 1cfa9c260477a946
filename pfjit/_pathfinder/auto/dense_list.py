"""Any PFnet of a list that links a good share of all pairs, by way of a matrix.

The routes of `matrix` need neither a sort nor an index. Each cell holds the cost of the shortest of
its parallel links, and a link stays if it has that cost and its cell stays. The detour takes O(n²)
time, and no more memory than the index would.
"""

import numpy as np

from pfjit import _memory
from pfjit._arrays import Bools, Floats, read_only
from pfjit._jit.decorators import kernel
from pfjit._network.link_list import LinkList
from pfjit._network.link_matrix import LinkMatrix
from pfjit._pathfinder.auto import edge_list, matrix
from pfjit._pathfinder.cost_model import DISTANCE, CostModel
from pfjit._pathfinder.problem import MIN_CHUNK, ListProblem, MatrixProblem
from pfjit.kernels._csr import Links

_CELLS_PER_ARC = 3
_FEW_LINKS = 2**14


def is_quicker(problem: ListProblem) -> bool:
    """Tell whether a list is dense enough. Kruskal's algorithm is quicker at any density."""
    m, n_cells = len(problem.given), problem.n**2
    is_dense = m > _FEW_LINKS and n_cells <= _CELLS_PER_ARC * m * (2 - problem.directed)
    return is_dense and not problem.is_forest_union and _memory.fits(9 * n_cells)


def prune(problem: ListProblem) -> LinkList:
    """Return the links of the PFnet."""
    n, m, runner, links = problem.n, len(problem.given), problem.runner, problem.links
    model = CostModel(DISTANCE, True, r=problem.model.r, tie_factor=problem.model.tie_factor)
    costs = np.empty((n, n))
    runner.map(lambda start, stop: costs[start:stop].fill(np.inf), n, min_chunk=16 * MIN_CHUNK // n)
    arguments = links, problem.directed, model.tie_factor, costs
    parts = runner.map(_fill_cells, m, *arguments, min_chunk=MIN_CHUNK, in_order=True)
    n_pairs, n_near_ties, least, greatest = np.transpose(parts)
    if n_near_ties.any() or not n_pairs.any():
        return edge_list.prune(problem)

    summary = int(n_pairs.sum()) * (2 - problem.directed), 0, least.min(), greatest.max()
    as_matrix = LinkMatrix(read_only(costs), "link", problem.directed, *summary)
    kept = matrix.prune(MatrixProblem(n, problem.directed, model, problem.q, runner, as_matrix))
    if len(kept) == m:
        return problem.given
    kept_cells, keep = np.zeros((n, n), np.bool_), np.empty(m, np.bool_)
    kept_cells[kept.source, kept.target] = True
    runner.map(_mark_kept, m, links, problem.directed, costs, kept_cells, keep, min_chunk=MIN_CHUNK)
    return problem.take(np.flatnonzero(keep))


@kernel
def _fill_cells(
    links: Links, directed: bool, tie_factor: float, costs: Floats, start: int, stop: int
) -> tuple[int, int, float, float]:
    """Lower cells to the costs of links.

    Returns the numbers of newly linked pairs and of near ties, and the least and greatest cost. A
    near tie is a parallel link that is longer, but within the tolerance: no cell can speak for it.
    """
    n_pairs, n_near_ties, least, greatest = 0, 0, np.inf, 0.0
    for link in range(np.uint64(start), np.uint64(stop)):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        cost, before = links.cost[link], costs[source, target]
        if cost == np.inf:
            continue
        shorter, longer = min(cost, before), max(cost, before)
        n_pairs += before == np.inf
        n_near_ties += (shorter < longer) & (shorter >= longer * tie_factor)
        least, greatest = min(least, cost), max(greatest, cost)
        costs[source, target] = shorter
        if not directed:
            costs[target, source] = shorter
    return n_pairs, n_near_ties, least, greatest


@kernel
def _mark_kept(
    links: Links, directed: bool, costs: Floats, kept_cells: Bools, keep: Bools,
    start: int, stop: int,
) -> None:  # fmt: skip
    """Mark the links that stay. Without direction, only the cells above the diagonal count."""
    for link in range(np.uint64(start), np.uint64(stop)):
        row, column = np.uint64(links.source[link]), np.uint64(links.target[link])
        if not directed:
            row, column = min(row, column), max(row, column)
        keep[link] = kept_cells[row, column] and links.cost[link] == costs[row, column]
