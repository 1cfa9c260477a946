"""The depth-limited breadth-first search (BFS) of Sparse Pathfinder.

Level k finds the best paths of at most k links, by extending those that level k − 1 improved. As in
Bellman–Ford, a node can be in several levels, so q levels take O(q·m) time at worst.

Batagelj's algorithm, as given by Vavpetič (2010), "An implementation of the Pathfinder algorithm
for sparse networks and its application on text networks".
"""

from pfjit._jit.decorators import inner
from pfjit.kernels._csr import CSR
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import IN_NEXT_LEVEL, Workspace, record, restart


@inner
def run_bfs(graph: CSR, source: int, q: int, r: float, limit: float, work: Workspace) -> None:
    """Find the best paths from `source` that have at most q links and are shorter than `limit`."""
    restart(work, source)
    for _ in range(q):
        expand_level(graph, work, limit, r)
        if not work.queue.size[0]:
            break


@inner
def expand_level(graph: CSR, work: Workspace, limit: float, r: float) -> None:
    """Extend the frontier's paths by one link, as far as they are shorter than `limit`."""
    for i in range(work.queue.size[0]):
        node, so_far = work.queue.node[i], work.queue.key[i]
        for arc in range(graph.indptr[node], graph.indptr[node + 1]):
            distance = add_lengths(so_far, graph.data[arc], r)
            if distance >= limit:
                break
            if distance < work.distance[graph.indices[arc]]:
                enqueue(work, graph.indices[arc], distance)
    start_next_level(work)


@inner
def enqueue(work: Workspace, node: int, distance: float) -> None:
    """Note a better path to a node, and have the next level expand it."""
    record(work, node, distance)
    if not work.is_in_next_level[node]:
        work.is_in_next_level[node] = True
        work.next_level[work.counts[IN_NEXT_LEVEL]] = node
        work.counts[IN_NEXT_LEVEL] += 1


@inner
def start_next_level(work: Workspace) -> None:
    """Make the next level the frontier.

    The distances are copied, because one that falls during a level belongs to a path of one more
    link.
    """
    for i in range(work.counts[IN_NEXT_LEVEL]):
        node = work.next_level[i]
        work.queue.node[i], work.queue.key[i] = node, work.distance[node]
        work.is_in_next_level[node] = False
    work.queue.size[0], work.counts[IN_NEXT_LEVEL] = work.counts[IN_NEXT_LEVEL], 0
