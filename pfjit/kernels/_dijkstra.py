"""Dijkstra's algorithm under ⊙, on a binary heap.

It takes O(m log n) time, where n and m count only the nodes and arcs within the limit.

Dijkstra (1959), "A note on two problems in connexion with graphs".
"""

import numpy as np

from pfjit._jit.decorators import inner
from pfjit.kernels._csr import CSR
from pfjit.kernels._heap import remove_top, sift_up
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import Workspace, record, restart


@inner
def run_dijkstra(graph: CSR, source: int, r: float, limit: float, work: Workspace) -> None:
    """Find the best paths from `source` that are shorter than `limit`."""
    restart(work, source)
    heap, size = work.queue, 1
    while size:
        node, so_far = heap.node[0], heap.key[0]
        size = remove_top(heap, size)
        for arc in range(graph.indptr[node], graph.indptr[node + 1]):
            head, distance = graph.indices[arc], add_lengths(so_far, graph.data[arc], r)
            if distance >= limit:
                break
            if distance < work.distance[head]:
                size = improve(work, size, head, distance)


@inner
def improve(work: Workspace, size: int, node: int, distance: float) -> int:
    """Note a better path to a node, and queue it or lower its key. Returns the heap's new size."""
    is_new = work.distance[node] == np.inf
    record(work, node, distance)
    position: int = size if is_new else np.int64(work.queue.position[node])  # type: ignore[assignment]
    sift_up(work.queue, position, node, distance)
    return size + is_new
