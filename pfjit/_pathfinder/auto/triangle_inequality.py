"""Proves that a matrix obeys the triangle inequality, so that it loses no link whatever q is.

Distances between points do at r = 1. The proof is one min-plus product with near nodes side by
side, in which most runs of middle nodes are too far from both ends to be read. It takes O(n³) time
at worst, and one n × n matrix.
"""

import numpy as np

from pfjit._arrays import Bools, Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit._pathfinder import tiled
from pfjit._pathfinder.auto.triangle_filter import count_kept
from pfjit._pathfinder.problem import MatrixProblem
from pfjit.kernels._microkernel import RUN, TILE, min_plus_by_runs

# With no more nodes than this, a failed proof would be a large part of the whole work.
_FEW_NODES = 5 * TILE
_PROBES = 64


def is_proven(problem: MatrixProblem) -> bool:
    """Tell whether no path can beat a link. False means only that one may."""
    if problem.n <= _FEW_NODES or problem.model.r != 1 or not _passes_probes(problem):
        return False
    runner, tiles = problem.runner, tiled.load_in_order(problem, _near_nodes_together(problem))
    side = len(tiles)
    into, out_of = np.full((2, side, side, TILE // RUN, TILE), np.inf)
    runner.map(_fill_floors, side, tiles, into, out_of)

    # To halve a path down to single links takes no more steps than this, and each may lose a share.
    share = problem.model.tie_factor ** (1 / (problem.n.bit_length() + 1))
    found = np.zeros(1, np.bool_)
    runner.begin("Testing triangles")
    runner.map(_find_shortcut, side**2, tiles, into, out_of, share, not problem.directed, found)
    return not found[0]


def _passes_probes(problem: MatrixProblem) -> bool:
    cells = np.random.default_rng(1).integers(problem.n**2, size=_PROBES)
    cells = cells[cells % (problem.n + 1) > 0]  # The diagonal holds no link.
    return count_kept(problem.matrix, problem.model, cells) == len(cells)


def _near_nodes_together(problem: MatrixProblem) -> Ints:
    """Halve the nodes again and again, each part between two of its nodes that lie far apart."""
    order, places = np.arange(problem.n), np.arange(problem.n)

    def by_parts(key: Floats) -> Ints:
        return order[np.lexsort((key, first))]

    for level in range(problem.n.bit_length(), 2, -1):
        first = places >> level << level  # The first place in each place's part.
        one_end = by_parts(-_costs(problem, order[first], order))[first]
        from_one = _costs(problem, one_end, order)
        from_other = _costs(problem, by_parts(-from_one)[first], order)
        with np.errstate(all="ignore"):  # Any order is right, and a poor one is only slower.
            order = by_parts(from_one**2 - from_other**2)
    return order


def _costs(problem: MatrixProblem, source: Ints, target: Ints) -> Floats:
    pairs = problem.given.take(source * problem.n + target)
    return np.where(source == target, 0, problem.with_links(pairs).links.cost)


@kernel
def _fill_floors(tiles: Floats, into: Floats, out_of: Floats, start: int, stop: int) -> None:
    """Lower `into` and `out_of` to the least costs into and out of each run, in rows of tiles."""
    for i in range(start, stop):
        for j in range(len(tiles)):
            for row in range(TILE):
                costs, lows = tiles[i, j, row], out_of[i, j, row // RUN]
                for column in range(TILE):
                    lows[column] = min(lows[column], costs[column])
                for run in range(TILE // RUN):
                    least = np.inf
                    for column in range(RUN):
                        least = min(least, costs[run * RUN + column])
                    into[i, j, run, row] = least


@kernel
def _find_shortcut(
    tiles: Floats, into: Floats, out_of: Floats, share: float, symmetric: bool, found: Bools,
    start: int, stop: int,
) -> None:  # fmt: skip
    """Set ``found[0]`` if two links cost less than a `share` of the direct one, in these tiles."""
    best = np.empty((TILE, TILE))
    for number in range(start, stop):
        i, j = divmod(number, len(tiles))
        if found[0] or (symmetric and j < i):
            continue
        direct, n_pruned = tiles[i, j], 0
        for row in range(TILE):
            for column in range(TILE):
                best[row, column] = direct[row, column] * share
        for via in range(len(tiles)):
            min_plus_by_runs(best, tiles[i, via], tiles[via, j], into[i, via], out_of[via, j])
        for row in range(TILE):
            for column in range(TILE):
                n_pruned += best[row, column] < direct[row, column] * share
        if n_pruned:
            found[0] = True
