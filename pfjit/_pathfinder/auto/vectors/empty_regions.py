"""PFnet(r, 2) of points in few dimensions, for r from 2, on a k-d tree.

A link is kept if a region between its ends holds no other point. At r = 2 the region is the ball on
the link as a diameter, which gives the Gabriel graph; at r = ∞ it is the lune, which gives the
relative neighbourhood graph.

Each point walks the tree outward and keeps a few witnesses: the points that no other witness
refutes. A witness refutes all that lies in a half-space behind it, so most cells are passed over
whole. The links to the witnesses are then tested against all points. As a rule it takes O(n log n)
time and O(n) memory.

Gabriel and Sokal (1969), "A new statistical approach to geographic variation analysis", and
Toussaint (1980), "The relative neighbourhood graph of a finite planar set".
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._network.link_list import LinkList
from pfjit._network.pair_distances import Vectors, distance
from pfjit._parallel import Runner
from pfjit._pathfinder.auto.vectors import kd_tree
from pfjit._pathfinder.auto.vectors.embedding import (
    PAIR_BITS,
    SECOND_NODE,
    Embedding,
    LinkCounter,
    Tolerance,
)
from pfjit._pathfinder.auto.vectors.kd_tree import (
    STACK_SIZE,
    KDTree,
    n_leaves,
    points_in,
    square,
    square_to_box,
    start_walk,
)
from pfjit._pathfinder.cost_model import CostModel
from pfjit.kernels._growable import with_room
from pfjit.kernels._minkowski import add_lengths

_MIN_LEAVES = 32


class Region(NamedTuple):
    """What makes a point a witness against a link."""

    vectors: Vectors
    model: CostModel
    tolerance: Tolerance


def candidates(embedding: Embedding, model: CostModel, runner: Runner, are_final: bool) -> LinkList:
    """Return the links of PFnet(r, 2) and a few more, or with `are_final` exactly those."""
    tree, counter = kd_tree.build(embedding.points(), runner), LinkCounter()
    region = Region(embedding.vectors, model, embedding.tolerance)

    def search(witnesses: Ints, start: int, stop: int) -> Ints:
        pairs = _unrefuted_links(tree, region, are_final, witnesses, start, stop)
        counter.add(len(pairs))
        return pairs

    runner.begin("Searching")
    scratch = partial(np.empty, len(tree.points), np.int64)
    pairs = np.concatenate(
        runner.map(search, n_leaves(tree), min_chunk=_MIN_LEAVES, scratch=scratch)
    )
    return embedding.links(tree.node[pairs >> PAIR_BITS], tree.node[pairs & SECOND_NODE], runner)


@kernel
def _unrefuted_links(
    tree: KDTree, region: Region, are_final: bool, witnesses: Ints, start: int, stop: int
) -> Ints:
    """Return the links from the points in some leaves to later points."""
    pairs, count, stack = np.empty(0, np.int64), 0, np.empty(STACK_SIZE, np.int64)
    for home in range(n_leaves(tree) + start, n_leaves(tree) + stop):
        for i in range(tree.first[home - n_leaves(tree)], tree.first[home - n_leaves(tree) + 1]):
            n_witnesses = _find_witnesses(tree, region, home, i, stack, witnesses)
            pairs = with_room(pairs, count, n_witnesses)
            for j in witnesses[:n_witnesses]:
                if j > i and (not are_final or _is_empty(tree, region, home, i, j, stack)):
                    pairs[count], count = i << PAIR_BITS | j, count + 1
    return pairs[:count]


@inner
def _find_witnesses(
    tree: KDTree, region: Region, home: int, i: int, stack: Ints, witnesses: Ints
) -> int:
    """List the points that no witness refutes as neighbours of point i, and count them."""
    points, size, count = tree.points, start_walk(home, stack), 0
    while size:
        size -= 1
        cell = stack[size]
        if _is_refuted(tree, region, i, tree.low, tree.high, cell, witnesses, 0, count):
            continue
        if cell < n_leaves(tree):
            left, right = 2 * cell, 2 * cell + 1
            nearer = left + (square_to_box(tree, i, right) < square_to_box(tree, i, left))
            stack[size], stack[size + 1], size = nearer ^ 1, nearer, size + 2
            continue
        for point in points_in(tree, cell):
            j: Any = np.int64(point)
            if j == i or _is_refuted(tree, region, i, points, points, j, witnesses, 0, count):
                continue
            witnesses[count], n_left = j, 0
            for k in range(count):  # The new witness may refute earlier ones.
                other = witnesses[n_left] = witnesses[k]
                n_left += not _is_refuted(
                    tree, region, i, points, points, other, witnesses, count, count + 1
                )
            witnesses[n_left], count = j, n_left + 1
    return count


@inner
def _is_refuted(
    tree: KDTree, region: Region, i: int, low: Floats, high: Floats, box: int, witnesses: Ints,
    start: int, stop: int,
) -> bool:  # fmt: skip
    """Tell whether one of some witnesses surely beats every link from point i into a box."""
    points, own, row, nearest, furthest = tree.points, np.uint64(i), np.uint64(box), 0.0, 0.0
    for axis in range(len(tree.axes)):
        below, above = low[row, axis] - points[own, axis], high[row, axis] - points[own, axis]
        nearest += max(below, -above, 0.0) ** 2
        furthest += max(-below, above) ** 2
    margin = (region.tolerance.factor - 1) * furthest + 2 * region.tolerance.floor
    # With u and v leading from i to the witness and to the far end, |v − u|² = |v|² − 2u·v + |u|².
    times = 1.0 if region.model.r == np.inf else 2.0
    for k in range(np.uint64(start), np.uint64(stop)):
        witness, length, product = np.uint64(witnesses[k]), 0.0, 0.0
        for axis in range(len(tree.axes)):
            origin = points[own, axis]
            step = points[witness, axis] - origin
            length += step * step
            product += min(step * (low[row, axis] - origin), step * (high[row, axis] - origin))
        if (2 * product - times * length > margin) & (nearest - length > margin):
            return True
    return False


@inner
def _is_empty(tree: KDTree, region: Region, home: int, i: int, j: int, stack: Ints) -> bool:
    """Tell whether no point at all gives a shorter path from i to j, by the exact distances."""
    vectors, model, source, target = region.vectors, region.model, tree.node[i], tree.node[j]
    reach = square(tree, i, j) * region.tolerance.factor + region.tolerance.floor
    size = start_walk(home, stack)
    while size:
        size -= 1
        cell = stack[size]
        if square_to_box(tree, i, cell) > reach or square_to_box(tree, j, cell) > reach:
            continue
        if cell < n_leaves(tree):
            stack[size], stack[size + 1], size = 2 * cell, 2 * cell + 1, size + 2
            continue
        for point in points_in(tree, cell):
            via = tree.node[point]
            if (
                max(square(tree, i, point), square(tree, j, point)) <= reach
                and source != via != target
            ):
                legs = distance(vectors, source, via), distance(vectors, via, target)
                limit = distance(vectors, source, target) * model.tie_factor
                if add_lengths(legs[0], legs[1], model.r) < limit:
                    return False
    return True
