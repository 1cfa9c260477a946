"""Turns an incidence matrix X into a network.

Entry (i, j) of XᵀX is the number of contexts that hold both i and j. The product is taken a few
rows at a time, and each block is weighed and filtered at once, so memory follows the links that are
kept. The time is that of the sparse product: the sum of the squares of the contexts' sizes.
A row leaves out the largest contexts if no pair that shares only those could be kept.
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from pfjit import _memory
from pfjit._arrays import Array, Bools, Floats, Int32s, read_only
from pfjit._construct.incidence import Incidence, column_counts
from pfjit._construct.large_contexts import LargeContexts
from pfjit._errors import InputError, check_choice, whole_number
from pfjit._network.link_list import LinkList
from pfjit._network.network import Network, Nodes
from pfjit._parallel import Runner

# Of n contexts, a hold one item, b the other and c both. Each measure divides whole numbers once,
# so that equal ratios are equal floats and ties stay ties.
_MEASURES: dict[str, Callable[[Floats, Floats, Floats, int], Floats]] = {
    "share": lambda c, a, b, n: c / n,
    "count": lambda c, a, b, n: c,
    "dice": lambda c, a, b, n: 2 * c / (a + b),
    "jaccard": lambda c, a, b, n: c / (a + b - c),
    "cosine": lambda c, a, b, n: np.sqrt(c * c / (a * b)),
    "association": lambda c, a, b, n: c / (a * b),
    "inclusion": lambda c, a, b, n: c / np.minimum(a, b),
}

_BYTES_PER_LINK, _BYTES_TO_RANK_A_PAIR = 24, 80

# The most cells in a block of the product, and the fewest pairs that are worth ranking.
_BLOCK_CELLS, _RANKED_AT_ONCE = 2**20, 2**16


@dataclass(frozen=True)
class LinkRule:
    """How pairs are weighed, and which become links. The arguments are checked at once."""

    measure: str
    min_count: int
    min_weight: float
    top_links: int | None

    def __post_init__(self) -> None:
        check_choice("measure", self.measure, _MEASURES)
        whole_number("min_count", self.min_count, 1)
        if not isinstance(self.min_weight, Real) or not 0 <= self.min_weight < math.inf:
            raise InputError(f"min_weight must be a number of at least 0, not {self.min_weight!r}")
        if self.top_links is not None:
            object.__setattr__(self, "top_links", whole_number("top_links", self.top_links, 1))


def to_network(incidence: Incidence, rule: LinkRule, runner: Runner) -> Network:
    """Link the nodes that share contexts."""
    n_nodes, links = len(incidence.labels), link_columns(incidence.matrix, rule, runner)
    nodes = Nodes(n_nodes, incidence.labels, {"frequency": read_only(incidence.frequency)})
    size = {incidence.noun: len(incidence.first_rows) - 1}
    return Network(nodes, links, similarity=True, attributes=size)


def link_columns(
    matrix: csr_array, rule: LinkRule, runner: Runner, fractions: Floats | None = None
) -> LinkList:
    """Link the columns that share rows. Links are in order of source, and then of target.

    With `fractions`, row i adds ``fractions[i]``, which is positive, to its pairs instead of 1.
    """
    n_nodes = matrix.shape[1]
    runner.begin("Counting pairs")
    counter = runner.call(_PairCounter, matrix, rule, fractions, quick=matrix.nnz < _BLOCK_CELLS)
    runner.map(counter.count, n_nodes, min_chunk=16)
    return runner.call(counter.links, quick=n_nodes**2 < _BLOCK_CELLS)


class _Pairs(NamedTuple):
    source: Int32s
    target: Int32s
    shared: Int32s
    fractional: Floats  # Empty under full counting, to save memory.

    def take(self, chosen: Array) -> "_Pairs":
        fractional = self.fractional[chosen] if len(self.fractional) else self.fractional
        return _Pairs(self.source[chosen], self.target[chosen], self.shared[chosen], fractional)


class _Cutoff(NamedTuple):
    """The last pair that would be kept so far."""

    weight: float
    shared: int
    source: int


class _PairCounter:
    """Gathers the pairs that pass a rule. The outcome does not depend on the blocks' order."""

    def __init__(self, matrix: csr_array, rule: LinkRule, fractions: Floats | None) -> None:
        self._matrix, self._transpose, self._rule = matrix, matrix.T.tocsr(), rule
        self._fractions = fractions
        self._totals = column_counts(matrix).astype(np.float64)
        self._large = LargeContexts(matrix, self._transpose, self._totals)
        self._cutoff = _Cutoff(rule.min_weight, 0, 0)  # Rises once enough better pairs are known.
        self._blocks: list[_Pairs] = []
        self._n_held = self._n_checked = 0
        self._lock = threading.Lock()
        if rule.min_count == 1 and rule.min_weight == 0:  # Each pair in a context is a link.
            n_pairs = math.comb(int(np.diff(matrix.indptr).max(initial=0)), 2)
            self._require_room(min(n_pairs, rule.top_links or n_pairs))

    def count(self, start: int, stop: int) -> None:
        """Find the pairs whose lower node is in the range."""
        while start < stop:
            skips = self._may_skip_large(start, stop)
            cells = np.cumsum(self._large.most_cells(start, skips))
            n_rows = max(1, int(np.searchsorted(cells, _BLOCK_CELLS)))
            pairs = self._product(start, skips[:n_rows])
            start += n_rows
            if self._cutoff.weight > 0:
                pairs = pairs.take(self._weigh(pairs) >= self._cutoff.weight)
            with self._lock:
                self._hold(pairs)

    def links(self) -> LinkList:
        """Return the links, and give up the blocks."""
        if self._rule.top_links is not None:
            self._keep_heaviest(self._rule.top_links)
            (pairs,) = self._blocks
            self._blocks = [pairs.take(np.lexsort((pairs.target, pairs.source)))]
        self._require_room(self._n_held)
        source, target = np.empty(self._n_held, np.int64), np.empty(self._n_held, np.int64)
        weight = np.empty(self._n_held)
        stop = self._n_held
        self._blocks.sort(key=lambda pairs: pairs.source[:1].tolist())
        while self._blocks:
            pairs = self._blocks.pop()
            place = slice(stop - len(pairs.source), stop)
            source[place], target[place] = pairs.source, pairs.target
            weight[place], stop = self._weigh(pairs), place.start
        return LinkList(read_only(source), read_only(target), read_only(weight), directed=False)

    def _may_skip_large(self, start: int, stop: int) -> Bools:
        """Tell for each source whether all its pairs that share only large contexts would lose."""
        if self._fractions is not None:  # `LargeContexts` can only count in full.
            return np.zeros(stop - start, np.bool_)
        cutoff, shared = self._cutoff, self._large.held_by[start:stop]
        skips = shared < self._rule.min_count
        rows = np.flatnonzero(~skips)
        shared, source = shared[rows], rows + start
        # No measure falls as more is shared, or rises as the target gets commoner.
        rarest = np.maximum(shared, self._large.least_total_after[source])
        measure = _MEASURES[self._rule.measure]
        best = measure(shared, self._totals[source], rarest, self._matrix.shape[0])
        loses_tie = np.where(
            shared == cutoff.shared, source > cutoff.source, shared < cutoff.shared
        )
        skips[rows] = np.where(best == cutoff.weight, loses_tie, best < cutoff.weight)
        return skips

    def _product(self, start: int, skips: Bools) -> _Pairs:
        """Return the pairs of a row for each of `skips`, from row `start` on."""
        stop = start + len(skips)
        block = self._large.without(self._transpose[start:stop], skips) @ self._matrix
        source = np.repeat(np.arange(start, stop, dtype=np.int32), np.diff(block.indptr))
        if self._large.held_by[start:stop][skips].any():
            block.data += self._large.shared(source, block.indices) * skips[source - start]
        block.data[(block.indices <= source) | (block.data < self._rule.min_count)] = 0
        block.eliminate_zeros()
        block.sort_indices()
        source = np.repeat(np.arange(start, stop, dtype=np.int32), np.diff(block.indptr))
        # Copies, since SciPy may keep the longer buffers that the whole block needed.
        target, shared = block.indices.astype(np.int32), block.data.astype(np.int32)
        return _Pairs(source, target, shared, self._fractional_counts(start, block))

    def _fractional_counts(self, start: int, block: csr_array) -> Floats:
        """Return the sum of the fractions for each pair in some rows of the product."""
        if self._fractions is None:
            return np.empty(0)
        rows = self._transpose[start : start + block.shape[0]].astype(np.float64)
        rows.data = self._fractions[rows.indices]
        sums = (rows @ self._matrix).multiply(block.astype(np.bool_))
        sums.sort_indices()
        return np.array(sums.data)

    def _weigh(self, pairs: _Pairs) -> Floats:
        a, b = self._totals[pairs.source], self._totals[pairs.target]
        shared = pairs.shared.astype(np.float64) if self._fractions is None else pairs.fractional
        return _MEASURES[self._rule.measure](shared, a, b, self._matrix.shape[0])

    def _hold(self, pairs: _Pairs) -> None:
        self._blocks.append(pairs)
        self._n_held += len(pairs.source)
        top = self._rule.top_links
        if top is not None and self._n_held > 2 * top + _RANKED_AT_ONCE:
            self._keep_heaviest(top)
        if self._n_held > self._n_checked + _BLOCK_CELLS:
            self._require_room(self._n_held)

    def _require_room(self, n_links: int) -> None:
        self._n_checked = self._n_held
        ranked = self._rule.top_links is not None
        _memory.require(
            n_links * (_BYTES_TO_RANK_A_PAIR if ranked else _BYTES_PER_LINK),
            f"a network of {n_links:,} links or more",
            "keep fewer with top_links=... or min_count=..., or raise min_frequency=...",
        )

    def _keep_heaviest(self, top: int) -> None:
        """Keep `top` pairs. Among equal weights, a higher count wins, and then lower nodes."""
        pairs = _Pairs(*map(np.concatenate, zip(*self._blocks, strict=True)))
        if len(pairs.source) > top:
            weight = self._weigh(pairs)
            floor = np.partition(weight, -top)[-top]
            above, level = np.flatnonzero(weight > floor), np.flatnonzero(weight == floor)
            tied = pairs.take(level)
            winners = np.lexsort((tied.target, tied.source, -tied.shared))[: top - len(above)]
            pairs = pairs.take(np.concatenate([above, level[winners]]))
            self._cutoff = _Cutoff(floor, pairs.shared[-1], pairs.source[-1])
        self._blocks, self._n_held = [pairs], len(pairs.source)
