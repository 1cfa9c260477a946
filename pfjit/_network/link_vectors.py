"""The links of a complete network, held as one vector for each node.

Distances are computed when they are needed. Whoever reads this as a `LinkMatrix` gets the full
matrix, computed once, or a refusal if that would not fit in memory.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self, cast

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Floats, Ints
from pfjit._cached_property import cached_property
from pfjit._errors import InputError
from pfjit._network.checks import Zeros
from pfjit._network.link_list import LinkList
from pfjit._network.link_matrix import LinkMatrix, read_matrix
from pfjit._network.pair_distances import Vectors, row_norms
from pfjit._network.vector_distances import measured, undefined_distance
from pfjit._parallel import Runner

# SciPy's other names for the metrics that need special care.
_ALIASES = {
    **dict.fromkeys(["e", "eu", "euclid"], "euclidean"),
    **{"cos": "cosine", "co": "correlation"},
    **dict.fromkeys(["s", "se"], "seuclidean"),
    **dict.fromkeys(["mah", "mahal"], "mahalanobis"),
}
_BLOCK = 512
_PRUNE_FIRST = "prune the network first, as pfnet needs no matrix, or use fewer vectors"
# Beyond these sizes, squares could overflow or vanish.
_LEAST_SIZE, _GREATEST_SIZE = 1e-100, 1e100


@dataclass(frozen=True, eq=False)
class LinkVectors:
    """Finite vectors that nobody else holds, and a metric of SciPy's. The labels are for errors."""

    rows: Floats
    metric: Any
    labels: Sequence[Hashable]
    parameters: dict[str, Floats] = field(default_factory=dict)

    directed: ClassVar[bool] = False
    zeros: ClassVar[Zeros | None] = "link"
    n_zero_cells: ClassVar[int] = 0  # That are in doubt: a distance of 0 is a link.

    @classmethod
    def of(cls, rows: Floats, metric: Any, labels: Sequence[Hashable]) -> Self:
        """Take over an array, and fix whatever a metric estimates from all its rows."""
        name = _ALIASES.get(metric.lower(), metric.lower()) if isinstance(metric, str) else metric
        parameters = {}
        if name == "correlation":
            rows -= rows.mean(axis=1, keepdims=True)
        elif name == "seuclidean":
            parameters["V"] = rows.var(axis=0, ddof=1)
        elif name == "mahalanobis":
            if len(rows) <= rows.shape[1]:
                raise InputError("metric='mahalanobis' needs more vectors than features")
            try:
                parameters["VI"] = np.linalg.inv(np.atleast_2d(np.cov(rows.T))).T.copy()
            except np.linalg.LinAlgError:
                raise undefined_distance(name, *labels[:2]) from None
        links = cls(rows, name, labels, parameters)
        if links._is_angular and (without := np.flatnonzero(~rows.any(axis=1))).size:
            raise links._undefined(without[0], (without[0] + 1) % len(rows))
        links.block(slice(0, 64), slice(0, 64))  # Refuses an unknown metric now.
        return links

    def __len__(self) -> int:
        return len(self.rows) * (len(self.rows) - 1) // 2

    @cached_property
    def vectors(self) -> Vectors | None:
        """The rows as kernels read them, if the metric has the order of a Euclidean distance."""
        if self._is_angular:
            norms = sizes = row_norms(self.rows)
        elif self.metric == "euclidean":
            norms, sizes = np.ones(len(self.rows)), np.array(np.ptp(self.rows) or 1.0)
        else:
            return None
        is_safe = sizes.min() > _LEAST_SIZE and sizes.max() < _GREATEST_SIZE
        return Vectors(self.rows, norms, self._is_angular) if is_safe else None

    def block(self, rows: Ints | slice, columns: Ints | slice) -> Floats:
        """Return the distances between two sets of nodes, refusing any that is undefined."""
        from scipy.spatial.distance import cdist

        metric = "cosine" if self._is_angular else self.metric
        pairs = self.rows[rows], self.rows[columns]
        cells = measured(self.metric, lambda: cdist(*pairs, metric, **self.parameters))
        tails, heads = self._numbers(rows), self._numbers(columns)
        cells[tails[:, np.newaxis] == heads] = 0
        if not np.isfinite(cells).all():
            row, column = np.argwhere(~np.isfinite(cells))[0]
            raise self._undefined(tails[row], heads[column])
        return cells

    def matrix(self, runner: Runner, cure: str) -> LinkMatrix:
        """Return all the distances. `cure` ends the error if they would not fit."""
        if "_matrix" not in vars(self):
            n = len(self.rows)
            _memory.require(8 * n * n, f"the matrix of distances of {n:,} vectors", cure)
            values, blocks = np.empty((n, n)), np.triu_indices(math.ceil(n / _BLOCK))
            runner.begin("Measuring distances")
            runner.map(self._fill, len(blocks[0]), values, _BLOCK * np.transpose(blocks))
            vars(self)["_matrix"] = read_matrix(values, "link", False)
        return cast(LinkMatrix, vars(self)["_matrix"])

    # What follows is the interface of `LinkMatrix`.

    @property
    def values(self) -> Array:
        """The full matrix."""
        return self.as_matrix().values

    @property
    def link_list(self) -> LinkList:
        """Every link, row by row."""
        _memory.require(40 * len(self), f"listing all {len(self):,} links", _PRUNE_FIRST)
        return self.as_matrix().link_list

    def filled(self, missing: float) -> Floats:
        """Return a copy of the full matrix."""
        return self.as_matrix().filled(missing)

    def with_zeros(self, zeros: Zeros) -> "Self | LinkMatrix":
        """Read the same distances with a given meaning of 0."""
        return self if zeros == "link" else self.as_matrix().with_zeros(zeros)

    def as_matrix(self) -> LinkMatrix:
        """Return all the distances, for work that has no better way."""
        with Runner() as runner:
            return self.matrix(runner, _PRUNE_FIRST)

    @property
    def _is_angular(self) -> bool:
        return self.metric in ("cosine", "correlation")

    def _numbers(self, nodes: Ints | slice) -> Ints:
        return np.arange(*nodes.indices(len(self.rows))) if isinstance(nodes, slice) else nodes

    def _fill(self, values: Floats, corners: Ints, start: int, stop: int) -> None:
        for top, left in corners[start:stop].tolist():
            rows, columns = slice(top, top + _BLOCK), slice(left, left + _BLOCK)
            cells = self.block(rows, columns)
            if top == left:  # A metric of the caller's own need not be exactly symmetric.
                cells = np.triu(cells) + np.triu(cells, 1).T
            values[rows, columns], values[columns, rows] = cells, cells.T

    def _undefined(self, one: int, other: int) -> InputError:
        return undefined_distance(self.metric, self.labels[one], self.labels[other])
