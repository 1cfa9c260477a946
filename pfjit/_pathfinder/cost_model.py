"""The arithmetic that every method shares: weight to cost, and the cost of a path.

Kernels work on costs. A cost is a distance, raised to the power r wherever floats can hold the
powers, so that the costs along a path simply add up. An infinite cost is no link. A link is
dropped when a path costs less than its limit, ``cost * rule.slack``.
"""

import math
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._network.matrix_cells import is_link

DISTANCE, RECIPROCAL, LINEAR, LOG, ABSOLUTE = range(5)

_LARGEST = float(np.finfo(np.float64).max)


class Rule(NamedTuple):
    """How weights become costs, and how costs are combined and compared."""

    meaning: int
    zero_is_link: bool
    least: float = 0.0  # LINEAR maps the greatest weight to this distance.
    greatest: float = 0.0
    scale: float = 1.0  # A cost is (distance * scale) ** power.
    power: float = 1.0
    r: float = 1.0  # The exponent that is left for `combine` to apply.
    slack: float = 1.0


@inner
def combine(a: float, b: float, r: float) -> float:
    """Return a ⊙ b, the cost of two paths end to end."""
    if r == 1:
        return a + b
    if r == np.inf:
        return max(a, b)
    return _minkowski_sum(min(a, b), max(a, b), r)


@inner
def _minkowski_sum(less: float, more: float, r: float) -> float:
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
                best[i] = min(best[i], combine(so_far, onward[i], r))


@inner
def cost_of(weight: float, rule: Rule) -> float:
    """Return the cost of a weight or of a matrix cell."""
    return _cost(weight, rule, rule.meaning, rule.power)


@inner
def _cost(cell: float, rule: Rule, meaning: int, power: float) -> float:
    weight: float = np.float64(cell) + 0.0  # Adding 0 turns -0 into 0.
    if meaning == DISTANCE:
        distance = weight
    elif meaning == RECIPROCAL:
        distance = min(1 / weight, _LARGEST) if weight > 0 else np.inf
    elif meaning == ABSOLUTE:
        distance = min(1 / abs(weight), _LARGEST) if weight != 0 else np.inf
    elif meaning == LINEAR:
        distance = min(rule.greatest - weight + rule.least, _LARGEST)
    else:
        distance = 0.0 - math.log(weight) if weight > 0 else np.inf
    if power != 1:
        distance *= rule.scale
        distance = distance * distance if power == 2 else distance**power
    return distance if is_link(weight, rule.zero_is_link) else np.inf


@inner
def convert(weights: Array, rule: Rule, costs: Floats) -> None:
    """Fill `costs` from `weights`."""
    # With constants in place of the rule's fields, the common cases are vectorised.
    if rule.meaning == DISTANCE and rule.power == 1:
        _convert(weights, rule, DISTANCE, 1.0, costs)
    elif rule.meaning == DISTANCE and rule.power == 2:
        _convert(weights, rule, DISTANCE, 2.0, costs)
    elif rule.meaning == RECIPROCAL and rule.power == 1:
        _convert(weights, rule, RECIPROCAL, 1.0, costs)
    else:
        _convert(weights, rule, rule.meaning, rule.power, costs)


@inner
def _convert(weights: Array, rule: Rule, meaning: int, power: float, costs: Floats) -> None:
    for i in range(len(weights)):
        costs[i] = _cost(weights[i], rule, meaning, power)


@inner
def read_row(matrix: Array, node: int, rule: Rule, costs: Floats) -> None:
    """Fill `costs` from a row of the caller's matrix. A loop is no link."""
    convert(matrix[node], rule, costs)
    costs[node] = np.inf


@inner
def survives(cost: float, best_path: float, rule: Rule) -> bool:
    """Tell whether a link exists and stays in the PFnet, given the best path between its ends."""
    return (cost < np.inf) & (best_path >= cost * rule.slack)


@kernel
def link_costs(
    source: Ints, target: Ints, weight: Floats, rule: Rule, costs: Floats, start: int, stop: int
) -> None:
    """Fill in the costs of listed links. A loop is no link."""
    convert(weight[start:stop], rule, costs[start:stop])
    for link in range(start, stop):
        if source[link] == target[link]:
            costs[link] = np.inf


@kernel
def cost_range(weights: Array, rule: Rule, start: int, stop: int) -> tuple[float, float]:
    """Return the least and greatest cost, other than 0 and infinity, in rows of weights."""
    least, greatest = np.inf, 0.0
    for row in range(start, stop):
        for weight in weights[row]:
            cost = cost_of(weight, rule)
            if 0 < cost < np.inf:
                least, greatest = min(least, cost), max(greatest, cost)
    return least, greatest
