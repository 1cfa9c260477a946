"""Looks for a path of two links that undercuts a cell of a matrix stored tile by tile."""

import numpy as np

from pfjit._arrays import Bools, Floats
from pfjit._jit.decorators import kernel
from pfjit.kernels._microkernel import RUN, TILE, min_plus_by_runs


@kernel
def fill_floors(tiles: Floats, into: Floats, out_of: Floats, start: int, stop: int) -> None:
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
def find_shortcut(
    tiles: Floats, into: Floats, out_of: Floats, share: float, symmetric: bool, found: Bools,
    start: int, stop: int,
) -> None:  # fmt: skip
    """Set ``found[0]`` if two links cost less than a `share` of the direct one, in these tiles."""
    best = np.empty((TILE, TILE))
    for number in range(start, stop):
        i, j = divmod(number, len(tiles))
        if found[0] or (symmetric and j < i):
            continue
        direct, n_beaten = tiles[i, j], 0
        for row in range(TILE):
            for column in range(TILE):
                best[row, column] = direct[row, column] * share
        for via in range(len(tiles)):
            min_plus_by_runs(best, tiles[i, via], tiles[via, j], into[i, via], out_of[via, j])
        for row in range(TILE):
            for column in range(TILE):
                n_beaten += best[row, column] < direct[row, column] * share
        if n_beaten:
            found[0] = True
