"""The memory of a single-source search, which the next search uses again.

A search clears only what the previous one touched, so it takes time in proportion to what it
reaches, however large the graph is.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Ints, UInt32s
from pfjit._jit.decorators import inner, jitable
from pfjit.kernels._heap import Heap, allocate_heap, make_counters

# The entries of `Workspace.counts`.
REACHED, IN_NEXT_LEVEL = range(2)


class Workspace(NamedTuple):
    """The result of the last search, and the memory for the next.

    Attributes
    ----------
    distance : ndarray of float64
        The length of the best path found to each node, or infinity.
    reached : ndarray of uint32
        The nodes whose distance is finite. The search returns how many of its entries count.
    """

    distance: Floats
    reached: UInt32s
    queue: Heap  # For the BFS a plain list: the frontier, with its distances at this level.
    next_level: UInt32s  # The nodes whose distance fell during this level, once each.
    is_in_next_level: Bools
    counts: Ints


@jitable
def allocate_workspace(n_nodes: int) -> Workspace:
    """Return the memory for searches among this many nodes."""
    reached = np.empty(n_nodes + 1, np.uint32)  # Branch-free loops write one entry too many.
    next_level, flags = np.empty(n_nodes, np.uint32), np.zeros(n_nodes, np.bool_)
    distance, queue = np.full(n_nodes, np.inf), allocate_heap(n_nodes)
    return Workspace(distance, reached, queue, next_level, flags, make_counters(2))


@inner
def restart(work: Workspace, source: int) -> None:
    """Forget the last search, and queue `source` alone."""
    for i in range(work.counts[REACHED]):
        node = work.reached[i]
        work.distance[node], work.is_in_next_level[node] = np.inf, False
    work.counts[REACHED], work.counts[IN_NEXT_LEVEL] = 0, 0
    record(work, source, 0.0)
    work.queue.node[0], work.queue.key[0], work.queue.size[0] = source, 0.0, 1


@inner
def record(work: Workspace, node: int, distance: float) -> None:
    """Note a better path to a node."""
    if work.distance[node] == np.inf:
        work.reached[work.counts[REACHED]] = node
        work.counts[REACHED] += 1
    work.distance[node] = distance
