"""`pfnet` beside SciPy and NetworKit, with the kept links compared.

pfjit is timed over the whole call, from a fresh `Network` or a bare array. A peer's input is built
off its clock, and only `dijkstra`, which runs in batches, picks out the links on it.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.sparse.csgraph import dijkstra, floyd_warshall
from scipy.spatial.distance import pdist, squareform

import pfjit
from experiments import datasets

from .race import Race, _Races, race, real_network

_SLACK = 1 - 1e-9
_SOURCES_PER_CALL = 64


class Dijkstra(_Races):
    """SciPy's `dijkstra` from every node, with `limit` at the dearest link of a batch of nodes."""

    params = ["reuters r=1", "reuters r=2", "random r=1", "random r=2"]

    def setup_cache(self) -> dict[str, Race]:
        return {case: self._race(_network(case.split()[0]), int(case[-1])) for case in self.params}

    def _race(self, network: pfjit.Network, r: int) -> Race:
        costs = network.to_scipy()
        costs.data **= -r if network.similarity else r
        dearest = costs.max(axis=1).toarray()
        order = np.argsort(dearest)
        batches = np.array_split(order, len(order) // _SOURCES_PER_CALL)

        def search() -> set[tuple[int, int]]:
            kept = set()
            for sources in batches:
                best = dijkstra(costs, indices=sources, limit=dearest[sources].max() * _SLACK**r)
                links = costs[sources].tocoo()
                stays = best[links.row, links.col] >= links.data * _SLACK**r
                kept |= _pairs(sources[links.row[stays]], links.col[stays])
            return kept

        return race(lambda: search, partial(_fresh_call, network, r), _same_links)


class Linkage(_Races):
    """SciPy's single `linkage` and `cophenet` on random points in a square, at r = ∞."""

    params = [10_000]

    def setup_cache(self) -> dict[int, Race]:
        return {n: self._race(_distances(n)) for n in self.params}

    def _race(self, condensed: NDArray[np.float64]) -> Race:
        square = squareform(condensed)
        return race(
            lambda: lambda: cophenet(linkage(condensed, "single")),
            lambda: partial(pfjit.pfnet, square),
            lambda best, pruned: _same_cells(squareform(best), square, pruned),
        )


class FloydWarshall(_Races):
    """SciPy's `floyd_warshall` on random points in a square, at r = 1."""

    params = [2000]

    def setup_cache(self) -> dict[int, Race]:
        return {n: self._race(squareform(_distances(n))) for n in self.params}

    def _race(self, square: NDArray[np.float64]) -> Race:
        return race(
            lambda: partial(floyd_warshall, square),
            lambda: partial(pfjit.pfnet, square, 1),
            lambda best, pruned: _same_cells(best, square, pruned),
        )


class SpanningForests(_Races):
    """NetworKit's `UnionMaximumSpanningForest`, at r = ∞."""

    params = ["reuters", "random", "large random"]

    def setup_cache(self) -> dict[str, Race]:
        return {case: self._race(_network(case)) for case in self.params}

    def _race(self, network: pfjit.Network) -> Race:
        import networkit

        strength = network.weight if network.similarity else 1 / network.weight
        ends = network.source.copy(), network.target.copy()
        graph = networkit.GraphFromCoo((strength.copy(), ends), network.n_nodes, weighted=True)

        def agree(forests: Any, pruned: pfjit.Network) -> bool:
            return _same_links(
                _pairs(*np.transpose(list(forests.getUMSF(False).iterEdges()))), pruned
            )

        return race(
            lambda: networkit.graph.UnionMaximumSpanningForest(graph).run,
            partial(_fresh_call, network, np.inf),
            agree,
        )


def _network(name: str) -> pfjit.Network:
    sizes = {"random": (5355, 64_896), "large random": (200_000, 2_000_000)}
    if name in sizes:
        return datasets.random_network(*sizes[name])
    return real_network(name)


def _distances(n: int) -> NDArray[np.float64]:
    return pdist(np.random.default_rng(0).random((n, 2)))


def _fresh_call(network: pfjit.Network, r: float) -> Callable[[], pfjit.Network]:
    links = network.source, network.target, network.weight
    fresh = pfjit.Network.from_edges(*links, n_nodes=network.n_nodes, similarity=network.similarity)
    return partial(pfjit.pfnet, fresh, r)


def _pairs(source: NDArray[Any], target: NDArray[Any]) -> set[tuple[int, int]]:
    return set(
        zip(np.minimum(source, target).tolist(), np.maximum(source, target).tolist(), strict=True)
    )


def _same_links(kept: set[tuple[int, int]], pruned: pfjit.Network) -> bool:
    return kept == _pairs(pruned.source, pruned.target)


def _same_cells(best: NDArray[Any], square: NDArray[Any], pruned: pfjit.Network) -> bool:
    return np.array_equal(
        np.nonzero(np.triu(best >= square * _SLACK, 1)), (pruned.source, pruned.target)
    )
