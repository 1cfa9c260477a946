"""The public min-⊙ product and Floyd–Warshall, which copy plain arrays into `_tiles` and back."""

import numpy as np
from numpy.typing import ArrayLike

from pfjit._arrays import Array, Floats
from pfjit._errors import InputError
from pfjit._jit.decorators import compiles_to, jitable, kernel
from pfjit.kernels._checks import array, check_distance, check_exponent, real
from pfjit.kernels._microkernel import TILE
from pfjit.kernels._tiles import close_pivot, update_cross, update_rest, update_tile


@jitable
def _min_product(a: Array, b: Array, r: float) -> Floats:
    check_exponent(r)
    if a.shape[1] != b.shape[0]:
        raise InputError("a must have as many columns as b has rows")
    left, right = _to_tiles(a), _to_tiles(b)
    tiles = np.full((left.shape[0], right.shape[1], TILE, TILE), np.inf)
    for i in range(left.shape[0]):
        for j in range(right.shape[1]):
            for via in range(left.shape[1]):
                update_tile(tiles[i, j], left[i, via], right[via, j], float(r))
    product = np.empty((a.shape[0], b.shape[1]))
    _from_tiles(tiles, product)
    return product


@compiles_to(_min_product)
def min_product(a: ArrayLike, b: ArrayLike, r: float) -> Floats:
    """Return the min-⊙ product of two matrices of distances, in O(n·k·m) time on one core.

    Parameters
    ----------
    a, b : array of shapes (n, k) and (k, m)
        Distances from 0. Infinity is no link.
    r : float
        From 1 to infinity, as in `minkowski_add`. At 1 and infinity the product is vectorised, and
        many times as fast. For speed at another r, multiply the r-th powers at r = 1.

    Returns
    -------
    ndarray of shape (n, m)
        Cell (i, j) is the least ``a[i, via] ⊙ b[via, j]``.

    Examples
    --------
    >>> min_product([[3, 6]], [[4], [0]], 1), min_product([[3, 6]], [[4], [0]], 2)
    (array([[6.]]), array([[5.]]))
    """
    left, right = (np.ascontiguousarray(array(*pair, 2), float) for pair in (("a", a), ("b", b)))
    return _min_product(left, right, real("r", r))


@jitable
def _floyd_warshall(d: Floats, r: float) -> None:
    check_exponent(r)
    if d.shape[0] != d.shape[1] or not isinstance(d.dtype.type(0), np.float64):
        raise InputError("d must be a square array of float64")
    tiles = _to_tiles(d)
    side = len(tiles)
    for node in range(len(d)):
        tiles[node // TILE, node // TILE, node % TILE, node % TILE] = 0.0
    for pivot in range(side):
        close_pivot(tiles, pivot, float(r))
        update_cross(tiles, pivot, float(r), False, 0, side)
        update_rest(tiles, pivot, float(r), False, 0, side * side)
    _from_tiles(tiles, d)


@compiles_to(_floyd_warshall)
def floyd_warshall(d: Floats, r: float) -> None:
    """Replace the links in a matrix by the shortest paths under ⊙, in O(n³) time on one core.

    Parameters
    ----------
    d : ndarray of float64, of shape (n, n)
        Distances from 0, with infinity for no link. It is changed in place, and its diagonal
        becomes 0.
    r : float
        From 1 to infinity, as in `min_product`.

    Examples
    --------
    >>> d = np.array([[0, 3, np.inf], [3, 0, 4], [np.inf, 4, 0]])
    >>> floyd_warshall(d, 2)
    >>> d[0]
    array([0., 3., 5.])
    """
    if not isinstance(d, np.ndarray) or not d.flags.writeable:
        raise InputError("d is changed in place, so it must be a NumPy array that can be written")
    _floyd_warshall(array("d", d, 2), real("r", r))


@kernel
def _to_tiles(matrix: Array) -> Floats:
    rows, columns = matrix.shape
    tiles = np.full((-(-rows // TILE), -(-columns // TILE), TILE, TILE), np.inf)
    for i in range(rows):
        for j in range(columns):
            check_distance(matrix[i, j])
            tiles[i // TILE, j // TILE, i % TILE, j % TILE] = matrix[i, j] + 0.0  # Never -0.
    return tiles


@kernel
def _from_tiles(tiles: Floats, matrix: Floats) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            matrix[i, j] = tiles[i // TILE, j // TILE, i % TILE, j % TILE]
