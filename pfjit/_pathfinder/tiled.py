"""What the dense methods share: the matrix of costs in tiles, its products, and the last test."""

import math

import numpy as np
from numpy.typing import DTypeLike

from pfjit import _memory
from pfjit._arrays import Array, Bools, Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._network.link_list import LinkList
from pfjit._pathfinder.cost_model import CostModel, read_row, survives
from pfjit._pathfinder.problem import MIN_CHUNK, MatrixProblem, Problem
from pfjit.kernels import _tiles
from pfjit.kernels._csr import Links
from pfjit.kernels._growable import with_room
from pfjit.kernels._microkernel import TILE


def bytes_needed(n: int, n_matrices: int) -> int:
    """Return the memory that matrices of n nodes take in tiles."""
    return n_matrices * 8 * (math.ceil(n / TILE) * TILE) ** 2


def updates(n: int, symmetric: bool) -> int:
    """Return the steps of the inner loop in one product of such matrices."""
    side = math.ceil(n / TILE)
    return (side * (side + 1) // 2 if symmetric else side * side) * side * TILE**3


def load(problem: Problem, method: str, n_matrices: int) -> Floats:
    """Return the matrix W of costs, once it is clear that the method's matrices will fit."""
    _memory.require(
        bytes_needed(problem.n, n_matrices),
        f"method={method!r} on {problem.n:,} nodes",
        "use method='auto', which needs no such matrix",
    )
    if isinstance(problem, MatrixProblem):
        return load_in_order(problem, np.arange(problem.n))
    runner, side = problem.runner, math.ceil(problem.n / TILE)
    tiles = empty(side)
    for row_of_tiles in tiles:  # In steps, for Ctrl-C.
        row_of_tiles.fill(np.inf)
    for i in range(side):
        np.fill_diagonal(tiles[i, i], 0.0)
    listed = problem.links, problem.directed, tiles
    runner.map(_load_links, len(problem.given), *listed, min_chunk=MIN_CHUNK, in_order=True)
    return tiles


def load_in_order(problem: MatrixProblem, order: Ints) -> Floats:
    """Return W with its rows and columns in the given order."""
    tiles = empty(math.ceil(problem.n / TILE))
    padded = np.arange(len(tiles) * TILE, dtype=np.uint32)
    padded[: problem.n] = order
    arguments = problem.matrix, problem.model, padded, tiles
    problem.runner.map(_load_rows, len(padded), *arguments, min_chunk=problem.min_rows)
    return tiles


def empty(side: int, dtype: DTypeLike = np.float64) -> Array:
    """Return room for side × side tiles, which start on a cache line as vector loads like."""
    size = side * side * TILE * TILE
    memory = np.empty(size + 64, dtype)
    skip = -memory.ctypes.data % 64 // memory.itemsize
    return memory[skip : skip + size].reshape(side, side, TILE, TILE)


def multiply(problem: Problem, a: Array, b: Array, product: Array) -> None:
    """Set `product` to a ⊙ b, where a and b are powers of W, as costs or as ranks."""
    run, count, symmetric = problem.runner.map, len(a) ** 2, not problem.directed
    if a.dtype == np.float64:
        run(_tiles.multiply, count, product, a, b, problem.model.r, symmetric)
    else:
        run(_tiles.multiply_ranks, count, product, a, b, symmetric)


def survivors(problem: Problem, best: Floats) -> LinkList:
    """Return the links that the paths in `best` do not beat."""
    runner, model = problem.runner, problem.model
    runner.begin("Comparing")
    if isinstance(problem, MatrixProblem):
        arguments = problem.matrix, model, problem.directed, best
        cells = runner.map(_surviving_cells, problem.n, *arguments, min_chunk=problem.min_rows)
        return problem.take(np.concatenate(cells))
    keep = np.empty(len(problem.given), np.bool_)
    runner.map(
        _keep_surviving_links, len(keep), problem.links, model, best, keep, min_chunk=MIN_CHUNK
    )
    return problem.take(np.flatnonzero(keep))


def to_matrix(tiles: Floats, n: int) -> Floats:
    """Return tiles as an ordinary n × n array."""
    matrix = np.empty((n, n))
    for i, row_of_tiles in enumerate(tiles):
        rows = matrix[i * TILE : (i + 1) * TILE]
        rows[:] = row_of_tiles.swapaxes(0, 1).reshape(TILE, -1)[: len(rows), :n]
    return matrix


@kernel
def _load_rows(
    matrix: Array, model: CostModel, order: UInt32s, tiles: Floats, start: int, stop: int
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
            read_row(matrix, node, model, costs)
            costs[node] = 0.0
        for j in range(len(tiles)):
            cells, nodes = tiles[row // TILE, j, row % TILE], order[j * TILE :]
            for column in range(TILE):
                cells[column] = costs[nodes[column]]


@kernel
def _load_links(links: Links, directed: bool, tiles: Floats, start: int, stop: int) -> None:
    """Lower cells to the costs of listed links."""
    for link in range(start, stop):
        source, target = links.source[link], links.target[link]
        cost = min(links.cost[link], tiles[_cell(source, target)])
        tiles[_cell(source, target)] = cost
        if not directed:
            tiles[_cell(target, source)] = cost


@kernel
def _surviving_cells(
    matrix: Array, model: CostModel, directed: bool, best: Floats, start: int, stop: int
) -> Ints:
    """Return the cells in rows of a matrix that the best paths do not beat."""
    n = len(matrix)
    costs, cells, count = np.empty(n), np.empty(0, np.int64), 0
    for row in range(start, stop):
        read_row(matrix, row, model, costs)
        cells = with_room(cells, count, n)
        for column in range(0 if directed else row + 1, n):
            cells[count] = row * n + column
            count += survives(costs[column], best[_cell(row, column)], model)
    return cells[:count]


@kernel
def _keep_surviving_links(
    links: Links, model: CostModel, best: Floats, keep: Bools, start: int, stop: int
) -> None:
    """Mark the listed links that the best paths do not beat."""
    for link in range(start, stop):
        best_path = best[_cell(links.source[link], links.target[link])]
        keep[link] = survives(links.cost[link], best_path, model)


@inner
def _cell(row: int, column: int) -> tuple[int, int, int, int]:
    return row // TILE, column // TILE, row % TILE, column % TILE
