"""The operation ⊙, which gives the length of two paths end to end.

a ⊙ b is (aʳ + bʳ)^(1/r): the sum at r = 1, and the maximum at r = ∞. It takes O(1) time.

Schvaneveldt, Durso and Dearholt (1989), "Network structures in proximity data".
"""

import numpy as np

from pfjit._arrays import Floats
from pfjit._jit.decorators import inner


@inner
def minkowski_add(a: float, b: float, r: float) -> float:
    """Return a ⊙ b for any r from 1 to infinity."""
    if r == 1:
        return a + b
    if r == np.inf:
        return max(a, b)
    return _scaled_sum(min(a, b), max(a, b), r)


@inner
def _scaled_sum(less: float, more: float, r: float) -> float:
    # Scaled by the greater term, no power can overflow or vanish into a false tie.
    ratio = less / more
    if not r * (1 - ratio) < 40:  # ratio ** r is below the last bit, or the ratio is NaN.
        return more
    return more * (1 + ratio**r) ** (1 / r)


@inner
def relax_row(best: Floats, so_far: float, onward: Floats, r: float) -> None:
    """Set `best` to min(best, so_far ⊙ onward)."""
    if r == 1:
        for i in range(len(best)):
            best[i] = min(best[i], so_far + onward[i])
    elif r == np.inf:
        for i in range(len(best)):
            best[i] = min(best[i], max(so_far, onward[i]))
    elif so_far < np.inf:
        for i in range(len(best)):
            if max(so_far, onward[i]) < best[i]:  # Spares most of the powers.
                best[i] = min(best[i], minkowski_add(so_far, onward[i], r))
