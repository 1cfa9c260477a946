"""Bounds on the best paths to 64 hubs at once, by Bellman–Ford sweeps of O(m) vector steps each.

A table has a row for each node and a column for each hub. Its entries count ticks, `scale` of them
to a unit of cost. Every arc is rounded up to whole ticks and every limit down, so a detour that
wins in ticks wins in truth. Near ties are left to the exact search.
"""

import numpy as np

from pfjit._arrays import Array, Bools, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._pathfinder.auto.quantized_rows import WIDTH, greatest, least_join, relax
from pfjit._pathfinder.cost_model import Rule
from pfjit.kernels._csr import Graph, Links, degree

FAR = 2**15 - 1  # No path is known. The sum of two entries still fits in 16 bits.

_SWEEPS = 7  # Any number gives true bounds, and more than this improve them little.
_CACHE_LINE = 64


def table_of_paths(graph: Graph, hubs: Ints, scale: float, minimax: bool) -> Array:
    """Return bounds on the paths from every node to each of at most 64 hubs."""
    n_nodes = len(graph.first) - 1
    cells = np.full((n_nodes + 1) * WIDTH, FAR, np.uint16)
    first = -cells.ctypes.data % _CACHE_LINE // cells.itemsize
    table = cells[first : first + n_nodes * WIDTH].reshape(n_nodes, WIDTH)
    table[hubs, np.arange(len(hubs))] = 0
    for _ in range(_SWEEPS):
        _sweep(graph, table, scale, minimax)
    return table


@kernel
def _sweep(graph: Graph, table: Array, scale: float, minimax: bool) -> None:
    """Improve each row from the rows that its arcs lead to."""
    for node in range(np.uint64(len(table))):
        if not degree(graph, node):
            continue
        worst = greatest(table, node)
        for arc in range(graph.first[node], graph.first[node + 1]):
            step = _ticks(graph.cost[arc], scale) + 1
            if step >= worst:
                break
            relax(table, node, step, graph.head[arc], minimax)


@kernel
def beat_through_hubs(
    links: Links, rule: Rule, to_hubs: Array, from_hubs: Array, scale: float, doubtful: Bools,
    start: int, stop: int,
) -> int:  # fmt: skip
    """End the doubt over the links that a path through a hub beats. Returns their number."""
    count = 0
    for link in range(np.uint64(start), np.uint64(stop)):
        if doubtful[link]:
            source, target = links.source[link], links.target[link]
            detour = least_join(to_hubs, source, from_hubs, target, rule.r == np.inf)
            is_beaten = detour < _ticks(links.cost[link] * rule.slack, scale)
            count, doubtful[link] = count + is_beaten, not is_beaten
    return count


@inner
def _ticks(cost: float, scale: float) -> int:
    return int(min(cost * scale, FAR))
