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
    order, parent, size = _centred(tree)
    positions = _radial(parent, size, random)
    offsets = positions - positions[parent]
    stiffness = size**_STIFFENING
    for turn, step in enumerate(np.geomspace(0.3, 0.03, _ITERATIONS)):
        report(turn / _ITERATIONS)
        loads = sum_subtrees(parent, repulsion(positions))
        offsets[1:] += step * (loads / stiffness - offsets)[1:]
        positions = sum_from_root(parent, offsets)
    return positions[np.argsort(order)] / np.median(abs(offsets))


def uncrossed_layout(tree: StrengthGraph, guide: Array) -> Array:
    """Return a drawing without crossings, whose branches turn in the same order as in `guide`.

    Each branch keeps to a wedge of its own, as in Felsenstein's equal-angle method.
    """
    order, parent, size = _centred(tree)
    guide = guide[order]
    onwards = sum_subtrees(parent, guide) / size - guide[parent]
    bearings = np.angle(onwards * np.conj(np.r_[1, (guide - guide[parent])[1:]])[parent])
    angle = _wedges(parent, size, 1 + np.argsort(bearings[1:], kind="stable"))
    lengths = (size * np.bincount(parent, minlength=len(parent))[parent]) ** 0.25
    return sum_from_root(parent, lengths * np.exp(1j * angle))[np.argsort(order)]


def _centred(tree: StrengthGraph) -> tuple[Ints, Ints, Floats]:
    """Root a tree at the node from which no branch holds over half of it."""
    matrix = tree.matrix()
    order, _, size = _rooted(matrix, 0)
    return _rooted(matrix, order[np.flatnonzero(size > tree.n_nodes / 2)[-1]])


def _rooted(matrix: csr_array, root: int) -> tuple[Ints, Ints, Floats]:
    """Return the nodes in breadth-first order and, in that numbering, parents and branch sizes."""
    order, before = csgraph.breadth_first_order(matrix, root)
    before[root] = root
    parent = np.argsort(order)[before[order]]
    return order, parent, sum_subtrees(parent, np.ones(len(order)))


def _radial(parent: Ints, size: Floats, random: np.random.Generator) -> Array:
    """Put each node in the middle of its wedge, with the children in random order."""
    n = len(parent)
    angle = _wedges(parent, size, 1 + random.permutation(n - 1))
    radius = sum_from_root(parent, np.r_[0, np.sqrt(size[1:]) + random.random(n - 1)])
    return radius * np.exp(1j * angle)


def _wedges(parent: Ints, size: Floats, children: Ints) -> Floats:
    """Share each wedge among the children, in turn and by size. Return the middle of each."""
    shift = np.zeros(len(parent))
    shift[children] = 0.5 + sums_before(parent[children], size[children])
    return 2 * np.pi / len(parent) * (sum_from_root(parent, shift) + size / 2)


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
