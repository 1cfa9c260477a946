"""A request for heavy paths, in the one form that every method solves."""

import math
from dataclasses import dataclass

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Floats, Ints
from pfjit._errors import InputError
from pfjit._kernels.paths.graph import Graph, fill_rows
from pfjit._network import Network

# Kernels number slots, two for each link, and paths in 32 bits.
_MAX_LINKS = 2**30 - 1
MAX_ROWS = 2**31 - 1

_BYTES_PER_LINK = 120


@dataclass(frozen=True, eq=False)
class Problem:
    """Find the k simple paths of `length` links with the greatest sum of gains.

    Gains are the weights, negated for the lightest paths. Loops are gone, and of parallel links
    only the best is left.
    """

    graph: Graph
    n_nodes: int
    directed: bool
    length: int
    k: int
    ranked_gains: Floats  # The gain of each link, greatest first.
    pair_keys: Ints  # A sorted index of the links, and their gains in its order.
    pair_gains: Floats

    @property
    def n_links(self) -> int:
        """The number of links."""
        return len(self.ranked_gains)

    @property
    def ceiling(self) -> float:
        """A bound that needs no search: the sum of the `length` greatest gains."""
        return float(self.ranked_gains[: self.length].sum())

    def multiples_of_best(self) -> Floats:
        """Return 0 to `length` times the greatest gain, rounded as a kernel's running sum is."""
        return np.r_[0.0, np.full(self.length, self.ranked_gains[0]).cumsum()]

    def gains_along(self, nodes: Array) -> Floats:
        """Return the gain of each link on paths given as rows of nodes."""
        keys = _pair_keys(nodes[:, :-1], nodes[:, 1:], self.directed)
        return self.pair_gains[np.searchsorted(self.pair_keys, keys)]


def prepare(network: Network, length: int, k: int, lightest: bool) -> Problem:
    """Return the problem of finding a network's heaviest or lightest paths."""
    purpose, cure = f"a search among {network.n_links:,} links", "drop the weakest links first"
    if network.n_links > _MAX_LINKS:
        raise InputError(f"{purpose} is beyond the limit of {_MAX_LINKS:,}; {cure}")
    _memory.require(_BYTES_PER_LINK * network.n_links + 32 * network.n_nodes, purpose, cure)

    proper = network.source != network.target
    keys = _pair_keys(network.source, network.target, network.directed)[proper]
    gains = (-network.weight if lightest else network.weight)[proper]
    largest = float(np.abs(gains).max(initial=0))
    if math.isinf(2 * largest * min(length, network.n_nodes)):
        raise InputError(
            f"sums of weights as large as {largest:g} overflow; scale the weights down"
        )

    order = np.argsort(keys)
    keys = keys[order]
    bundles = np.flatnonzero(np.diff(keys, prepend=-1))
    keys, gains = keys[bundles], np.maximum.reduceat(gains[order], bundles)
    # Equal gains are ranked by their nodes, so the order of the input has no effect.
    order = np.argsort(-gains, kind="stable")
    ranked_keys, ranked_gains = keys[order], gains[order]
    n_nodes, directed = network.n_nodes, network.directed
    graph = build_graph(
        ranked_keys >> 32, ranked_keys & 0xFFFFFFFF, ranked_gains, n_nodes, directed
    )
    return Problem(graph, n_nodes, directed, length, min(k, MAX_ROWS), ranked_gains, keys, gains)


def build_graph(source: Ints, target: Ints, gain: Floats, n_nodes: int, directed: bool) -> Graph:
    """Return the rows for distinct links that are sorted by gain, greatest first."""
    back, n_slots = n_nodes if directed else 0, 2 * len(gain)
    degrees = np.bincount(np.r_[source, target + back], minlength=n_nodes + back + 1)
    graph = Graph(
        starts=degrees.cumsum(dtype=np.int64),
        heads=np.empty(n_slots, np.int32),
        gains=np.empty(n_slots),
        ranks=np.empty(n_slots, np.int32),
        links=np.empty((len(gain), 2), np.int32),
        back=back,
    )
    fill_rows(graph, source, target, gain)
    return graph


def _pair_keys(source: Array, target: Array, directed: bool) -> Ints:
    if not directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    return source.astype(np.int64) << 32 | target
