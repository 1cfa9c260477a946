"""Which contexts hold which items, and the choice of the items that become nodes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from pfjit import _memory
from pfjit._arrays import Int32s, Ints
from pfjit._errors import InputError, counted

# A column number and a 1, here and in the transpose, and as much again to build them.
_BYTES_PER_ENTRY = 24


@dataclass(frozen=True, eq=False)
class Incidence:
    """A matrix of ones, with a row for each context and a column for each node.

    A context is a basket, a document, a sentence or a window.

    Attributes
    ----------
    matrix : csr_array of int32
    labels : tuple
        The label of each node.
    frequency : ndarray
        For each node, the number of documents or baskets that hold it.
    first_rows : ndarray
        Document or basket d has the rows ``first_rows[d]:first_rows[d + 1]``.
    noun : {"documents", "baskets"}
        Which of the two they are.
    """

    matrix: csr_array
    labels: tuple[Hashable, ...]
    frequency: Ints
    first_rows: Ints
    noun: str


@dataclass(frozen=True, eq=False)
class Ranking:
    """The items that become nodes, commonest first. `node_of` is -1 for any other item."""

    node_of: Int32s
    labels: tuple[Hashable, ...]
    frequency: Ints


def rank(
    items: Int32s, starts: Ints, labels: Sequence[Hashable], min_frequency: int, top: int | None
) -> Ranking:
    """Choose the items held by the most groups, which `starts` marks off in `items`.

    Ties go by label, so that neither the order of the groups nor that within a set matters.
    """
    frequency = column_counts(ones(items, starts, len(labels)))
    common = np.flatnonzero(frequency >= min_frequency).tolist()
    if not common:
        raise InputError(
            f"min_frequency={min_frequency} leaves no node, since the highest frequency is "
            f"{frequency.max():,}; lower it"
        )
    comparable = any(all(isinstance(label, kind) for label in labels) for kind in (str, Real))
    keys: Sequence[Any] = labels if comparable else [repr(label) for label in labels]
    by_label = np.array(sorted(common, key=keys.__getitem__))
    chosen = by_label[np.argsort(-frequency[by_label], kind="stable")][:top]
    node_of = np.full(len(labels), -1, np.int32)
    node_of[chosen] = np.arange(len(chosen))
    return Ranking(node_of, tuple(labels[item] for item in chosen), frequency[chosen])


def ones(columns: Int32s, starts: Ints, n_columns: int) -> csr_array:
    """Return the matrix whose row i has ones in ``columns[starts[i]:starts[i + 1]]``, save -1."""
    require_room(len(columns), "use fewer documents or baskets")
    index_type = np.int32 if len(columns) < 2**31 else np.int64
    matrix = csr_array(
        ((columns >= 0).astype(np.int32), np.maximum(columns, 0), starts.astype(index_type)),
        shape=(len(starts) - 1, n_columns),
    )
    matrix.eliminate_zeros()
    matrix.sum_duplicates()
    matrix.data[:] = 1
    return matrix


def column_counts(matrix: csr_array) -> Ints:
    """Return the number of rows that hold each column."""
    return matrix.sum(axis=0).astype(np.int64)


def require_room(n_entries: int, cure: str) -> None:
    """Refuse a matrix that would not fit."""
    _memory.require(
        n_entries * _BYTES_PER_ENTRY, f"a table of {counted(n_entries, 'occurrence')}", cure
    )


def offsets(sizes: ArrayLike) -> Ints:
    """Return where each of some consecutive groups starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])
