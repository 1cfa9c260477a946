"""Networks from SciPy sparse matrices."""

from collections.abc import Hashable, Iterable
from typing import get_args

import numpy as np
from scipy import sparse

from pfjit._errors import InputError, check_choice
from pfjit._network import checks
from pfjit._network.checks import Zeros
from pfjit._network.converters.edges import Edges
from pfjit._network.inference import neighbour_matrices
from pfjit._network.link_matrix import rounding_gap


def from_sparse(
    matrix: sparse.sparray | sparse.spmatrix,
    labels: Iterable[Hashable] | None,
    directed: bool | None,
    zeros: Zeros | None,
) -> Edges:
    """Return the stored entries as arcs, or as undirected links if they are symmetric."""
    if not sparse.issparse(matrix):
        raise InputError(f"expected a SciPy sparse matrix, not {type(matrix).__name__}")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix must be square, not of shape {matrix.shape}")
    if zeros is not None:
        check_choice("zeros", zeros, get_args(Zeros))

    n_nodes = checks.node_count(matrix.shape[0])
    rows = sparse.csr_array(matrix, copy=True)
    rows.sum_duplicates()
    entries = rows.tocoo()
    source, target = entries.row, entries.col
    weight = checks.real_numbers(entries.data, "entry").astype(np.float64)
    # The block format pads with zeros that nobody stored.
    zero_is_link = zeros == "link" or (zeros is None and matrix.format != "bsr")
    linked = np.isfinite(weight) & ((weight != 0) | (zero_is_link & (source != target)))
    source, target, weight = source[linked], target[linked], weight[linked]

    mirror = np.argsort(target, kind="stable")
    undirected = (
        not directed
        and np.array_equal(source, target[mirror])
        and np.array_equal(target, source[mirror])
        and np.allclose(weight, weight[mirror], rtol=rounding_gap(matrix.dtype), atol=0)
    )
    if directed is None and not undirected:
        neighbour_matrices.warn_if_neighbours(source, target, weight, n_nodes, "from_scipy")
    listed = source <= target if undirected else slice(None)
    return Edges(source[listed], target[listed], weight[listed], labels, not undirected, n_nodes)
