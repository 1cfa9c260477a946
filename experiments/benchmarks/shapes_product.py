"""`binary` at r = ∞ beside BLAS, and `critical_r` on near ties beside `pfnet`. All synthetic."""

from functools import partial

import numpy as np

import pfjit

from .comparison import Comparison, _Comparisons, compare


class RankedProduct(_Comparisons):
    """Eight of NumPy's products beside the eight min-⊙ products of `binary` at q = 31 and r = ∞.

    Both make n³ updates for each product, with n = 2,048 and no symmetry. The time to rank is
    included. A node that no path reaches keeps every product on 32-bit ranks, which is the slowest
    case. pfjit's answer is compared with that of `auto`.
    """

    params = ["distinct", "distinct, a node unreached", "1,000 weights"]

    def setup_cache(self) -> dict[str, Comparison]:
        return {case: self._compare(case) for case in self.params}

    def _compare(self, case: str) -> Comparison:
        matrix = 1 - np.random.default_rng(0).random((2048, 2048))
        other, product = matrix.copy(), np.empty_like(matrix)
        weights = np.ceil(1000 * matrix) if case == "1,000 weights" else matrix.copy()
        if case.endswith("unreached"):
            weights[:, 0] = np.inf
        prune = partial(pfjit.pfnet, weights, np.inf, 31)
        return compare(
            lambda: lambda: [np.matmul(matrix, other, out=product) for _ in range(8)],
            lambda: partial(prune, method="binary"),
            lambda _, pruned: np.array_equal(pruned.weight, prune().weight),
        )


class NearTies(_Comparisons):
    """`pfnet` beside `critical_r` at q = 7, on 800 nodes and 9,600 arcs of weight 1 + spread · u.

    `pfnet` runs at r = 3 / spread, where about half of the arcs go. A ratio of 1/30 means that
    `critical_r` takes 30 times as long.
    """

    params = [1e-3, 1e-6]

    def setup_cache(self) -> dict[float, Comparison]:
        return {spread: self._compare(spread) for spread in self.params}

    def _compare(self, spread: float, n: int = 800, m: int = 9600) -> Comparison:
        rng = np.random.default_rng(0)
        source, step = divmod(rng.choice(n * (n - 1), m, replace=False), n - 1)
        weight, r = 1 + spread * rng.random(m), 3 / spread
        network = pfjit.Network.from_edges(source, (source + step + 1) % n, weight, directed=True)
        return compare(
            lambda: partial(pfjit.pfnet, network, r, 7),
            lambda: partial(pfjit.critical_r, network, 7),
            lambda pruned, critical: np.array_equal(pruned.weight, network.weight[r <= critical]),
        )
