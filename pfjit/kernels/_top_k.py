"""The k best paths so far: a heap with the worst on top, and a hash table to find duplicates."""

from typing import Any, NamedTuple

import numpy as np

from pfjit._arrays import Floats, Int32s
from pfjit._jit.decorators import inner, jitable, kernel
from pfjit.kernels._heap import Heap, allocate_heap, replace_top, sift_up

NONE = -1

# The work that an insertion counts for, besides one step for each link.
INSERT_WORK = 32

# For multiplicative hashing. As a NumPy number it wraps around in uncompiled code too.
HASH_MULTIPLIER: Any = np.int64(0x2545F4914F6CDD1D)


class TopK(NamedTuple):
    """Distinct paths in no order. It may have fewer than k rows, so check `has_room` first."""

    nodes: Int32s  # One row for each path. An undirected path starts at its lower-numbered end.
    heap: Heap  # The rows in use, with their gains as keys.
    buckets: Int32s  # The first row with each hash.
    chain: Int32s  # For each row, the next with the same hash.
    k: int
    directed: bool


@jitable
def make_top_k(n_rows: int, length: int, k: int, directed: bool) -> TopK:
    """Return room for `n_rows` paths of `length` links."""
    nodes, chain = np.empty((n_rows, length + 1), np.int32), np.empty(n_rows, np.int32)
    return TopK(nodes, allocate_heap(n_rows), np.full(n_rows, NONE, np.int32), chain, k, directed)


@inner
def path_length(top: TopK) -> int:
    """Return the number of links in the paths sought."""
    return top.nodes.shape[1] - 1


@inner
def has_k(top: TopK) -> bool:
    """Tell whether k paths are held."""
    return top.heap.size[0] == top.k


@inner
def has_room(top: TopK, n_paths: int) -> bool:
    """Tell whether there are rows enough for this many more paths."""
    return min(top.heap.size[0] + n_paths, top.k) <= len(top.nodes)


@inner
def gain_to_beat(top: TopK) -> float:
    """Return the gain of the k-th best path, or minus infinity while there are fewer."""
    return top.heap.key[0] if has_k(top) else -np.inf


@inner
def insert(top: TopK, nodes: Int32s, first: int, gain: float) -> None:
    """Keep the path at ``nodes[first:]``, unless it is held. Its gain must beat `gain_to_beat`."""
    length, step = path_length(top), 1
    if not top.directed and nodes[first] > nodes[first + length]:
        first, step = first + length, -1
    bucket = _bucket(top, nodes, first, step)
    row = top.buckets[bucket]
    while row != NONE:
        i = 0
        while i <= length and top.nodes[row, i] == nodes[first + i * step]:
            i += 1
        if i > length:
            return
        row = top.chain[row]

    if has_k(top):
        row = top.heap.node[0]
        _unlink(top, row)
        replace_top(top.heap, top.k, row, gain)
    else:
        row = top.heap.size[0]
        top.heap.size[0] += 1
        sift_up(top.heap, row, row, gain)
    top.chain[row], top.buckets[bucket] = top.buckets[bucket], row
    for i in range(length + 1):
        top.nodes[row, i] = nodes[first + i * step]


@kernel
def rehash(top: TopK) -> None:
    """Enter every row in an empty hash table."""
    for row in range(top.heap.size[0]):
        bucket = _bucket(top, top.nodes[row], 0, 1)
        top.chain[row], top.buckets[bucket] = top.buckets[bucket], row


@inner
def _bucket(top: TopK, nodes: Int32s, first: int, step: int) -> int:
    code = 0
    for i in range(path_length(top) + 1):
        code = ((code ^ (code >> 32)) + nodes[first + i * step]) * HASH_MULTIPLIER
    return (code >> 32) % len(top.buckets)


@inner
def _unlink(top: TopK, row: int) -> None:
    bucket = _bucket(top, top.nodes[row], 0, 1)
    before = top.buckets[bucket]
    if before == row:
        top.buckets[bucket] = top.chain[row]
        return
    while top.chain[before] != row:
        before = top.chain[before]
    top.chain[before] = top.chain[row]


@kernel
def insert_rows(top: TopK, nodes: Int32s, gains: Floats) -> int:
    """Insert paths for as long as there is room, and return how many were dealt with."""
    for row in range(len(gains)):
        if not has_room(top, 1):
            return row
        if gains[row] > gain_to_beat(top):
            insert(top, nodes[row], 0, gains[row])
    return len(gains)
