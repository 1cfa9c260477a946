"""A complete network of synthetic points, given as a list, beside the same as a matrix."""

from functools import partial

import numpy as np

import pfjit
from experiments.datasets.shapes import euclidean_distances

from .comparison import Comparison, _Comparisons, compare
from .pruning import fresh_call, same_links


class CompleteList(_Comparisons):
    """Points in a square, at r = 1. The peer is `pfnet` on the bare array, so 1 is a draw."""

    params = [630, 2000]

    def setup_cache(self) -> dict[int, Comparison]:
        return {n: self._compare(n) for n in self.params}

    def _compare(self, n: int) -> Comparison:
        square, ends = euclidean_distances(n), np.triu_indices(n, 1)
        listed = pfjit.Network.from_edges(*ends, square[ends])
        return compare(
            lambda: partial(pfjit.pfnet, square, 1), lambda: fresh_call(listed, 1), same_links
        )
