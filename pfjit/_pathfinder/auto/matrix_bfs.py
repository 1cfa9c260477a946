"""The depth-limited BFS on the caller's matrix, which is read in place, a row at a time.

Each source takes O(q·n²) time at worst, and O(n) memory.
"""

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import CostModel, cost_of, read_row
from pfjit.kernels._csr import CSR, degree
from pfjit.kernels._minkowski import add_lengths, relax_row


@kernel
def prune_by_rows(
    matrix: Array, model: CostModel, q: int, undecided: CSR, pruned: Bools, start: int, stop: int
) -> None:
    """Mark the undecided links that a path of at most q of the matrix's links beats; q ≥ 2."""
    n = len(matrix)
    best, before, costs = np.empty(n), np.empty(n), np.empty(n)
    frontier = np.empty(n, np.int64)
    for source in range(start, stop):
        if not degree(undecided, source):
            continue
        first, end = undecided.indptr[source], undecided.indptr[source + 1]
        furthest = undecided.data[end - 1] * model.tie_factor
        read_row(matrix, source, model, best)
        for node in range(n):
            before[node] = np.inf
        best[source] = before[source] = 0.0

        size = _gather_frontier(best, before, furthest, frontier)
        for _ in range(q - 2):
            for via in frontier[:size]:
                read_row(matrix, via, model, costs)
                relax_row(best, before[via], costs, model.r)
            size = _gather_frontier(best, before, furthest, frontier)
            if not size:
                break

        # The last link of a path matters only where it ends at a undecided link's target.
        for via in frontier[:size]:
            for target in undecided.indices[first:end]:
                if target != via:
                    last = cost_of(matrix[via, target], model)
                    best[target] = min(best[target], add_lengths(before[via], last, model.r))
        for arc in range(first, end):
            pruned[undecided.link[arc]] = (
                best[undecided.indices[arc]] < undecided.data[arc] * model.tie_factor
            )


@inner
def _gather_frontier(best: Floats, before: Floats, furthest: float, frontier: Ints) -> int:
    """List the nodes whose cost has fallen, and note their costs in `before`."""
    size = 0
    for node in range(len(best)):
        if best[node] < min(before[node], furthest):
            before[node], frontier[size] = best[node], node
            size += 1
    return size
