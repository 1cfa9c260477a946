"""The min-⊙ product and Floyd–Warshall, on matrices stored tile by tile.

Cell (i, j) is ``tiles[i // TILE, j // TILE, i % TILE, j % TILE]``, so a tile is contiguous and
three of them stay in cache. Cells beyond the last node are infinite. Of a symmetric matrix only the
tiles on and above the diagonal are computed.
"""

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.cost_model import Rule, read_row, relax_row, survives
from pfjit.kernels._csr import Links
from pfjit.kernels._growable import with_room
from pfjit.kernels._microkernel import TILE, min_max, min_plus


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
        for row in range(TILE):
            for column in range(TILE):
                product[i, j, row, column] = a[i, j, row, column]
        for via in range(side):
            _update(product[i, j], a[i, via], b[via, j], r)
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
            _update(across, centre, across, r)
            if symmetric:
                _transpose(across, down)
        if other < pivot or (other > pivot and not symmetric):
            _update(down, down, centre, r)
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
            _update(tiles[i, j], tiles[i, pivot], tiles[pivot, j], r)
            if symmetric and i < j and pivot == side - 1:
                _transpose(tiles[i, j], tiles[j, i])


@kernel
def _update(c: Floats, a: Floats, b: Floats, r: float) -> None:
    if r == 1:
        min_plus(c, a, b)
    elif r == np.inf:
        min_max(c, a, b)
    else:
        for row in range(TILE):
            for via in range(TILE):
                relax_row(c[row], a[row, via], b[via], r)


@inner
def _transpose(tile: Floats, mirror: Floats) -> None:
    for left in range(0, TILE, 8):  # Eight columns are one cache line.
        for row in range(TILE):
            for column in range(left, left + 8):
                mirror[column, row] = tile[row, column]


@kernel
def load_rows(
    matrix: Array, rule: Rule, order: UInt32s, tiles: Floats, start: int, stop: int
) -> None:
    """Fill rows with the costs of a matrix and a 0 diagonal.

    `order` gives the node of each row and column, those beyond the last node too.
    """
    costs = np.empty(len(order))
    for row in range(start, stop):
        node = order[row]
        for column in range(len(matrix) if node < len(matrix) else 0, len(costs)):
            costs[column] = np.inf
        if node < len(matrix):
            read_row(matrix, node, rule, costs)
            costs[node] = 0.0
        for j in range(len(tiles)):
            cells, nodes = tiles[row // TILE, j, row % TILE], order[j * TILE :]
            for column in range(TILE):
                cells[column] = costs[nodes[column]]


@kernel
def load_links(links: Links, directed: bool, tiles: Floats, start: int, stop: int) -> None:
    """Lower cells to the costs of listed links."""
    for link in range(start, stop):
        source, target = links.source[link], links.target[link]
        cost = min(links.cost[link], tiles[_cell(source, target)])
        tiles[_cell(source, target)] = cost
        if not directed:
            tiles[_cell(target, source)] = cost


@kernel
def surviving_cells(
    matrix: Array, rule: Rule, directed: bool, best: Floats, start: int, stop: int
) -> Ints:
    """Return the cells in rows of a matrix that the best paths do not beat."""
    n = len(matrix)
    costs, cells, count = np.empty(n), np.empty(0, np.int64), 0
    for row in range(start, stop):
        read_row(matrix, row, rule, costs)
        cells = with_room(cells, count, n)
        for column in range(0 if directed else row + 1, n):
            cells[count] = row * n + column
            count += survives(costs[column], best[_cell(row, column)], rule)
    return cells[:count]


@kernel
def keep_surviving_links(
    links: Links, rule: Rule, best: Floats, keep: Bools, start: int, stop: int
) -> None:
    """Mark the listed links that the best paths do not beat."""
    for link in range(start, stop):
        best_path = best[_cell(links.source[link], links.target[link])]
        keep[link] = survives(links.cost[link], best_path, rule)


@inner
def _cell(row: int, column: int) -> tuple[int, int, int, int]:
    return row // TILE, column // TILE, row % TILE, column % TILE
