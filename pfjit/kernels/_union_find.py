"""Disjoint sets of nodes, with union by size and path halving.

A step takes nearly O(1) amortised time. The sets are one array: each node holds its parent, and a
root holds minus the size of its set.

Tarjan and van Leeuwen (1984), "Worst-case analysis of set union algorithms".
"""

import numpy as np

from pfjit._arrays import Int32s
from pfjit._jit.decorators import inner, jitable


@jitable
def make_sets(n_nodes: int) -> Int32s:
    """Return a set of its own for each node."""
    return np.full(n_nodes, -1, np.int32)


@inner
def find(parent: Int32s, node: int) -> int:
    """Return the root of a node's set."""
    while parent[node] >= 0:
        above = parent[node]
        if parent[above] < 0:
            return above
        parent[node] = parent[above]
        node = parent[above]
    return node


@inner
def union(parent: Int32s, root: int, other_root: int) -> int:
    """Join two different sets, and return the root that is one no longer."""
    if parent[root] > parent[other_root]:
        root, other_root = other_root, root
    parent[root] += parent[other_root]
    parent[other_root] = root
    return other_root
