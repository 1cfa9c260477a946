"""Ranks in place of costs, for the min-⊙ product at r = ∞.

That product only compares costs, so it gives the same result on their ranks among the distinct
costs. A vector register holds twice as many 32-bit ranks as costs, and four times as many 16-bit
ones. Ranking is a sample sort of the cells, which takes O(n²) time as a rule: a few splitters cut
the costs into buckets, and workers sort one bucket each.
"""

from typing import NamedTuple

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Bools, Floats, Int32s
from pfjit._jit.decorators import kernel
from pfjit._pathfinder import tiled
from pfjit._pathfinder.problem import MIN_CHUNK, Problem, sorting_order
from pfjit.kernels._microkernel import TILE

# How many updates of a product of costs take as long as ranking one cell, and as one of ranks.
_UPDATES_PER_CELL, _UPDATES_PER_RANK_UPDATE = 600, 1 / 3
# To save fewer updates than this is not worth compiling more kernels.
_UPDATES_TO_BEGIN = 2**27
_MATRICES_TO_SORT, _N_BUCKETS, _SAMPLE_SIZE = 4, 8, 1024
_MOST_CELLS, _MOST_16_BIT = 2**31 - 1, 2**16 - 1


class _Bucket(NamedTuple):
    """The cells that cost more than one splitter and less than the next, in order of cost."""

    cells: Int32s
    is_new: Bools  # Whether a cell costs more than the one before.
    distinct: Floats  # The lower splitter, and then the costs of the cells.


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
    runner.begin("Ranking", passes=2)
    splitters, ranks = _choose_splitters(costs), tiled.empty(len(tiles), np.int32)

    def sort(start: int, stop: int) -> list[_Bucket]:
        return [_sort_bucket(costs, *splitters[i : i + 2]) for i in range(start, stop)]

    buckets = [bucket for part in runner.map(sort, len(splitters) - 1) for bucket in part]
    first_ranks = np.cumsum([0, *(len(bucket.distinct) for bucket in buckets)])
    ranks.fill(first_ranks[-1])  # The rank of infinity.

    def fill(start: int, stop: int) -> None:
        for i in range(start, stop):
            arguments = buckets[i].cells, buckets[i].is_new, first_ranks[i], ranks.reshape(-1)
            _rank_bucket(costs, splitters[i], *arguments)

    runner.map(fill, len(buckets))
    return ranks, np.concatenate([*(bucket.distinct for bucket in buckets), [np.inf]])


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


def _choose_splitters(costs: Floats) -> Floats:
    """Return costs from 0 to infinity. A cost that many cells share is among them, unsorted."""
    sample = np.sort(np.random.default_rng(0).choice(costs, _SAMPLE_SIZE))
    step = _SAMPLE_SIZE // _N_BUCKETS
    return np.unique([0.0, *sample[step::step], np.inf])


def _sort_bucket(costs: Floats, low: float, high: float) -> _Bucket:
    cells = np.flatnonzero((costs > low) & (costs < high)).astype(np.int32)
    inside = costs[cells]
    order = sorting_order(inside)
    ordered = np.concatenate([[low], inside[order]])
    is_new = ordered[1:] > ordered[:-1]
    return _Bucket(cells[order], is_new, ordered[np.concatenate([[True], is_new])])


@kernel
def _rank_bucket(
    costs: Floats, splitter: float, cells: Int32s, is_new: Bools, rank: int, ranks: Int32s
) -> None:
    """Give a rank to the cells that cost as much as a splitter, and the next ones to its bucket."""
    for cell in range(len(costs)):
        if costs[cell] == splitter:
            ranks[cell] = rank
    for i, cell in enumerate(cells):
        rank += is_new[i]
        ranks[cell] = rank


@kernel
def _look_up(ranks: Array, distinct: Floats, costs: Floats, start: int, stop: int) -> None:
    for cell in range(start, stop):
        costs[cell] = distinct[ranks[cell]]
