"""The min-⊙ product and Floyd–Warshall, on matrices stored tile by tile. Each takes O(n³) time.

Cell (i, j) is ``tiles[i // TILE, j // TILE, i % TILE, j % TILE]``, so a tile is contiguous and
three of them stay in cache. Cells beyond the last node are infinite. Of a symmetric matrix only the
tiles on and above the diagonal are computed.

Venkataraman, Sahni and Mukhopadhyaya (2003), "A blocked all-pairs shortest-paths algorithm".
"""

import numpy as np

from pfjit._arrays import Array, Floats
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._microkernel import TILE, min_max, min_plus
from pfjit.kernels._minkowski import relax_row


@kernel
def multiply(
    product: Floats, a: Floats, b: Floats, r: float, symmetric: bool, start: int, stop: int
) -> None:
    """Compute tiles of a ⊙ b, numbered row by row. The diagonal of b is 0."""
    side = len(product)
    for number in range(start, stop):
        i, j = divmod(number, side)
        if symmetric and j < i:
            continue
        _copy(a[i, j], product[i, j])
        for via in range(side):
            update_tile(product[i, j], a[i, via], b[via, j], r)
        if symmetric and i < j:
            _transpose(product[i, j], product[j, i])


@kernel
def multiply_ranks(
    product: Array, a: Array, b: Array, symmetric: bool, start: int, stop: int
) -> None:
    """Do as `multiply` at r = ∞, on integers."""
    for number in range(start, stop):
        i, j = divmod(number, len(product))
        if i <= j or not symmetric:
            _copy(a[i, j], product[i, j])
            for via in range(len(product)):
                min_max(product[i, j], a[i, via], b[via, j])
        if symmetric and i < j:
            _transpose(product[i, j], product[j, i])


@kernel
def close_pivot(tiles: Floats, pivot: int, r: float) -> None:
    """Run Floyd–Warshall within one diagonal tile: the first step of a round."""
    tile, onward = tiles[pivot, pivot], np.empty(TILE)
    for via in range(TILE):
        for column in range(TILE):  # The copy tells the compiler that the rows do not overlap.
            onward[column] = tile[via, column]
        for row in range(TILE):
            relax_row(tile[row], tile[row, via], onward, r)


@kernel
def update_cross(
    tiles: Floats, pivot: int, r: float, symmetric: bool, start: int, stop: int
) -> None:
    """Update the tiles in the pivot's row and column: the second step."""
    centre = tiles[pivot, pivot]
    for other in range(start, stop):
        across, down = tiles[pivot, other], tiles[other, pivot]
        if other > pivot or (other < pivot and not symmetric):
            update_tile(across, centre, across, r)
            if symmetric:
                _transpose(across, down)
        if other < pivot or (other > pivot and not symmetric):
            update_tile(down, down, centre, r)
            if symmetric:
                _transpose(down, across)


@kernel
def update_rest(
    tiles: Floats, pivot: int, r: float, symmetric: bool, start: int, stop: int
) -> None:
    """Update all other tiles, numbered row by row: the last step."""
    side = len(tiles)
    for number in range(start, stop):
        i, j = divmod(number, side)
        if pivot not in (i, j) and (i <= j or not symmetric):
            update_tile(tiles[i, j], tiles[i, pivot], tiles[pivot, j], r)
            if symmetric and i < j and pivot == side - 1:
                _transpose(tiles[i, j], tiles[j, i])


@kernel
def update_tile(c: Floats, a: Floats, b: Floats, r: float) -> None:
    """Set the tile c to min(c, a ⊙ b)."""
    if r == 1:
        min_plus(c, a, b)
    elif r == np.inf:
        min_max(c, a, b)
    else:
        for row in range(TILE):
            for via in range(TILE):
                relax_row(c[row], a[row, via], b[via], r)


@inner
def _copy(tile: Array, into: Array) -> None:
    for row in range(TILE):
        for column in range(TILE):
            into[row, column] = tile[row, column]


@inner
def _transpose(tile: Array, mirror: Array) -> None:
    for left in range(0, TILE, 8):  # Eight columns are one cache line.
        for row in range(TILE):
            for column in range(left, left + 8):
                mirror[column, row] = tile[row, column]
