"""Lays out a large tree, with its branches fanning out and its leaves around their hubs.

It starts from a radial drawing, which gives each branch a wedge of its own. Then all nodes repel
each other while links act as springs. In a tree, a link carries the whole force on the branch
beyond it, so an iteration can move entire branches towards equilibrium, in O(n log n) time.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csgraph, csr_array

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit._viz.graph import StrengthGraph, sums_before
from pfjit._viz.layout.repulsion import repulsion

_ITERATIONS = 120
# A spring stiffens as this power of the size of its branch. At 1, branches would crowd their hub.
_STIFFENING = 0.64


def tree_layout(
    tree: StrengthGraph, random: np.random.Generator, report: Callable[[float], None]
) -> Array:
    """Return a position for each node, and report the share of the work done."""
    n, matrix = tree.n_nodes, tree.matrix()
    order, parent, size = _rooted(matrix, 0)
    centre = order[np.flatnonzero(size > n / 2)[-1]]  # No branch from it holds over half the tree.
    order, parent, size = _rooted(matrix, centre)

    positions = _radial(parent, size, random)
    offsets = positions - positions[parent]
    stiffness = size**_STIFFENING
    for turn, step in enumerate(np.geomspace(0.3, 0.03, _ITERATIONS)):
        report(turn / _ITERATIONS)
        loads = sum_subtrees(parent, repulsion(positions))
        offsets[1:] += step * (loads / stiffness - offsets)[1:]
        positions = sum_from_root(parent, offsets)
    return positions[np.argsort(order)] / np.median(abs(offsets))


def _rooted(matrix: csr_array, root: int) -> tuple[Ints, Ints, Floats]:
    """Return the nodes in breadth-first order and, in that numbering, parents and branch sizes."""
    order, before = csgraph.breadth_first_order(matrix, root)
    before[root] = root
    parent = np.argsort(order)[before[order]]
    return order, parent, sum_subtrees(parent, np.ones(len(order)))


def _radial(parent: Ints, size: Floats, random: np.random.Generator) -> Array:
    """Give each child, in random order, a share of its parent's wedge by the size of its branch."""
    n = len(parent)
    children = 1 + random.permutation(n - 1)
    shift = np.zeros(n)
    shift[children] = 0.5 + sums_before(parent[children], size[children])
    angle = 2 * np.pi / n * (sum_from_root(parent, shift) + size / 2)
    radius = sum_from_root(parent, np.r_[0, np.sqrt(size[1:]) + random.random(n - 1)])
    return radius * np.exp(1j * angle)


@kernel
def sum_subtrees(parent: Ints, values: Array) -> Array:
    """Return each node's value plus those of all its descendants. Parents precede children."""
    sums = values.copy()
    for node in range(len(parent) - 1, 0, -1):
        sums[parent[node]] += sums[node]
    return sums


@kernel
def sum_from_root(parent: Ints, values: Array) -> Array:
    """Return each node's value plus those of all its ancestors."""
    sums = values.copy()
    for node in range(1, len(parent)):
        sums[node] += sums[parent[node]]
    return sums
