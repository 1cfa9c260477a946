"""The operation ⊙, which gives the length of two paths end to end.

a ⊙ b is (aʳ + bʳ)^(1/r): the sum at r = 1, and the maximum at r = ∞. It takes O(1) time.

Schvaneveldt, Durso and Dearholt (1989), "Network structures in proximity data".
"""

import math

import numpy as np

from pfjit._arrays import Floats
from pfjit._jit.decorators import compiles_to, inner, interpreted_as
from pfjit.kernels._checks import check_distance, check_exponent, real


@inner
def add_lengths(a: float, b: float, r: float) -> float:
    """Return a ⊙ b for any r from 1 to infinity."""
    if r == 1:
        return a + b
    if r == np.inf:
        return max(a, b)
    return _scaled_sum(min(a, b), max(a, b), r)


@inner
def _scaled_sum(less: float, more: float, r: float) -> float:
    if r == 2 and more < 1e150 and less > 1e-150:
        return math.sqrt(less * less + more * more)
    # Scaled by the greater term, no power can overflow or vanish into a false tie.
    ratio = np.float64(less) / more
    if not r * (1 - ratio) < 40:  # ratio ** r is below the last bit, or the ratio is NaN.
        return more
    return more * (1 + ratio**r) ** (1 / r)


def _relax_with_numpy(best: Floats, so_far: float, onward: Floats, r: float) -> None:
    if so_far < np.inf:
        np.minimum(best, so_far + onward if r == 1 else np.maximum(so_far, onward), out=best)


@interpreted_as(_relax_with_numpy)
@inner
def _relax_by_sum_or_maximum(best: Floats, so_far: float, onward: Floats, r: float) -> None:
    if r == 1:
        for i in range(len(best)):
            best[i] = min(best[i], so_far + onward[i])
    else:
        for i in range(len(best)):
            best[i] = min(best[i], max(so_far, onward[i]))


@inner
def relax_row(best: Floats, so_far: float, onward: Floats, r: float) -> None:
    """Set `best` to min(best, so_far ⊙ onward)."""
    if (r == 1) | (r == np.inf):
        _relax_by_sum_or_maximum(best, so_far, onward, r)
    elif so_far < np.inf:
        for i in range(len(best)):
            if max(so_far, onward[i]) < best[i]:  # Spares most of the powers.
                best[i] = min(best[i], add_lengths(so_far, onward[i], r))


@inner
def _minkowski_add(a: float, b: float, r: float) -> float:
    check_exponent(r)
    check_distance(a)
    check_distance(b)
    return add_lengths(float(a), float(b), float(r))


@compiles_to(_minkowski_add)
def minkowski_add(a: float, b: float, r: float) -> float:
    """Return a ⊙ b, the length of two paths end to end, in O(1) time.

    Parameters
    ----------
    a, b : float
        Distances from 0 to infinity.
    r : float
        From 1, where ⊙ is the sum, to infinity, where it is the maximum.

    Returns
    -------
    float
        ``(a ** r + b ** r) ** (1 / r)``, though no power overflows or vanishes.

    Examples
    --------
    >>> [minkowski_add(3, 4, r) for r in (1, 2, math.inf)]
    [7.0, 5.0, 4.0]
    """
    return float(_minkowski_add(real("a", a), real("b", b), real("r", r)))
