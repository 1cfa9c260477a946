"""Finds the r above which a link is dropped.

A path of distances d beats a link with the limit L when the sum of (d/L)**r is below 1. If every d
is below L that sum falls as r rises, so the path has one break-even r, and the link's critical r is
the least of those. As in Dinkelbach's method for ratios, take the best path at the least break-even
r so far, until there is no better one. That seldom takes more than four searches. The first path is
one of fewest links among those that beat the link at r = ∞, so it does not matter how large r is.
"""

import math

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._bidirectional import ArcLength, BidirectionalGraph, BidirectionalWorkspace
from pfjit.kernels._bidirectional_dijkstra import shortest_path
from pfjit.kernels._csr import Links

# A sum this little below 1 is a tie that was rounded: with rtol = 0, 3-4-5 still holds at r = 2.
_ROUNDING = 2.0**-50
_MOST_STEPS = 200


@kernel
def find_critical(
    graphs: BidirectionalGraph, links: Links, tie_factor: float, chosen: Ints, critical: Floats,
    work: BidirectionalWorkspace, start: int, stop: int,
) -> None:  # fmt: skip
    """Fill in the critical r of the chosen links, whose costs are plain distances."""
    for link in chosen[start:stop]:
        source = links.source[link]
        target = links.target[link]
        limit = links.cost[link] * tie_factor
        critical[link] = least_break_even(graphs, links.cost, source, target, limit, np.inf, work)


@kernel
def least_break_even(
    graphs: BidirectionalGraph, distance: Floats, source: int, target: int, limit: float,
    guess: float, work: BidirectionalWorkspace,
) -> float:  # fmt: skip
    """Return the critical r of one link, starting from a guess above 1, which may be infinite."""
    least, r = np.inf, guess
    while True:
        is_minimax = r == np.inf
        length = ArcLength(r, 0.0, 1.0) if is_minimax else ArcLength(1.0, limit, r)
        bound = limit if is_minimax else 1.0
        _, route = shortest_path(graphs, length, source, target, bound, is_minimax, work)
        even = _break_even(distance, route, limit) if len(route) else np.inf
        if even < least:
            least = r = even
        elif least < np.inf or is_minimax:
            return least
        else:
            r = np.inf


@inner
def _break_even(distance: Floats, route: Ints, limit: float) -> float:
    """Solve log Σ (d/L)**r = 0 for r ≥ 1. It is convex, so Newton's steps rise to the root."""
    r = 1.0
    for _ in range(_MOST_STEPS):
        total, slope = 0.0, 0.0
        for link in route:
            ratio = distance[link] / limit
            if ratio > 0:
                logarithm = math.log(ratio)
                term = math.exp(r * logarithm)
                total += term
                slope -= term * logarithm
        excess = math.log(total) + _ROUNDING
        if not excess > _ROUNDING / 4:
            break
        r += excess * total / slope
    return r
