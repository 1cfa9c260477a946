"""Reading a user's square matrix in place: which cells are links, and whether it is symmetric."""

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel

# A square of this side and its mirror image stay in cache together.
STRIP = 64


@inner
def is_link(cell: float, zero_is_link: bool) -> bool:
    """Tell whether an off-diagonal cell holds a link."""
    return (abs(cell) < np.inf) & (zero_is_link | (cell != 0))


@kernel
def survey(matrix: Array, zero_is_link: bool, start: int, stop: int) -> Floats:
    """Summarise the off-diagonal cells in strips of rows, with their mirror images.

    Returns the counts of links and of zeros, the least and greatest weight, and the largest
    relative gap between a cell and its mirror image, which is infinite if only one is a link.
    """
    n = len(matrix)
    # One running figure for each column of a square, so that the loop below is vectorised.
    links, zeros, gap = np.zeros(STRIP), np.zeros(STRIP), np.zeros(STRIP)
    least, greatest = np.full(STRIP, np.inf), np.full(STRIP, -np.inf)
    # A square is copied before it is turned: a plain copy keeps many cache misses in flight.
    copy, mirror = np.empty((STRIP, STRIP + 8)), np.empty((STRIP, STRIP + 8))

    for top in range(start * STRIP, stop * STRIP, STRIP):
        height = min(STRIP, n - top)
        for left in range(top, n, STRIP):
            right = min(left + STRIP, n)
            for j in range(right - left):
                cells = matrix[left + j, top : top + height]
                for i in range(height):
                    copy[j, i] = cells[i]
            if left > top and _is_mirrored(matrix, top, left, right, copy):
                low, high = _extremes(copy, right - left)
                if low > 0 and high < np.inf:  # The common case: all are links, and none differs.
                    links[0] += 2 * STRIP * (right - left)
                    least[0], greatest[0] = min(least[0], low), max(greatest[0], high)
                    continue
            for i in range(height):
                for j in range(right - left):
                    mirror[i, j] = copy[j, i]
            for i in range(height):
                first = max(left, top + i + 1)
                above, below = matrix[top + i, first:right], mirror[i, first - left :]
                for j in range(len(above)):
                    a, b = np.float64(above[j]), below[j]
                    has_a, has_b = is_link(a, zero_is_link), is_link(b, zero_is_link)
                    links[j] += (1.0 if has_a else 0.0) + (1.0 if has_b else 0.0)
                    zeros[j] += (1.0 if a == 0 else 0.0) + (1.0 if b == 0 else 0.0)
                    least[j] = min(least[j], a if has_a else np.inf, b if has_b else np.inf)
                    greatest[j] = max(greatest[j], a if has_a else -np.inf, b if has_b else -np.inf)
                    apart = abs(a - b) / max(abs(a), abs(b)) if has_a & has_b & (a != b) else 0.0
                    gap[j] = max(gap[j], apart if has_a == has_b else np.inf)

    summary = np.array([0.0, 0.0, np.inf, -np.inf, 0.0])
    for j in range(STRIP):
        summary[0] += links[j]
        summary[1] += zeros[j]
        summary[2] = min(summary[2], least[j])
        summary[3] = max(summary[3], greatest[j])
        summary[4] = max(summary[4], gap[j])
    return summary


@inner
def _is_mirrored(matrix: Array, top: int, left: int, right: int, copy: Floats) -> bool:
    """Tell whether a square of the matrix is the transpose of `copy`."""
    for i in range(STRIP):
        above = matrix[top + i, left:right]
        for j in range(len(above)):
            if above[j] != copy[j, i]:
                return False
    return True


@inner
def _extremes(square: Floats, height: int) -> tuple[float, float]:
    """Return the least and greatest cell, or else a negative cell first."""
    # The bits of other floats sort as the floats do, and only a minimum of integers is vectorised.
    low, high = np.int64(np.iinfo(np.int64).max), np.int64(0)
    for j in range(height):
        for i in range(STRIP):
            bits = np.int64(np.float64(square[j, i]).view(np.int64))
            low, high = min(low, bits), max(high, bits)
    return np.int64(low).view(np.float64), np.int64(high).view(np.float64)


@kernel
def unpack_cells(
    matrix: Array, cells: Ints, source: Ints, target: Ints, weight: Floats, start: int, stop: int
) -> None:
    """Fill in the links in ascending cells, each numbered ``row * n + column``."""
    n, row = len(matrix), 0
    for link in range(np.uint64(start), np.uint64(stop)):
        if cells[link] >= (row + 1) * n:
            row = cells[link] // n
        column = cells[link] - row * n
        source[link], target[link], weight[link] = row, column, matrix[row, column]
