"""Bounds on the best paths to 64 landmarks at once, by Bellman–Ford sweeps of O(m) vector steps.

A table has a row for each node and a column for each landmark. Its entries are costs times `scale`,
quantized to 16 bits. Every arc is rounded up and every limit down, so a path that is shorter in the
table is shorter in truth. Near ties are left to the exact search.

This second kind of landmark earns its place: without it, the EAT word associations at r = 2 and
random networks at r = 1 take a third to a half longer.
"""

import numpy as np

from pfjit._arrays import Array, Bools, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.auto.quantized_rows import FAR, greatest, least_join, make_table, relax
from pfjit._pathfinder.cost_model import CostModel
from pfjit.kernels._csr import CSR, Links, degree

_SWEEPS = 7  # Any number gives true bounds, and more than this improve them little.


def table_of_paths(graph: CSR, landmarks: Ints, scale: float, minimax: bool) -> Array:
    """Return bounds on the paths from every node to each of at most 64 landmarks."""
    table = make_table(len(graph.indptr) - 1)
    table[landmarks, np.arange(len(landmarks))] = 0
    for _ in range(_SWEEPS):
        _sweep(graph, table, scale, minimax)
    return table


@kernel
def _sweep(graph: CSR, table: Array, scale: float, minimax: bool) -> None:
    """Improve each row from the rows that its arcs lead to."""
    for node in range(np.uint64(len(table))):
        if not degree(graph, node):
            continue
        worst = greatest(table, node)
        for arc in range(graph.indptr[node], graph.indptr[node + 1]):
            step = _quantize(graph.data[arc], scale) + 1
            if step >= worst:
                break
            relax(table, node, step, graph.indices[arc], minimax)


@kernel
def prune_through_landmarks(
    links: Links, model: CostModel, to_landmarks: Array, from_landmarks: Array, scale: float,
    undecided: Bools, start: int, stop: int,
) -> int:  # fmt: skip
    """Prune the links that a path through a landmark beats. Returns their number."""
    count = 0
    for link in range(np.uint64(start), np.uint64(stop)):
        if undecided[link]:
            source, target = links.source[link], links.target[link]
            detour = least_join(to_landmarks, source, from_landmarks, target, model.r == np.inf)
            is_pruned = detour < _quantize(links.cost[link] * model.tie_factor, scale)
            count, undecided[link] = count + is_pruned, not is_pruned
    return count


@inner
def _quantize(cost: float, scale: float) -> int:
    return int(min(cost * scale, FAR))
