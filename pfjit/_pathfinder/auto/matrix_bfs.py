"""The depth-limited BFS on the caller's matrix, which is read in place, a row at a time."""

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import Rule, combine, cost_of, read_row, relax_row
from pfjit.kernels._csr import Graph, degree


@kernel
def find_detours_in_rows(
    matrix: Array, rule: Rule, q: int, doubtful: Graph, beaten: Bools, start: int, stop: int
) -> None:
    """Mark the doubtful links that a path of at most q of the matrix's links beats; q ≥ 2."""
    n = len(matrix)
    best, before, costs = np.empty(n), np.empty(n), np.empty(n)
    frontier = np.empty(n, np.int64)
    for source in range(start, stop):
        if not degree(doubtful, source):
            continue
        first, end = doubtful.first[source], doubtful.first[source + 1]
        furthest = doubtful.cost[end - 1] * rule.slack
        read_row(matrix, source, rule, best)
        for node in range(n):
            before[node] = np.inf
        best[source] = before[source] = 0.0

        size = _gather_frontier(best, before, furthest, frontier)
        for _ in range(q - 2):
            for via in frontier[:size]:
                read_row(matrix, via, rule, costs)
                relax_row(best, before[via], costs, rule.r)
            size = _gather_frontier(best, before, furthest, frontier)
            if not size:
                break

        # The last link of a path matters only where it ends at a doubtful link's target.
        for via in frontier[:size]:
            for target in doubtful.head[first:end]:
                if target != via:
                    last = cost_of(matrix[via, target], rule)
                    best[target] = min(best[target], combine(before[via], last, rule.r))
        for arc in range(first, end):
            beaten[doubtful.link[arc]] = best[doubtful.head[arc]] < doubtful.cost[arc] * rule.slack


@inner
def _gather_frontier(best: Floats, before: Floats, furthest: float, frontier: Ints) -> int:
    """List the nodes whose cost has fallen, and note their costs in `before`."""
    size = 0
    for node in range(len(best)):
        if best[node] < min(before[node], furthest):
            before[node], frontier[size] = best[node], node
            size += 1
    return size
