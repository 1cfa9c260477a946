"""Sums over a rooted tree whose nodes are numbered with each parent before its children."""

from pfjit._arrays import Array, Ints
from pfjit._jit.decorators import kernel


@kernel
def sum_subtrees(parent: Ints, values: Array) -> Array:
    """Return each node's value plus those of all its descendants."""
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
