"""A balanced k-d tree, built in O(n log n) time, and the walk over the leaves near one leaf.

The points are put in the tree's order, so a leaf is a range of them. Cell 1 is the root, the
children of cell c are 2c and 2c + 1, and all leaves are on the last level.

Bentley (1975), "Multidimensional binary search trees used for associative searching".
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Int32s, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._parallel import Runner
from pfjit._pathfinder.problem import MIN_CHUNK

LEAF_SIZE = 16  # At most.
STACK_SIZE = 128
NO_LABEL = -1


class KDTree(NamedTuple):
    """Points, and the bounding box of each cell."""

    points: Floats
    node: Ints  # The network's number for each point.
    first: Ints  # For each leaf its first point, and lastly the number of points.
    low: Floats
    high: Floats
    axes: tuple[int, ...]  # As a tuple, their number is known to the compiler, which unrolls loops.


def build(points: Floats, runner: Runner) -> KDTree:
    """Return the tree of an array, which it reorders and keeps."""
    n, d = points.shape
    depth = ((n - 1) // LEAF_SIZE).bit_length()
    first, boxes = np.arange(2**depth + 1) * n // 2**depth, np.empty((2, 2 ** (depth + 1), d))
    tree = KDTree(points, np.arange(n), first, boxes[0], boxes[1], tuple(range(d)))
    runner.begin("Building a k-d tree", passes=depth + 1)
    for level in range(depth + 1):
        runner.map(_split_cells, 2**level, tree, level, min_chunk=MIN_CHUNK * 2**level // n)
    return tree


@inner
def n_leaves(tree: KDTree) -> int:
    """Return the number of leaves, which is also the first leaf's cell."""
    return len(tree.first) - 1


@inner
def points_in(tree: KDTree, cell: int) -> range:
    """Return the points of a cell that is a leaf."""
    leaf = cell - n_leaves(tree)
    return range(np.uint64(tree.first[leaf]), np.uint64(tree.first[leaf + 1]))


@inner
def square(tree: KDTree, i: int, j: int) -> float:
    """Return the squared distance between two points."""
    total = 0.0
    for axis in range(len(tree.axes)):
        total += (tree.points[i, axis] - tree.points[j, axis]) ** 2
    return total


@inner
def square_to_box(tree: KDTree, i: int, cell: int) -> float:
    """Return the squared distance from a point to a cell's box."""
    total, box = 0.0, np.uint64(cell)
    for axis in range(len(tree.axes)):
        value = tree.points[i, axis]
        total += max(tree.low[box, axis] - value, value - tree.high[box, axis], 0.0) ** 2
    return total


@inner
def start_walk(cell: int, stack: Ints) -> int:
    """Stack a leaf, and below it the cells that cover all other points. Returns their number."""
    size = 1
    while cell >> size:
        size += 1
    stack[size - 1] = cell
    for height in range(size - 1):
        stack[size - 2 - height] = (cell >> height) ^ 1
    return size


@inner
def next_leaf(
    tree: KDTree, home: int, reach: float, labels: Int32s, stack: Ints, size: int
) -> tuple[int, int]:
    """Return the next leaf within the square `reach` of `home`, or 0, and the size of the stack.

    If `home` has a label, cells with the same label are passed over.
    """
    while size:
        size -= 1
        cell = stack[size]
        if labels[cell] == labels[home] != NO_LABEL or _square_between(tree, home, cell) > reach:
            continue
        if cell >= n_leaves(tree):
            return cell, size
        left, right = 2 * cell, 2 * cell + 1
        nearer = left + (_square_between(tree, home, right) < _square_between(tree, home, left))
        stack[size], stack[size + 1], size = nearer ^ 1, nearer, size + 2
    return 0, 0


@inner
def _square_between(tree: KDTree, one: int, other: int) -> float:
    total, a, b = 0.0, np.uint64(one), np.uint64(other)
    for axis in range(len(tree.axes)):
        above = tree.low[a, axis] - tree.high[b, axis]
        below = tree.low[b, axis] - tree.high[a, axis]
        total += max(above, below, 0.0) ** 2
    return total


@kernel
def _split_cells(tree: KDTree, level: int, start: int, stop: int) -> None:
    """Find the boxes of some cells of a level, and halve each along its longest side."""
    span = n_leaves(tree) >> level
    for place in range(start, stop):
        cell = (1 << level) + place
        begin = tree.first[place * span]
        end = tree.first[(place + 1) * span]
        longest, widest = -1.0, 0
        for axis in range(len(tree.axes)):
            low, high = np.inf, -np.inf
            for i in range(np.uint64(begin), np.uint64(end)):
                value = tree.points[i, axis]
                low, high = (value if value < low else low), (value if value > high else high)
            tree.low[cell, axis], tree.high[cell, axis] = low, high
            if high - low > longest:
                longest, widest = high - low, axis
        if span > 1:
            _select(tree, widest, begin, tree.first[place * span + span // 2], end)


@inner
def _select(tree: KDTree, axis: int, begin: int, middle: int, end: int) -> None:
    """Move the points with the lowest coordinates before `middle`, by quickselect."""
    state = end  # Of a random sequence, so that no order of the points is slow.
    while begin < middle < end:
        state = (state * 48271 + 1) % 2147483647
        third = (end - begin) // 3
        i = begin + state % (end - begin - 2 * third)
        a = tree.points[i, axis]
        b = tree.points[i + third, axis]
        c = tree.points[i + 2 * third, axis]
        pivot = max(min(a, b), min(max(a, b), c))
        split = _partition(tree, axis, begin, end, pivot)
        if split == begin:  # The pivot is the least value, so set its ties apart.
            split = _partition(tree, axis, begin, end, np.nextafter(pivot, np.inf))
            if split >= middle:
                return
        begin, end = (split, end) if split <= middle else (begin, split)


@inner
def _partition(tree: KDTree, axis: int, begin: int, end: int, pivot: float) -> int:
    """Move the points below the pivot to the front. All are swapped: no branch to mispredict."""
    points, node, split = tree.points, tree.node, begin
    for i in range(np.uint64(begin), np.uint64(end)):
        j, is_below = np.uint64(split), points[i, np.uint64(axis)] < pivot
        for other in range(len(tree.axes)):
            points[i, other], points[j, other] = points[j, other], points[i, other]
        node[i], node[j] = node[j], node[i]
        split += is_below
    return split
