"""The matrix of distances between vectors, through SciPy's `pdist`. Memory grows as n²."""

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._errors import InputError


def distance_matrix(vectors: Floats, metric: str, unit_length: bool) -> Floats:
    """Return the square matrix of distances between checked vectors."""
    from scipy.spatial.distance import pdist, squareform

    n = len(vectors)
    _memory.require(12 * n * n, f"the matrix of distances of {n:,} vectors", "use fewer of them")
    if unit_length:
        vectors = vectors / np.hypot.reduce(vectors, axis=1, keepdims=True, initial=0)
    try:
        condensed = pdist(vectors, metric)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"SciPy cannot use metric={metric!r} here ({error}); "
            "try 'euclidean', 'cityblock', 'chebyshev', 'hamming' or 'cosine'"
        ) from error
    if condensed.min(initial=0) < 0:
        raise InputError(f"metric={metric!r} gives negative distances here; it may need 0s and 1s")
    return squareform(condensed)
