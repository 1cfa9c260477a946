"""A binary min-heap of nodes in arrays, with decrease-key. The caller keeps its size."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, UInt32s
from pfjit._jit.decorators import inner


class Heap(NamedTuple):
    """Slot 0 is the top. A node is in slot ``slot[node]``."""

    key: Floats
    node: UInt32s
    slot: UInt32s


def new_heap(n_nodes: int) -> Heap:
    """Return an empty heap with room for every node."""
    return Heap(
        np.empty(n_nodes + 1), np.empty(n_nodes + 1, np.uint32), np.empty(n_nodes, np.uint32)
    )


@inner
def sift_up(heap: Heap, slot: int, node: int, key: float) -> None:
    """Insert a node, if `slot` is the first free one, or lower the key of the node in `slot`."""
    while slot > 0:
        parent = (slot - 1) >> 1
        if heap.key[np.uint64(parent)] <= key:
            break
        _move(heap, parent, slot)
        slot = parent
    _place(heap, slot, node, key)


@inner
def replace_top(heap: Heap, size: int, node: int, key: float) -> None:
    """Put a node in place of the top one."""
    heap.key[size] = np.inf  # Lets an only child be compared with a sibling.
    slot, child = 0, 1
    while child < size:
        child += heap.key[np.uint64(child + 1)] < heap.key[np.uint64(child)]
        if key <= heap.key[np.uint64(child)]:
            break
        _move(heap, child, slot)
        slot, child = child, 2 * child + 1
    _place(heap, slot, node, key)


@inner
def remove_top(heap: Heap, size: int) -> int:
    """Remove the top node and return the new size."""
    size -= 1
    replace_top(heap, size, heap.node[size], heap.key[size])
    return size


@inner
def _move(heap: Heap, origin: int, slot: int) -> None:
    _place(heap, slot, heap.node[np.uint64(origin)], heap.key[np.uint64(origin)])


@inner
def _place(heap: Heap, slot: int, node: int, key: float) -> None:
    # Unsigned indices spare Numba's test for negative ones.
    heap.key[np.uint64(slot)], heap.node[np.uint64(slot)] = key, node
    heap.slot[np.uint64(node)] = slot
