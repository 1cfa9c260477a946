"""Distances between vectors in any of SciPy's metrics, and what can go wrong with them."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._errors import InputError


def distance_matrix(vectors: Floats, metric: str, unit_length: bool) -> Floats:
    """Return the square matrix of distances between checked vectors."""
    from scipy.spatial.distance import pdist, squareform

    n = len(vectors)
    _memory.require(12 * n * n, f"the matrix of distances of {n:,} vectors", "use fewer of them")
    vectors = to_unit_length(vectors) if unit_length else vectors
    return squareform(measured(metric, lambda: pdist(vectors, metric)))


def to_unit_length(vectors: Floats) -> Floats:
    """Return a new array of the vectors, each scaled to a Euclidean length of 1."""
    lengths = np.hypot.reduce(vectors, axis=1, keepdims=True, initial=0)
    return np.divide(vectors, lengths, order="C")


def measured(metric: Any, measure: Callable[[], Floats]) -> Floats:
    """Return the distances that a call of SciPy gives, or say why the metric does not apply."""
    try:
        distances = measure()
    except (TypeError, ValueError) as error:
        raise InputError(
            f"SciPy cannot use metric={metric!r} here ({error}); "
            "try 'euclidean', 'cityblock', 'chebyshev', 'hamming' or 'cosine'"
        ) from error
    if distances.min(initial=0) < 0:
        raise InputError(f"metric={metric!r} gives negative distances here; it may need 0s and 1s")
    return distances


def undefined_distance(metric: Any, one: Hashable, other: Hashable) -> InputError:
    """Return the error for two nodes whose distance is not a finite number."""
    return InputError(
        f"the {metric} distance between {one!r} and {other!r} is undefined, as it can be for a "
        "constant vector or feature; drop that, or choose another metric"
    )
