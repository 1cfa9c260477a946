"""The few largest contexts, which hold most of the pairs: 100,000 items make five billion.

Each node has a bit for each of them. So they can be left out of the product XᵀX, and still be
counted for the pairs that the other contexts give.
"""

import numpy as np
from scipy.sparse import csr_array

from pfjit._arrays import Array, Bools, Floats, Int32s

_LEAST_SIZE, _MOST_CONTEXTS = 1024, 64


class LargeContexts:
    """The largest rows of an incidence matrix, whose columns sum to `totals`.

    Attributes
    ----------
    held_by : ndarray
        For each node, the number of large contexts that hold it.
    least_total_after : ndarray
        For each node, the least total of a later node in a large context, or infinity.
    """

    def __init__(self, matrix: csr_array, transpose: csr_array, totals: Floats) -> None:
        sizes = np.diff(matrix.indptr).astype(np.int64)
        large = np.flatnonzero(sizes >= _LEAST_SIZE)
        large = large[np.argsort(-sizes[large])[:_MOST_CONTEXTS]]
        self._is_large = np.zeros(len(sizes), np.bool_)
        self._is_large[large] = True
        self._bits = np.zeros(len(totals), np.uint64)
        for bit, row in enumerate(large):
            nodes = matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]
            self._bits[nodes] |= np.uint64(1 << bit)
        self.held_by: Floats = np.bitwise_count(self._bits).astype(np.float64)
        later = np.append(np.where(self._bits, totals, np.inf)[1:], np.inf)
        self.least_total_after: Floats = np.minimum.accumulate(later[::-1])[::-1]
        self._all_cells = transpose @ sizes
        self._small_cells = transpose @ (sizes * ~self._is_large)

    def most_cells(self, start: int, skips: Bools) -> Array:
        """Bound the cells in the product's rows from `start` on, of which some skip the large."""
        rows = slice(start, start + len(skips))
        cells = np.where(skips, self._small_cells[rows], self._all_cells[rows])
        return np.minimum(cells, len(self._bits))

    def without(self, rows: csr_array, skips: Bools) -> csr_array:
        """Return some rows of the transpose, less the large contexts in those that skip them."""
        rows = rows.copy()
        rows.data[np.repeat(skips, np.diff(rows.indptr)) & self._is_large[rows.indices]] = 0
        rows.eliminate_zeros()
        return rows

    def shared(self, source: Int32s, target: Int32s) -> Array:
        """Return the number of large contexts that hold both nodes of each pair."""
        return np.bitwise_count(self._bits[source] & self._bits[target])
