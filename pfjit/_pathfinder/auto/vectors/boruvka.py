"""Candidates for PFnet(∞, n−1) of points in few dimensions, by Borůvka's algorithm on a k-d tree.

In each round, every component joins its nearest other one. The candidates are all the links out of
a component that tie with its shortest: any other link has a path of shorter ones by the time its
ends are joined. Each point's nearest few neighbours settle most of this. A point searches the tree
only if a point beyond them could still tie. As a rule it takes O(n log n) time and O(n) memory.

After March, Ram and Gray (2010), "Fast Euclidean minimum spanning tree: algorithm, analysis, and
applications".
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Int32s, Ints, UInt32s
from pfjit._jit.decorators import inner, kernel
from pfjit._network.link_list import LinkList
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
    LEAF_SIZE,
    NO_LABEL,
    STACK_SIZE,
    KDTree,
    n_leaves,
    next_leaf,
    points_in,
    square,
    square_to_box,
    start_walk,
)
from pfjit.kernels._growable import with_room
from pfjit.kernels._union_find import find, make_sets, union

_NEIGHBOURS = 4
_MIN_LEAVES = 256


class Components(NamedTuple):
    """The state between rounds. All distances are squared, and points are in the tree's order."""

    neighbours: UInt32s  # Of each point, nearest first.
    squares: Floats  # To those neighbours.
    n_inside: UInt32s  # How many of the first neighbours are known to be in the point's component.
    floor: Floats  # No other point outside the component is nearer than this.
    parent: Int32s  # The components as disjoint sets,
    component: Int32s  # and each point's root.
    labels: Int32s  # For each cell of the tree, the one component of all its points, if any.
    shortest: Floats  # For each root, some link out of its component. Threads may lose an update.


def candidates(embedding: Embedding, runner: Runner) -> LinkList:
    """Return links among which are all those of the PFnet, in the order of a matrix's cells."""
    tree = kd_tree.build(embedding.points(), runner)
    n, count, tolerance = len(tree.points), n_leaves(tree), embedding.tolerance
    state = Components(
        neighbours=np.zeros((n, _NEIGHBOURS), np.uint32),
        squares=np.full((n, _NEIGHBOURS), np.inf),
        n_inside=np.zeros(n, np.uint32),
        floor=np.empty(n),
        parent=make_sets(n),
        component=np.arange(n, dtype=np.int32),
        labels=np.full(2 * count, NO_LABEL, np.int32),
        shortest=np.full(n, np.inf),
    )
    runner.begin("Finding neighbours")
    runner.map(_find_neighbours, count, tree, state, min_chunk=_MIN_LEAVES)

    def links_out(start: int, stop: int) -> Ints:
        pairs = _links_out(tree, state, tolerance, start, stop)
        counter.add(len(pairs))
        return pairs

    found, counter = [np.empty(0, np.int64)], LinkCounter()
    runner.begin("Joining components", passes=n.bit_length())  # There are about log₄ n rounds.
    while state.parent[state.component[0]] != -n:
        runner.map(_bound_by_neighbours, n, state, min_chunk=16 * LEAF_SIZE * _MIN_LEAVES)
        pairs = np.concatenate(runner.map(links_out, count, min_chunk=4 * _MIN_LEAVES))
        found.append(pairs[: _join(tree, state, tolerance, pairs)])
    pairs = np.concatenate(found)
    return embedding.links(tree.node[pairs >> PAIR_BITS], tree.node[pairs & SECOND_NODE], runner)


@kernel
def _find_neighbours(tree: KDTree, state: Components, start: int, stop: int) -> None:
    """List the nearest neighbours of the points in some leaves."""
    stack = np.empty(STACK_SIZE, np.int64)
    for home in range(n_leaves(tree) + start, n_leaves(tree) + stop):
        cell, size = next_leaf(tree, home, np.inf, state.labels, stack, start_walk(home, stack))
        while cell:
            reach = _offer_leaf(tree, state, home, cell)
            cell, size = next_leaf(tree, home, reach, state.labels, stack, size)


@inner
def _offer_leaf(tree: KDTree, state: Components, home: int, cell: int) -> float:
    """Offer a leaf's points as neighbours to those of `home`. Returns the longest list's reach."""
    neighbours, squares, reach = state.neighbours, state.squares, 0.0
    for i in points_in(tree, home):
        if square_to_box(tree, i, cell) < squares[i, _NEIGHBOURS - 1]:
            for j in points_in(tree, cell):
                new, rank = square(tree, i, j), _NEIGHBOURS - 1
                if new < squares[i, rank] and i != j:
                    while rank and squares[i, rank - 1] > new:
                        neighbours[i, rank] = neighbours[i, rank - 1]
                        squares[i, rank] = squares[i, rank - 1]
                        rank -= 1
                    neighbours[i, rank], squares[i, rank] = j, new
        state.floor[i] = squares[i, _NEIGHBOURS - 1]
        reach = max(reach, state.floor[i])
    return np.nextafter(reach, -np.inf)  # A tie with the last neighbour would not be listed.


@kernel
def _bound_by_neighbours(state: Components, start: int, stop: int) -> None:
    """Lower `shortest` to each point's nearest listed neighbour in another component."""
    component = state.component
    for i in range(np.uint64(start), np.uint64(stop)):
        rank, own = np.int64(state.n_inside[i]), component[i]
        while rank < _NEIGHBOURS and component[state.neighbours[i, rank]] == own:
            rank += 1
        state.n_inside[i] = rank
        if rank < _NEIGHBOURS:
            state.shortest[own] = min(state.shortest[own], state.squares[i, rank])


