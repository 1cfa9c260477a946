"""A complete network of the distances between feature vectors, in memory for the vectors alone."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from pfjit import _memory
from pfjit._errors import InputError
from pfjit._network import Network, checks
from pfjit._network.converters.frames import as_labelled
from pfjit._network.link_vectors import LinkVectors
from pfjit._network.nodes import Nodes
from pfjit._network.vector_distances import distance_matrix, to_unit_length, undefined_distance

# The matrix of this many vectors is made in less time than it takes to load a kernel.
_FEW_VECTORS = 300


def feature_network(
    vectors: Any,
    metric: str = "euclidean",
    *,
    labels: Iterable[Hashable] | None = None,
    unit_length: bool = False,
) -> Network:
    """Link every two items by the distance between their feature vectors.

    The network keeps a copy of the vectors, and computes distances when they are needed. At its
    default r and q, `pfjit.pfnet` then needs memory only in proportion to the vectors.

    Parameters
    ----------
    vectors : array_like, DataFrame, dict or SciPy sparse matrix
        One row of finite numbers for each item. A table of polars or Arrow will also do.
    metric : str
        Any that `scipy.spatial.distance.pdist` knows, such as "euclidean", "cityblock",
        "chebyshev", "hamming", "cosine", "correlation" or "jaccard".
    labels : iterable, optional
        One for each item. By default a DataFrame's index or first column of text, a dict's keys,
        or else the row numbers.
    unit_length : bool
        Whether to scale each vector to a Euclidean length of 1 first.

    Returns
    -------
    Network
        A complete network of distances. Equal vectors have a link of distance 0.

    Raises
    ------
    InputError
        If a value is missing, or a distance is undefined.

    Examples
    --------
    >>> feature_network([[0, 0], [3, 4], [3, 0]], labels="abc").to_pandas()
      source target  weight
    0      a      b     5.0
    1      a      c     3.0
    2      b      c     4.0
    """
    vectors = as_labelled(vectors)
    if hasattr(vectors, "columns"):
        labels = vectors.index if labels is None else labels
        vectors = (
            vectors.to_numpy(dtype=object, na_value=None) if _has_objects(vectors) else vectors
        )
    elif hasattr(vectors, "toarray"):
        n_bytes = 16 * np.prod(vectors.shape, dtype=float)
        _memory.require(n_bytes, "filling in the sparse vectors", "use fewer features")
        vectors = vectors.toarray()
    elif isinstance(vectors, Mapping):
        labels, vectors = list(vectors) if labels is None else labels, list(vectors.values())
    elif isinstance(vectors, Iterator):
        vectors = list(vectors)
    values = checks.as_array("vectors", vectors)
    if values.ndim != 2 or not values.size:
        raise InputError(
            "vectors must have a row for each item and a column for each feature, "
            f"not the shape {values.shape}"
        )
    values = checks.real_numbers(values, "vectors", "give only numbers, and the labels apart")
    values = values.astype(np.float64, copy=False)
    names = checks.labels(labels, len(values)) or range(len(values))
    if (row := checks.first(~np.isfinite(values))) is not None:
        row //= values.shape[1]
        raise InputError(
            f"the vector of {names[row]!r} has a missing or infinite value; fill it in"
        )
    if unit_length and (row := checks.first(np.count_nonzero(values, axis=1) == 0)) is not None:
        raise InputError(f"the vector of {names[row]!r} is all zeros, so has no direction; drop it")

    if len(values) > _FEW_VECTORS:
        own = to_unit_length(values) if unit_length else np.array(values, order="C")
        nodes = Nodes(len(values), None if labels is None else tuple(names))
        return Network(nodes, LinkVectors.of(own, metric, names), similarity=False)
    matrix = distance_matrix(values, metric, unit_length)
    if (cell := checks.first(~np.isfinite(matrix))) is not None:
        one, other = divmod(cell, len(matrix))
        raise undefined_distance(metric, names[one], names[other])
    return Network.from_matrix(matrix, labels=names, zeros="link", similarity=False)


def _has_objects(frame: Any) -> bool:
    """Tell whether a DataFrame has text or nullable columns, whose gaps NumPy would not know."""
    return not all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in frame.dtypes)
