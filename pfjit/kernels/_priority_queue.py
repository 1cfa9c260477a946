"""The public functions of the heap in `_heap`. From Python they run uncompiled."""

from typing import Any

import numpy as np

from pfjit._errors import InputError
from pfjit._jit.decorators import compiles_to, inner, jitable
from pfjit.kernels._checks import check_count, check_node, integer, real
from pfjit.kernels._heap import Heap, allocate_heap, remove_top, sift_up


@jitable
def _make_heap(n: int) -> Heap:
    check_count(n)
    return allocate_heap(n)


@compiles_to(_make_heap)
def make_heap(n: int) -> Heap:
    """Make an empty binary min-heap, in O(n) memory.

    Parameters
    ----------
    n : int
        The heap can hold each of the nodes from 0 to n − 1 once.

    Returns
    -------
    Heap

    Examples
    --------
    >>> heap_size(make_heap(5))
    0
    """
    return _make_heap(integer("n", n))


@inner
def _heap_push(h: Heap, node: int, key: float) -> None:
    if _position(h, node, key) >= 0:
        raise InputError("the node is in the heap already; use heap_decrease_key")
    sift_up(h, h.size[0], node, float(key))
    h.size[0] += 1


@compiles_to(_heap_push)
def heap_push(h: Heap, node: int, key: float) -> None:
    """Add a node to a heap, in O(log n) time.

    Parameters
    ----------
    h : Heap
    node : int
        A node that is not in the heap now.
    key : float
        Any number but NaN.

    Examples
    --------
    >>> h = make_heap(5)
    >>> heap_push(h, 3, 0.5)
    >>> heap_size(h)
    1
    """
    _heap_push(_checked(h), integer("node", node), real("key", key))


@inner
def _heap_decrease_key(h: Heap, node: int, key: float) -> None:
    position = _position(h, node, key)
    if position < 0:
        raise InputError("the node is not in the heap; use heap_push")
    if key > h.key[position]:
        raise InputError("the new key is greater than the old one")
    sift_up(h, position, node, float(key))


@compiles_to(_heap_decrease_key)
def heap_decrease_key(h: Heap, node: int, key: float) -> None:
    """Lower the key of a node in a heap, in O(log n) time.

    Parameters
    ----------
    h : Heap
    node : int
        A node that is in the heap.
    key : float
        At most its present key.

    Examples
    --------
    >>> h = make_heap(5)
    >>> heap_push(h, 3, 0.5)
    >>> heap_push(h, 4, 0.75)
    >>> heap_decrease_key(h, 4, 0.25)
    >>> heap_pop(h)
    (4, 0.25)
    """
    _heap_decrease_key(_checked(h), integer("node", node), real("key", key))


@inner
def _heap_pop(h: Heap) -> tuple[int, float]:
    if h.size[0] <= 0:
        raise InputError("the heap is empty")
    node, key = np.int64(h.node[0]), h.key[0]
    h.size[0] = remove_top(h, h.size[0])
    return node, key  # type: ignore[return-value]


@compiles_to(_heap_pop)
def heap_pop(h: Heap) -> tuple[int, float]:
    """Remove the node with the least key from a heap, in O(log n) time.

    Parameters
    ----------
    h : Heap
        It must not be empty.

    Returns
    -------
    node : int
    key : float

    Examples
    --------
    >>> h = make_heap(5)
    >>> heap_push(h, 3, 0.5)
    >>> heap_push(h, 1, 0.25)
    >>> heap_pop(h), heap_pop(h)
    ((1, 0.25), (3, 0.5))
    """
    node, key = _heap_pop(_checked(h))
    return int(node), float(key)


@inner
def _heap_size(h: Heap) -> int:
    return h.size[0]


@compiles_to(_heap_size)
def heap_size(h: Heap) -> int:
    """Return the number of nodes in a heap, in O(1) time.

    Parameters
    ----------
    h : Heap

    Returns
    -------
    int

    Examples
    --------
    >>> heap_size(make_heap(5))
    0
    """
    return int(_heap_size(_checked(h)))


@inner
def _position(h: Heap, node: int, key: float) -> int:
    """Check a node and its new key. Returns where the node is, or −1."""
    check_node(node, len(h.position))
    if np.isnan(key):
        raise InputError("the key is NaN")
    # A node that is not in the heap has any position, but the node there is another.
    position = np.int64(h.position[node])
    return position if position < h.size[0] and h.node[position] == node else -1  # type: ignore[return-value]


def _checked(h: Any) -> Heap:
    if not isinstance(h, Heap):
        raise InputError(f"h must come from make_heap, not be a {type(h).__name__}")
    return h
