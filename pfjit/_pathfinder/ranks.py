"""Ranks in place of costs, for the min-⊙ product at r = ∞.

That product only compares costs, so it gives the same result on their ranks among the distinct
costs. A vector register holds twice as many 32-bit ranks as costs, and four times as many 16-bit
ones. Ranking sorts the cells, which takes O(n²) time as a rule.
"""

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Floats, Int32s, Ints
from pfjit._jit.decorators import kernel
from pfjit._pathfinder import tiled
from pfjit._pathfinder.problem import MIN_CHUNK, Problem, sorting_order
from pfjit.kernels._microkernel import TILE

# How many updates of a product of costs take as long as ranking one cell, and as one of ranks.
_UPDATES_PER_CELL, _UPDATES_PER_RANK_UPDATE = 600, 1 / 3
# To save fewer updates than this is not worth compiling more kernels.
_UPDATES_TO_BEGIN = 2**27
_MATRICES_TO_SORT = 4
_MOST_CELLS, _MOST_16_BIT = 2**31 - 1, 2**16 - 1


def work(problem: Problem, n_products: int) -> float:
    """Return what products take on ranks, in updates of costs. It is infinite if they cannot."""
    n_cells = tiled.bytes_needed(problem.n, 1) // 8
    n_bytes = tiled.bytes_needed(problem.n, _MATRICES_TO_SORT)
    if not (problem.minimax and n_cells <= _MOST_CELLS and _memory.fits(n_bytes)):
        return np.inf
    updates = n_products * tiled.updates(problem.n, symmetric=not problem.directed)
    return _UPDATES_TO_BEGIN + n_cells * _UPDATES_PER_CELL + updates * _UPDATES_PER_RANK_UPDATE


def encode(problem: Problem, tiles: Floats) -> tuple[Int32s, Floats]:
    """Return tiles of ranks, and the cost that each rank stands for."""
    runner, costs = problem.runner, tiles.reshape(-1)
    runner.begin("Ranking")
    order = runner.call(sorting_order, costs)
    ranks, distinct = tiled.empty(len(tiles), np.int32), np.empty(len(costs))
    n_distinct = runner.call(_rank, costs, order, ranks.reshape(-1), distinct)
    return ranks, distinct[:n_distinct]


def decode(problem: Problem, ranks: Array, distinct: Floats) -> Floats:
    """Return the tiles of costs that ranks stand for."""
    tiles = tiled.empty(len(ranks))
    arguments = ranks.reshape(-1), distinct, tiles.reshape(-1)
    problem.runner.map(_look_up, ranks.size, *arguments, min_chunk=MIN_CHUNK)
    return tiles


def can_narrow(best: Array, n: int) -> bool:
    """Tell whether 32-bit ranks of the best paths among n nodes would fit in 16 bits."""
    if best.dtype != np.int32:
        return False
    edge = (n - 1) % TILE + 1  # The cells beyond it belong to no node.
    parts = (
        best[-1, -1, :edge, :edge],
        best[-1, :-1, :edge],
        best[:-1, -1, :, :edge],
        best[:-1, :-1],
    )
    return all(part.max(initial=0) <= _MOST_16_BIT for part in parts)


def narrow(ranks: Array) -> Array:
    """Cap ranks at 16 bits. That is exact once the best paths fit, as they only get shorter."""
    capped = tiled.empty(len(ranks), np.uint16)
    np.minimum(ranks, _MOST_16_BIT, out=capped, casting="unsafe")
    return capped


@kernel
def _rank(costs: Floats, order: Ints, ranks: Int32s, distinct: Floats) -> int:
    """Fill in the rank of each cost, and the distinct costs. Returns how many those are."""
    rank, previous = -1, -1.0
    for cell in order:
        rank += costs[cell] != previous
        ranks[cell] = rank
        distinct[rank] = previous = costs[cell]
    return rank + 1


@kernel
def _look_up(ranks: Array, distinct: Floats, costs: Floats, start: int, stop: int) -> None:
    for cell in range(start, stop):
        costs[cell] = distinct[ranks[cell]]
