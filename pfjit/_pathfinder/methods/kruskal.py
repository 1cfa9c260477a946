"""Kruskal's algorithm on a union-find forest, keeping the links of every minimum spanning forest.

Links are tested in order of cost. A kept link joins its two trees only once it is cheaper than the
limit of the link under test, so tied links are all tested before any of them joins.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Int32s, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._csr import Links

# The entries of `Forest.tally`.
KEPT, JOINED = range(2)

_BATCH = 256


class Forest(NamedTuple):
    """The trees so far, and the links kept so far, cheapest first."""

    parent: Int32s  # A root holds minus the size of its tree.
    kept: Ints
    tally: Ints


def new_forest(n_nodes: int, n_links: int) -> Forest:
    """Return a forest of single nodes."""
    return Forest(
        np.full(n_nodes, -1, np.int32), np.empty(n_links, np.int64), np.zeros(2, np.int64)
    )


@kernel
def grow_forest(
    links: Links, order: Ints, slack: float, forest: Forest, start: int, stop: int
) -> None:
    """Test the links in `order`, none of them cheaper than any tested before."""
    ends, costs = np.empty((_BATCH, 2), np.int64), np.empty(_BATCH)
    for first in range(start, stop, _BATCH):
        batch = order[first : min(first + _BATCH, stop)]
        for i, link in enumerate(batch):  # With no branch between them, cache misses overlap.
            ends[i, 0], ends[i, 1] = links.source[link], links.target[link]
            costs[i] = links.cost[link]
        for i, link in enumerate(batch):
            _join_below(links, costs[i] * slack, forest)
            if _root(forest.parent, ends[i, 0]) != _root(forest.parent, ends[i, 1]):
                forest.kept[forest.tally[KEPT]] = link
                forest.tally[KEPT] += 1


@kernel
def label_trees(links: Links, limit: float, forest: Forest, tree: Int32s) -> None:
    """Name each node's tree in the forest of kept links that cost less than `limit`."""
    _join_below(links, limit, forest)
    for node in range(len(tree)):
        tree[node] = _root(forest.parent, node)


@kernel
def links_between_trees(
    links: Links, tree: Int32s, low: float, high: float, start: int, stop: int
) -> Ints:
    """Return the links between different trees that cost from `low` up to `high`."""
    found, count = np.empty(stop - start, np.int64), 0
    # Both loops write every candidate and step over the good ones, so no branch is mispredicted.
    for link in range(start, stop):
        found[count] = link
        count += (low <= links.cost[link]) & (links.cost[link] < high)
    in_band, count = count, 0
    for link in found[:in_band]:
        found[count] = link
        count += tree[links.source[link]] != tree[links.target[link]]
    return found[:count]


@inner
def _join_below(links: Links, limit: float, forest: Forest) -> None:
    parent, tally = forest.parent, forest.tally
    while tally[JOINED] < tally[KEPT] and links.cost[forest.kept[tally[JOINED]]] < limit:
        link = forest.kept[tally[JOINED]]
        tally[JOINED] += 1
        large, small = _root(parent, links.source[link]), _root(parent, links.target[link])
        if large != small:
            if parent[large] > parent[small]:
                large, small = small, large
            parent[large] += parent[small]
            parent[small] = large


@inner
def _root(parent: Int32s, node: int) -> int:
    while parent[node] >= 0:
        above = parent[node]
        if parent[above] < 0:
            return above
        parent[node] = parent[above]  # Halve the path for next time.
        node = parent[above]
    return node
