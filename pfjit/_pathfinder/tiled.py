"""What the dense methods share: the matrix of costs in tiles, its products, and the last test."""

import math

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats, Ints
from pfjit._network.link_list import LinkList
from pfjit._pathfinder.problem import GRAIN, MatrixProblem, Problem
from pfjit.kernels import _tiles as kernels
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
    runner.map(kernels.load_links, len(problem.given), *listed, grain=GRAIN, in_order=True)
    return tiles


def load_in_order(problem: MatrixProblem, order: Ints) -> Floats:
    """Return W with its rows and columns in the given order."""
    tiles = empty(math.ceil(problem.n / TILE))
    padded = np.arange(len(tiles) * TILE, dtype=np.uint32)
    padded[: problem.n] = order
    arguments = problem.matrix, problem.rule, padded, tiles
    problem.runner.map(kernels.load_rows, len(padded), *arguments, grain=problem.row_grain)
    return tiles


def empty(side: int) -> Floats:
    """Return room for side × side tiles, which start on a cache line as vector loads like."""
    size = side * side * TILE * TILE
    memory = np.empty(size + 8)
    skip = -memory.ctypes.data % 64 // 8
    return memory[skip : skip + size].reshape(side, side, TILE, TILE)


def multiply(problem: Problem, a: Floats, b: Floats, product: Floats) -> None:
    """Set `product` to a ⊙ b, where a and b are powers of W."""
    arguments = product, a, b, problem.rule.r, not problem.directed
    problem.runner.map(kernels.multiply, len(a) ** 2, *arguments)


def survivors(problem: Problem, best: Floats) -> LinkList:
    """Return the links that the paths in `best` do not beat."""
    runner, rule = problem.runner, problem.rule
    runner.begin("Comparing")
    if isinstance(problem, MatrixProblem):
        arguments = problem.matrix, rule, problem.directed, best
        cells = runner.map(kernels.surviving_cells, problem.n, *arguments, grain=problem.row_grain)
        return problem.take(np.concatenate(cells))
    keep = np.empty(len(problem.given), np.bool_)
    runner.map(
        kernels.keep_surviving_links, len(keep), problem.links, rule, best, keep, grain=GRAIN
    )
    return problem.take(np.flatnonzero(keep))


def to_matrix(tiles: Floats, n: int) -> Floats:
    """Return tiles as an ordinary n × n array."""
    matrix = np.empty((n, n))
    for i, row_of_tiles in enumerate(tiles):
        rows = matrix[i * TILE : (i + 1) * TILE]
        rows[:] = row_of_tiles.swapaxes(0, 1).reshape(TILE, -1)[: len(rows), :n]
    return matrix
