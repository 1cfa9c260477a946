"""`pfnet` on synthetic matrices, beside SciPy and NumPy.

pfjit is timed over the whole call from a bare array, input checks included. A peer's input is built
off its clock, and so are the links picked out of its answer.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.sparse.csgraph import floyd_warshall
from scipy.spatial.distance import squareform

import pfjit
from experiments.datasets import complete_network
from experiments.datasets.shapes import euclidean_distances

from .comparison import Comparison, _Comparisons, compare
from .pruning import parse

_SLACK = 1 - 1e-9
_PRODUCTS = 8


class Linkage(_Comparisons):
    """SciPy's single `linkage` and `cophenet` on random points in a square, at r = ∞."""

    params = [10_000]

    def setup_cache(self) -> dict[int, Comparison]:
        return {n: self._compare(euclidean_distances(n)) for n in self.params}

    def _compare(self, square: NDArray[np.float64]) -> Comparison:
        condensed = squareform(square, checks=False)
        return compare(
            lambda: lambda: cophenet(linkage(condensed, "single")),
            lambda: partial(pfjit.pfnet, square),
            lambda best, pruned: _same_cells(squareform(best), square, pruned),
        )


class FloydWarshall(_Comparisons):
    """SciPy's `floyd_warshall` on the r-th powers of the distances among 2,000 nodes."""

    params = [f"{name}, r={r}" for name in ("Euclidean", "uniform") for r in (1, 2)]

    def setup_cache(self) -> dict[str, Comparison]:
        return {case: self._compare(*parse(case)[:2]) for case in self.params}

    def _compare(self, name: str, r: float, n: int = 2000) -> Comparison:
        square = euclidean_distances(n) if name == "Euclidean" else complete_network(n).to_matrix()
        square *= 2**30  # SciPy would read a power below 1e-8 as no link.
        return compare(
            lambda: partial(floyd_warshall, square**r),
            lambda: partial(pfjit.pfnet, square, r),
            lambda best, pruned: _same_cells(best ** (1 / r), square, pruned),
        )


class MatrixProduct(_Comparisons):
    """Eight of NumPy's products beside the eight min-⊙ products of `original` at q = 9.

    Both make n³ updates for each product, with n = 2,048 and no symmetry. The answers are of
    different kinds, so pfjit's is compared with that of `auto`. At r = ∞ all the weights
    differ, and the time to rank them is included.
    """

    params = [1, np.inf]

    def setup_cache(self) -> dict[float, Comparison]:
        matrix = 1 - np.random.default_rng(0).random((2048, 2048))
        return {r: self._compare(matrix, r) for r in self.params}

    def _compare(self, matrix: NDArray[np.float64], r: float) -> Comparison:
        other, product = matrix.copy(), np.empty_like(matrix)
        prune = partial(pfjit.pfnet, matrix, r, _PRODUCTS + 1)
        return compare(
            lambda: lambda: [np.matmul(matrix, other, out=product) for _ in range(_PRODUCTS)],
            lambda: partial(prune, method="original"),
            lambda _, pruned: np.array_equal(pruned.weight, prune().weight),
        )


def _same_cells(best: NDArray[Any], square: NDArray[Any], pruned: pfjit.Network) -> bool:
    return np.array_equal(
        np.nonzero(np.triu(best >= square * _SLACK, 1)), (pruned.source, pruned.target)
    )
