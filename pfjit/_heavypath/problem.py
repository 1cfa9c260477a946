"""A request for heavy paths, in the one form that every method solves."""

import math
from dataclasses import dataclass

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Floats, Ints
from pfjit._cached_property import cached_property
from pfjit._errors import InputError
from pfjit._heavypath.aggregates import MAX, MIN, SUM, Objective
from pfjit._network import Network
from pfjit.kernels._csr import Links
from pfjit.kernels._path_graph import MAX_LINKS, PathGraph, build_path_graph

MAX_ROWS = 2**31 - 1  # Kernels number paths in 32 bits.

_BYTES_PER_LINK = 128

# Sums that agree to 12 digits count as tied, except for whole numbers that floats hold exactly.
_TIE_TOLERANCE, _EXACT_BELOW = 1e-12, 2.0**53

_UFUNCS: dict[int, np.ufunc] = {SUM: np.add, MIN: np.minimum, MAX: np.maximum}


@dataclass(frozen=True, eq=False)
class Problem:
    """Find the k simple paths of `length` links with the greatest gain.

    `objective` has turned weights into gains. Loops are gone, and of parallel links only the best
    is left. Only `auto` supports `start`, `end` and operations other than the sum.
    """

    graph: PathGraph
    n_nodes: int
    directed: bool
    length: int
    k: int
    ranked_gains: Floats  # The gain of each link, greatest first.
    pair_keys: Ints  # The two ends of each link as one number, sorted. The next two match it.
    pair_weights: Floats
    pair_gains: Floats
    objective: Objective
    start: int | None = None
    end: int | None = None

    @property
    def is_anchored(self) -> bool:
        """Whether an end of the path is given."""
        return self.start is not None or self.end is not None

    @property
    def is_oriented(self) -> bool:
        """Whether a path differs from its reverse."""
        return self.directed or self.is_anchored

    @property
    def n_links(self) -> int:
        """The number of links."""
        return len(self.ranked_gains)

    @property
    def trivial_bound(self) -> float:
        """A bound that needs no search: the gain of the `length` best links together."""
        return float(_UFUNCS[self.objective.operation].reduce(self.ranked_gains[: self.length]))

    @cached_property
    def unit(self) -> int:
        """A common divisor of the gains if they are whole numbers, and otherwise 0."""
        gains = self.ranked_gains
        if (gains != gains.round()).any():
            return 0
        if np.abs(gains).max(initial=0) >= _EXACT_BELOW:
            return 1
        return int(np.gcd.reduce(gains.astype(np.int64))) or 1

    def margin(self, gain: float) -> float:
        """Return by how much another path must beat one of this gain not to count as tied.

        It depends on that gain alone, so that an outlier elsewhere cannot widen it.
        """
        if self.objective.operation != SUM or math.isinf(gain):
            return 0.0
        return 0.0 if self.unit and abs(gain) < _EXACT_BELOW else _TIE_TOLERANCE * abs(gain)

    def round_down(self, bound: float) -> float:
        """Lower a bound on a sum of gains to a value that such a sum can take."""
        return bound // self.unit * self.unit if self.unit and abs(bound) < _EXACT_BELOW else bound

    def gains_of(self, nodes: Array) -> Floats:
        """Return the gains of paths given as rows of nodes."""
        return _UFUNCS[self.objective.operation].reduce(self.pair_gains[self._pairs(nodes)], axis=1)

    def scores_of(self, nodes: Array) -> Floats:
        """Return the scores of paths given as rows of nodes."""
        return self.objective.scores(self.pair_weights[self._pairs(nodes)])

    def _pairs(self, nodes: Array) -> Ints:
        return self.pair_keys.searchsorted(_pair_keys(nodes[:, :-1], nodes[:, 1:], self.directed))


def prepare(network: Network, length: int, k: int, objective: Objective) -> Problem:
    """Return the problem of finding a network's heaviest or lightest paths."""
    purpose, cure = f"a search among {network.n_links:,} links", "drop the weakest links first"
    if network.n_links > MAX_LINKS:
        raise InputError(f"{purpose} is beyond the limit of {MAX_LINKS:,}; {cure}")
    _memory.require(_BYTES_PER_LINK * network.n_links + 32 * network.n_nodes, purpose, cure)

    proper = network.source != network.target
    keys = _pair_keys(network.source, network.target, network.directed)[proper]
    order = np.argsort(keys)
    keys, weights = keys[order], network.weight[proper][order]
    scores = objective.sign * (np.abs(weights) if network.similarity == "absolute" else weights)
    first_of_pair = np.flatnonzero(np.diff(keys, prepend=-1))
    keys, weights = keys[first_of_pair], objective.sign * np.maximum.reduceat(scores, first_of_pair)
    gains = objective.gains(weights, min(length, network.n_nodes))
    # Equal gains are ranked by their nodes, so the order of the input has no effect.
    order = np.argsort(-gains, kind="stable")
    ranked_keys, ranked_gains = keys[order], gains[order]
    n_nodes, directed = network.n_nodes, network.directed
    links = Links(ranked_keys >> 32, ranked_keys & 0xFFFFFFFF, ranked_gains)
    graph = build_path_graph(n_nodes, links, directed)
    k = min(k, MAX_ROWS)
    return Problem(
        graph, n_nodes, directed, length, k, ranked_gains, keys, weights, gains, objective
    )


def _pair_keys(source: Array, target: Array, directed: bool) -> Ints:
    if not directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    return source.astype(np.int64) << 32 | target
