"""Lays out a connected graph so that distances on the page follow distances along links.

The mismatch, or stress, is lowered one pair of nodes at a time with a shrinking step (Zheng, Pawar
and Goodman, "Graph drawing by stochastic gradient descent"). A large graph uses only its links and
the distances to a few pivots, so that an iteration costs O(links + n * pivots) and not O(n²).
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.sparse import csgraph, csr_array

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._viz.graph import StrengthGraph

_MOST_NODES_FOR_ALL_PAIRS = 1000
_PIVOT_PAIRS = 2_000_000
_ITERATIONS = 60
# A graph with few links is laid out several times, and the fewest crossings win.
_RESTARTS, _PAIRS_IN_ALL_RESTARTS = 24, 100_000
_MOST_LINKS_FOR_RESTARTS = 400

# Pairs of nodes, their ideal distance, and the term's weight at each end.
_Terms = tuple[Ints, Floats, Floats]


def stress_layout(
    graph: StrengthGraph, random: np.random.Generator, report: Callable[[float], None]
) -> Array:
    """Return a position for each node, and report the share of the work done."""
    lengths = graph.matrix(_link_lengths(graph))
    small = graph.n_nodes <= _MOST_NODES_FOR_ALL_PAIRS
    terms = _all_pairs(lengths) if small else _pivot_pairs(lengths)
    if len(graph.pairs) > _MOST_LINKS_FOR_RESTARTS:
        return _gradient_descent(graph.n_nodes, terms, random, report)

    tries = []
    for _ in range(min(_RESTARTS, graph.n_nodes, 1 + _PAIRS_IN_ALL_RESTARTS // len(terms[0]))):
        positions = _gradient_descent(graph.n_nodes, terms, random, lambda _: None)
        crossings = count_crossings(positions[graph.pairs.source], positions[graph.pairs.target])
        tries.append((crossings, positions))
        if not crossings:
            break
    return min(tries, key=lambda result: result[0])[1]


def _link_lengths(graph: StrengthGraph) -> Floats:
    """Leave room between hubs for their leaves; in a dense graph, let weak links stretch."""
    pairs = graph.pairs
    ends = graph.degree[pairs.source], graph.degree[pairs.target]
    length = np.minimum(*ends) ** 0.22 * np.maximum(*ends) ** 0.22
    stretch = 1 + np.log2(max(1, len(pairs) / graph.n_nodes / 2)) * (1 - pairs.weight)
    lengths = length * stretch * pairs.attributes.get("span", 1)
    return lengths / lengths.min()


def _all_pairs(lengths: csr_array) -> _Terms:
    first, second = np.triu_indices(lengths.shape[0], 1)
    distances = csgraph.shortest_path(lengths)[first, second]
    return np.c_[first, second], distances, np.c_[distances, distances] ** -2


def _pivot_pairs(lengths: csr_array) -> _Terms:
    n = lengths.shape[0]
    pivots, rows, nearest = [], [], np.full(n, np.inf)
    for _ in range(min(max(_PIVOT_PAIRS // n, 20), 200)):
        pivots.append(nearest.argmax())
        rows.append(csgraph.dijkstra(lengths, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])

    links = lengths.tocoo()
    terms = [(np.c_[links.row, links.col], links.data, np.c_[links.data, links.data] ** -2)]
    for pivot, row in zip(pivots, rows, strict=True):
        others = np.flatnonzero(row)
        # A pivot stands for the nodes of its region that are much nearer to it than the other end.
        represented = np.searchsorted(np.sort(row[row == nearest]), row[others] / 2)
        weights = np.c_[represented / row[others] ** 2, np.zeros(n - 1)]
        terms.append((np.c_[others, np.full(n - 1, pivot)], row[others], weights))
    pairs, distances, weights = map(np.concatenate, zip(*terms, strict=True))
    return pairs, distances, weights


def _gradient_descent(
    n_nodes: int, terms: _Terms, random: np.random.Generator, report: Callable[[float], None]
) -> Array:
    order = random.permutation(len(terms[0]))
    pairs, distances, weights = terms[0][order], terms[1][order], terms[2][order]
    positions = random.random(2 * n_nodes).view(np.complex128)
    for turn, step in enumerate(np.geomspace(distances.max() ** 2, 0.02, _ITERATIONS)):
        report(turn / _ITERATIONS)
        relax_pairs(positions, pairs, distances, weights, step)
    return positions


@kernel
def relax_pairs(
    positions: Array, pairs: Ints, lengths: Floats, weights: Floats, step: float
) -> None:
    """Move each pair in turn towards its length. `weights` has a column for each end."""
    for pair in range(len(pairs)):
        u, v = pairs[pair, 0], pairs[pair, 1]
        gap = positions[u] - positions[v]
        distance = max(math.sqrt(gap.real**2 + gap.imag**2), 1e-9)
        half_error = gap * ((distance - lengths[pair]) / (2 * distance))
        positions[u] -= half_error * min(1.0, step * weights[pair, 0])
        positions[v] += half_error * min(1.0, step * weights[pair, 1])


@kernel
def count_crossings(starts: Array, ends: Array) -> int:
    """Count the pairs of segments that cross. Sharing an end is not crossing."""
    crossings = 0
    for i in range(len(starts)):
        for j in range(i):
            a, b, c, d = starts[i], ends[i], starts[j], ends[j]
            if _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0:
                crossings += 1
    return crossings


@inner
def _side(start: complex, end: complex, point: complex) -> float:
    return ((end - start).conjugate() * (point - start)).imag
