"""The Pearson correlation of two sets of proximities, as in Schvaneveldt's Pathfinder programs."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from pfjit._analysis.proximity.stack import named_networks, stack_by_label
from pfjit._arrays import Floats
from pfjit._errors import warn
from pfjit._network import Network
from pfjit._network.checks import Similarity, Zeros

# Values that differ by less than this share of their size differ only by rounding.
_ROUNDING = 1e-13


def correlation(
    a: Any, b: Any, *, similarity: Similarity | None = None, zeros: Zeros | None = None
) -> float:
    """Return the Pearson correlation of two sets of proximities, over the pairs that both have.

    Weights are correlated as they are given. If one set holds distances and the other
    similarities, the sign is reversed, so that agreement is always positive.

    Parameters
    ----------
    a, b : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        Their nodes are matched by label.
    similarity, zeros
        As in `pfjit.pfnet`, for both.

    Returns
    -------
    float
        From −1 to 1. It is NaN, with a warning, unless both vary over the pairs that they share.

    Examples
    --------
    >>> round(correlation([1, 2, 3], [2, 6, 4]), 3)  # Two condensed vectors.
    0.5
    """
    return correlate(named_networks({"a": a, "b": b}, similarity, zeros))


def correlate(pair: Mapping[Hashable, Network]) -> float:
    """Return the correlation of two networks, whose names are for messages."""
    (name_a, a), (name_b, b) = pair.items()
    weights = stack_by_label(pair).weights
    value = pearson(*weights.compress(~np.isnan(weights).any(axis=0), axis=1))
    if math.isnan(value):
        warn(
            f"the correlation of networks {name_a!r} and {name_b!r} is undefined: they share "
            "fewer than two pairs, or one has the same weight on all that they share"
        )
    return value if bool(a.similarity) == bool(b.similarity) else -value


def pearson(x: Floats, y: Floats) -> float:
    """Return the correlation, or NaN unless both vary. The arrays are overwritten."""
    for values in (x, y):
        least, greatest = values.min(initial=np.inf), values.max(initial=-np.inf)
        size = max(greatest, -least)
        if not len(values) or greatest - least <= _ROUNDING * size:
            return math.nan
        values /= size  # Or the squares could overflow.
        values -= values.mean()
    return float(np.clip(x @ y / math.sqrt((x @ x) * (y @ y)), -1, 1))
