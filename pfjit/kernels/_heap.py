"""A binary min-heap of nodes in arrays, with decrease-key. Each step takes O(log n) time.

The steps for hot loops take the size as an argument, so that the caller can hold it in a register.

Williams (1964), "Algorithm 232: Heapsort".
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, jitable


class Heap(NamedTuple):
    """A heap of ``size[0]`` nodes, whose least key is ``key[0]``, that of ``node[0]``."""

    key: Floats
    node: UInt32s
    position: UInt32s  # Where each node is in the two arrays above.
    size: Ints


@jitable
def allocate_heap(n_nodes: int) -> Heap:
    """Return an empty heap with room for every node."""
    node, position = np.empty(n_nodes + 1, np.uint32), np.empty(n_nodes, np.uint32)
    return Heap(np.empty(n_nodes + 1), node, position, make_counters(1))


@jitable
def make_counters(count: int) -> Ints:
    """Return zeros that share no cache line with another thread's."""
    return np.zeros(count + 32, np.int64)[16 : 16 + count]


@inner
def sift_up(heap: Heap, position: int, node: int, key: float) -> None:
    """Insert a node, if `position` is the first free one, or lower the key of the one there."""
    while position > 0:
        parent = (position - 1) >> 1
        if heap.key[np.uint64(parent)] <= key:
            break
        _move(heap, parent, position)
        position = parent
    _place(heap, position, node, key)


@inner
def replace_top(heap: Heap, size: int, node: int, key: float) -> None:
    """Put a node in place of the top one."""
    heap.key[size] = np.inf  # Lets an only child be compared with a sibling.
    position, child = 0, 1
    while child < size:
        child += heap.key[np.uint64(child + 1)] < heap.key[np.uint64(child)]
        if key <= heap.key[np.uint64(child)]:
            break
        _move(heap, child, position)
        position, child = child, 2 * child + 1
    _place(heap, position, node, key)


@inner
def remove_top(heap: Heap, size: int) -> int:
    """Remove the top node and return the new size."""
    size -= 1
    replace_top(heap, size, heap.node[size], heap.key[size])
    return size


@inner
def _move(heap: Heap, origin: int, position: int) -> None:
    _place(heap, position, heap.node[np.uint64(origin)], heap.key[np.uint64(origin)])


@inner
def _place(heap: Heap, position: int, node: int, key: float) -> None:
    # Unsigned indices spare Numba's test for negative ones.
    heap.key[np.uint64(position)], heap.node[np.uint64(position)] = key, node
    heap.position[np.uint64(node)] = position
