"""Fast Pathfinder, for q = n − 1.

Computes the best paths between all nodes by Floyd–Warshall under ⊙, a tile of pivots at a time, so
that nearly all its work is the min-⊙ product. Takes O(n³) time and one n × n matrix.

Quirin et al. (2008), "A new variant of the Pathfinder algorithm to generate large visual science
maps in cubic time".
"""

from pfjit._arrays import Floats
from pfjit._errors import InputError
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import tiled
from pfjit._pathfinder.problem import Problem
from pfjit.kernels._tiles import close_pivot, update_cross, update_rest

N_MATRICES = 1


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    if not problem.unlimited:
        raise InputError(
            f"method='fast' applies only to q = n-1, here {problem.n - 1:,}, not q = {problem.q}; "
            "use method='auto'"
        )
    return tiled.survivors(problem, best_paths(problem))


def best_paths(problem: Problem) -> Floats:
    """Return D^(n−1) in tiles."""
    tiles = tiled.load(problem, "fast", N_MATRICES)
    runner, side, r = problem.runner, len(tiles), problem.model.r
    runner.begin("Closing paths", passes=2 * side)
    for pivot in range(side):
        close_pivot(tiles, pivot, r)
        runner.map(update_cross, side, tiles, pivot, r, not problem.directed)
        runner.map(update_rest, side * side, tiles, pivot, r, not problem.directed)
    return tiles
