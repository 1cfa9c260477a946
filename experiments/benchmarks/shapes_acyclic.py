"""`pfnet` at r = ∞ on the shapes where a search has no cost to keep it local.

All are synthetic, except that Zewail's citations are real. Their own weights are all 1, which
leaves nothing to search for, so they are given random ones.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import pfjit
from experiments.datasets import random_network, sources

from .comparison import Comparison, _Comparisons, compare, in_unit, median_time
from .pruning import fresh_call, same_links

_Nodes = NDArray[np.int64]

_ZEWAIL = sources.Source(
    "Zewail.zip",
    "https://raw.githubusercontent.com/bavla/Nets/7ec138b740b86f4455687eabfc51ba949b5346cf"
    "/data/Pajek/bib/cite/Zewail.zip",
    "3eb2bc4454cbeadb0625de971f98995f3d76a5af23db3b0e35f156ecbe58a2b9",
    "used with the permission of ISI; acknowledgement asked",
    "Garfield's HistCite collection; Batagelj's Pajek data sets",
)


def _shuffled(source: _Nodes, target: _Nodes, n: int) -> pfjit.Network:
    """Return arcs with random weights, numbered so that the nodes' order gives nothing away."""
    rng = np.random.default_rng(0)
    number, weight = rng.permutation(n), 1 - rng.random(len(source))
    return pfjit.Network.from_edges(
        number[source], number[target], weight, n_nodes=n, directed=True, merge="min"
    )


def _citations(m: int, n_reversed: int = 0) -> pfjit.Network:
    """Return papers that cite five earlier ones on average. Reversed arcs make cycles."""
    rng, n = np.random.default_rng(1), m // 5
    citing = rng.integers(1, n, m)
    ends = citing, rng.integers(0, citing)
    source, target = np.where(np.arange(m) < n_reversed, ends[::-1], ends)
    return _shuffled(source, target, n)


def _lattice(m: int) -> pfjit.Network:
    """Return a square lattice of about m arcs that lead right, down and diagonally."""
    side = math.isqrt(m // 3) + 1
    node = np.arange(side * side).reshape(side, side)
    source = np.r_[node[:, :-1].ravel(), node[:-1].ravel(), node[:-1, :-1].ravel()]
    target = np.r_[node[:, 1:].ravel(), node[1:].ravel(), node[1:, 1:].ravel()]
    return _shuffled(source, target, node.size)


def _zewail() -> pfjit.Network:
    try:
        archive = sources.fetch(_ZEWAIL)
    except sources.UnavailableError as error:
        raise NotImplementedError(str(error)) from error
    citations = pfjit.read(archive, member="Zewail.net")
    return _shuffled(citations.source, citations.target, citations.n_nodes)


def _beside_sparse(net: pfjit.Network) -> Comparison:
    ours = partial(fresh_call, net)
    return compare(partial(ours, method="sparse"), ours, same_links)


_ACYCLIC: dict[str, Callable[[], pfjit.Network]] = {
    "citations": partial(_citations, 100_000),
    "citations with cycles": partial(_citations, 100_000, n_reversed=20),
    "lattice": partial(_lattice, 100_000),
}
_GROWING: dict[str, tuple[Callable[[int], pfjit.Network], int | None]] = {
    "lattice": (_lattice, None),
    "random, q=10": (lambda m: random_network(m // 10, m), 10),
}


class Acyclic(_Comparisons):
    """`sparse` on 100,000 arcs with few cycles or none."""

    params = list(_ACYCLIC)

    def setup_cache(self) -> dict[str, Comparison]:
        return {case: _beside_sparse(make()) for case, make in _ACYCLIC.items()}


class RealCitations(_Comparisons):
    """`sparse` on a real citation network, which has a few cycles."""

    params = ["zewail"]

    def setup_cache(self) -> dict[str, Comparison]:
        return {"zewail": _beside_sparse(_zewail())}


class MinimaxGrowth:
    """The time for a million links, over that for 100,000."""

    params = list(_GROWING)
    param_names = ["case"]
    timeout = 600

    def setup_cache(self) -> dict[str, float]:
        growth = {}
        for case, (make, q) in _GROWING.items():
            calls = [partial(fresh_call, make(m), q=q) for m in (100_000, 1_000_000)]
            calls[0]()()  # Loads the kernels.
            small, large = (median_time(call)[0] for call in calls)
            growth[case] = large / small
        return growth

    @in_unit("times as long")
    def track_growth(self, growth: dict[str, float], case: str) -> float:
        return growth[case]
