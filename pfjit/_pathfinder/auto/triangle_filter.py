"""Prunes most links of the caller's matrix, which is read in place, by paths of two links.

The middle node is one of about √n that are nearest to either end of the link. Few links of a row
outlast the first middle nodes, so the filter takes O(n² log n) time as a rule.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import CostModel, convert, cost_of, read_row, survives
from pfjit.kernels._growable import with_room
from pfjit.kernels._minkowski import add_lengths

STRIP = 256


class Nearest(NamedTuple):
    """Column v lists the shortest links of node v in order: their other ends, and their costs."""

    node: UInt32s
    cost: Floats


def make_nearest(n_nearest: int, n_nodes: int) -> Nearest:
    """Return lists that hold no link yet."""
    return Nearest(np.zeros((n_nearest, n_nodes), np.uint32), np.full((n_nearest, n_nodes), np.inf))


@kernel
def count_kept(matrix: Array, model: CostModel, cells: Ints) -> int:
    """Return how many of these cells hold a link that no triangle at all beats."""
    costs, count = np.empty(len(matrix)), 0
    for cell in cells:
        row, column = divmod(cell, len(matrix))
        read_row(matrix, row, model, costs)
        best = np.inf
        for via, first in enumerate(costs):
            if first < costs[column]:
                best = min(best, add_lengths(first, cost_of(matrix[via, column], model), model.r))
        count += survives(costs[column], best, model)
    return count


@kernel
def find_nearest_before(
    matrix: Array, model: CostModel, before: Nearest, start: int, stop: int
) -> None:
    """List the shortest links into the nodes in strips of columns."""
    n, costs, worst = len(matrix), np.empty(STRIP), before.cost[-1]
    for left in range(start * STRIP, stop * STRIP, STRIP):
        right = min(left + STRIP, n)
        for row in range(n):
            convert(matrix[row, left:right], model, costs)
            for i, bar in enumerate(worst[left:right]):
                if costs[i] < bar and row != left + i:
                    _insert(before, left + i, row, costs[i])


@kernel
def filter_rows(
    matrix: Array, model: CostModel, directed: bool, before: Nearest, spared_below: float,
    rows: Ints, start: int, stop: int,
) -> Ints:  # fmt: skip
    """Return the cells of `rows` that no such triangle beats, or that cost below `spared_below`."""
    n, n_nearest = len(matrix), len(before.cost)
    costs, left = np.empty(n), np.empty(n, np.uint32)
    after = Nearest(np.empty((n_nearest, 1), np.uint32), np.empty((n_nearest, 1)))
    cells, count = np.empty(0, np.int64), 0
    for row in rows[start:stop]:
        read_row(matrix, row, model, costs)
        cells = with_room(cells, count, n)
        n_left = 0
        # Each loop writes every candidate and steps over the good ones: no branch to mispredict.
        for column in range(np.uint32(0 if directed else row + 1), np.uint32(n)):
            cells[count], left[n_left] = row * n + column, column
            # No path is shorter than the shortest link into its target.
            cost = costs[column]
            is_spared = (cost < spared_below) | (cost * model.tie_factor <= before.cost[0, column])
            count += is_spared & (cost < np.inf)
            n_left += (not is_spared) & (cost < np.inf)

        for rank in range(n_nearest):
            via, last, tested, n_left = before.node[rank], before.cost[rank], n_left, 0
            for column in left[:tested]:
                detour = add_lengths(costs[via[column]], last[column], model.r)
                left[np.uint64(n_left)] = column
                n_left += detour >= costs[column] * model.tie_factor

        _find_nearest_after(costs, before, row, directed, after)
        for rank in range(n_nearest):
            node, first, tested, n_left = after.node[rank, 0], after.cost[rank, 0], n_left, 0
            for column in left[:tested]:
                detour = add_lengths(first, cost_of(matrix[node, column], model), model.r)
                left[np.uint64(n_left)] = column
                n_left += (column == node) | (detour >= costs[column] * model.tie_factor)

        for column in left[:n_left]:
            cells[count] = row * n + column
            count += 1
    return cells[:count]


@inner
def _find_nearest_after(
    costs: Floats, before: Nearest, row: int, directed: bool, after: Nearest
) -> None:
    """List the shortest links out of one node, whose costs are given."""
    for rank in range(len(after.cost)):
        after.node[rank, 0] = before.node[rank, row]
        after.cost[rank, 0] = np.inf if directed else before.cost[rank, row]
    for column in range(len(costs) if directed else 0):
        if costs[column] < after.cost[-1, 0]:
            _insert(after, 0, column, costs[column])


@inner
def _insert(nearest: Nearest, owner: int, node: int, cost: float) -> None:
    nodes, costs, rank = nearest.node[:, owner], nearest.cost[:, owner], len(nearest.cost) - 1
    while rank and costs[rank - 1] > cost:
        nodes[rank], costs[rank] = nodes[rank - 1], costs[rank - 1]
        rank -= 1
    nodes[rank], costs[rank] = node, cost