@kernel
def _links_out(
    tree: KDTree, state: Components, tolerance: Tolerance, start: int, stop: int
) -> Ints:
    """Return links out of the components in some leaves, with all that tie with the shortest."""
    pairs, count, stack = np.empty(0, np.int64), 0, np.empty(STACK_SIZE, np.int64)
    nearest = np.empty(LEAF_SIZE)
    for home in range(n_leaves(tree) + start, n_leaves(tree) + stop):
        pairs = with_room(pairs, count, LEAF_SIZE * _NEIGHBOURS)
        count, reach = _listed_links_out(tree, state, tolerance, home, nearest, pairs, count)
        if reach < 0:
            continue
        cell, size = next_leaf(tree, home, reach, state.labels, stack, start_walk(home, stack))
        while cell:
            pairs = with_room(pairs, count, LEAF_SIZE**2)
            count, reach = _search_leaf(tree, state, tolerance, home, cell, nearest, pairs, count)
            cell, size = next_leaf(tree, home, reach, state.labels, stack, size)
        for k, i in enumerate(points_in(tree, home)):
            state.floor[i] = max(state.floor[i], nearest[k])
    return pairs[:count]


@inner
def _listed_links_out(
    tree: KDTree, state: Components, tolerance: Tolerance, home: int, nearest: Floats, pairs: Ints,
    count: int,
) -> tuple[int, float]:  # fmt: skip
    """Add a leaf's listed links that may tie. Returns their count, and how far to search, or −1.

    `nearest` gets the reach of each point that must search, and −1 for the others.
    """
    furthest = -1.0
    for k, i in enumerate(points_in(tree, home)):
        own = state.component[i]
        reach = _reach(state, tolerance, own)
        for rank in range(np.int64(state.n_inside[i]), _NEIGHBOURS):
            if state.squares[i, rank] > reach or state.squares[i, rank] == np.inf:
                break
            pairs[count] = np.int64(i) << PAIR_BITS | np.int64(state.neighbours[i, rank])
            count += state.component[state.neighbours[i, rank]] != own
        nearest[k] = reach if state.floor[i] <= reach else -1.0
        furthest = max(furthest, nearest[k])
    return count, furthest


@inner
def _search_leaf(
    tree: KDTree, state: Components, tolerance: Tolerance, home: int, cell: int, nearest: Floats,
    pairs: Ints, count: int,
) -> tuple[int, float]:  # fmt: skip
    """Add the links from `home` into a leaf that may tie, and return as `_listed_links_out` does.

    `nearest` falls to a bound on each point's distance to other components.
    """
    furthest = -1.0
    for k, i in enumerate(points_in(tree, home)):
        if nearest[k] < 0:
            continue
        own = state.component[i]
        reach = _reach(state, tolerance, own)
        if state.labels[cell] != own and square_to_box(tree, i, cell) <= reach:
            for j in points_in(tree, cell):
                found = square(tree, i, j)
                if found <= reach and state.component[j] != own:
                    pairs[count], count = np.int64(i) << PAIR_BITS | np.int64(j), count + 1
                    nearest[k] = min(nearest[k], found)
                    state.shortest[own] = min(state.shortest[own], found)
                    reach = min(reach, found * tolerance.factor + tolerance.floor)
        nearest[k], furthest = min(nearest[k], reach), max(furthest, reach)
    return count, furthest


@inner
def _reach(state: Components, tolerance: Tolerance, component: int) -> float:
    return state.shortest[component] * tolerance.factor + tolerance.floor


@kernel
def _join(tree: KDTree, state: Components, tolerance: Tolerance, pairs: Ints) -> int:
    """Join components by their shortest links. Counts the tied links, moved to the front."""
    component, squares, count = state.component, np.empty(len(pairs)), 0
    for k, pair in enumerate(pairs):
        i = pair >> PAIR_BITS
        squares[k] = square(tree, i, pair & SECOND_NODE)
        state.shortest[component[i]] = min(state.shortest[component[i]], squares[k])
    for k, pair in enumerate(pairs):
        pairs[count], squares[count] = pair, squares[k]
        count += squares[k] <= _reach(state, tolerance, component[pair >> PAIR_BITS])
    for k, pair in enumerate(pairs[:count]):
        own = component[pair >> PAIR_BITS]
        if squares[k] == state.shortest[own]:
            # Only one: two tied links could join components that have a shorter link between them.
            state.shortest[own] = -1.0
            one, other = find(state.parent, own), find(state.parent, pair & SECOND_NODE)
            if one != other:
                union(state.parent, one, other)

    for cell in range(2 * n_leaves(tree) - 1, 0, -1):
        if cell < n_leaves(tree):
            left, right = state.labels[2 * cell], state.labels[2 * cell + 1]
            state.labels[cell] = left if left == right else NO_LABEL
            continue
        least, greatest = len(component), 0
        for i in points_in(tree, cell):
            root = component[i] = find(state.parent, component[i])
            least, greatest, state.shortest[i] = min(least, root), max(greatest, root), np.inf
        state.labels[cell] = least if least == greatest else NO_LABEL
    return count
