"""The longest link on the path between any two nodes of a minimum spanning tree, in O(1) time.

Put the nodes in the order of the single-linkage dendrogram's leaves, and call the height at which
two neighbours join their gap. The answer is then the greatest gap between the two nodes' places,
which a sparse table gives. Building both takes O(n log n) time.

Gower and Ross (1969), "Minimum spanning trees and single linkage cluster analysis".
"""

import math

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._network.link_list import LinkList
from pfjit.kernels._union_find import find, make_sets, union


def single_linkage(tree: LinkList, n_nodes: int) -> tuple[Ints, Floats]:
    """Return the order of the nodes, and the gap before each. Between two trees it is infinite."""
    tree = tree.take(np.argsort(tree.weight))
    return _chain(n_nodes, tree.source, tree.target, tree.weight)


def sparse_table(gaps: Array) -> Array:
    """Return the table whose row k holds the greatest of each 2**k gaps in a row."""
    table = np.tile(gaps, (len(gaps).bit_length(), 1))
    table[:, 0] = 0  # No gap comes before the first place, so this cell can stand for none.
    for level in range(1, len(table)):
        step, below = 2 ** (level - 1), table[level - 1]
        np.maximum(below[:-step], below[step:], out=table[level, :-step])
    return table


@inner
def greatest_gap(table: Array, one: int, other: int) -> float:
    """Return the greatest gap between two places."""
    if one == other:
        return table[0, 0]
    low, high = min(one, other) + 1, max(one, other) + 1
    level = math.frexp(float(high - low))[1] - 1
    return max(table[level, low], table[level, high - (1 << level)])


@kernel
def _chain(n: int, source: Ints, target: Ints, weight: Floats) -> tuple[Ints, Floats]:
    """Join the nodes' chains end to end, shortest link first. A chain starts at its root."""
    parent, last, following = make_sets(n), np.arange(n), np.full(n, -1)
    gap_before = np.full(n, np.inf)
    for link in range(len(weight)):
        one, other = find(parent, source[link]), find(parent, target[link])
        if one != other:
            joined = union(parent, one, other)
            root = one + other - joined
            following[last[root]] = joined
            last[root] = last[joined]
            gap_before[joined] = weight[link]
    order, gaps, place = np.empty(n, np.int64), np.empty(n), 0
    for root in range(n):
        node = root if parent[root] < 0 else -1
        while node >= 0:
            order[place], gaps[place] = node, gap_before[node]
            node, place = following[node], place + 1
    return order, gaps
