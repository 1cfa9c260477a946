"""What every Pathfinder method shares: how a weight becomes a cost, and the test of a link.

Kernels work on costs. A cost is a distance, raised to the power r wherever floats can hold the
powers, so that the costs along a path simply add up. An infinite cost is no link. A link is
pruned when a path costs less than its limit, ``cost * model.tie_factor``.
"""

import math
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._network.matrix_cells import is_link

DISTANCE, RECIPROCAL, LINEAR, LOG, ABSOLUTE = range(5)

_LARGEST = float(np.finfo(np.float64).max)


class CostModel(NamedTuple):
    """How weights become costs, and how costs are combined and compared."""

    meaning: int
    zero_is_link: bool
    least: float = 0.0  # LINEAR maps the greatest weight to this distance.
    greatest: float = 0.0
    scale: float = 1.0  # A cost is (distance * scale) ** power.
    power: float = 1.0
    r: float = 1.0  # The exponent that is left for `add_lengths` to apply.
    tie_factor: float = 1.0  # A little below 1, so that rounding does not break a tie.


@inner
def cost_of(weight: float, model: CostModel) -> float:
    """Return the cost of a weight or of a matrix cell."""
    return _cost(weight, model, model.meaning, model.power)


@inner
def _cost(cell: float, model: CostModel, meaning: int, power: float) -> float:
    weight: float = np.float64(cell) + 0.0  # Adding 0 turns -0 into 0.
    if meaning == DISTANCE:
        distance = weight
    elif meaning == RECIPROCAL:
        distance = min(1 / weight, _LARGEST) if weight > 0 else np.inf
    elif meaning == ABSOLUTE:
        distance = min(1 / abs(weight), _LARGEST) if weight != 0 else np.inf
    elif meaning == LINEAR:
        distance = min(model.greatest - weight + model.least, _LARGEST)
    else:
        distance = 0.0 - math.log(weight) if weight > 0 else np.inf
    if power != 1:
        distance *= model.scale
        distance = distance * distance if power == 2 else distance**power
    return distance if is_link(weight, model.zero_is_link) else np.inf


@inner
def convert(weights: Array, model: CostModel, costs: Floats) -> None:
    """Fill `costs` from `weights`."""
    # With constants in place of the model's fields, the common cases are vectorised.
    if model.meaning == DISTANCE and model.power == 1:
        _convert(weights, model, DISTANCE, 1.0, costs)
    elif model.meaning == DISTANCE and model.power == 2:
        _convert(weights, model, DISTANCE, 2.0, costs)
    elif model.meaning == RECIPROCAL and model.power == 1:
        _convert(weights, model, RECIPROCAL, 1.0, costs)
    else:
        _convert(weights, model, model.meaning, model.power, costs)


@inner
def _convert(weights: Array, model: CostModel, meaning: int, power: float, costs: Floats) -> None:
    for i in range(len(weights)):
        costs[i] = _cost(weights[i], model, meaning, power)


@inner
def read_row(matrix: Array, node: int, model: CostModel, costs: Floats) -> None:
    """Fill `costs` from a row of the caller's matrix. A loop is no link."""
    convert(matrix[node], model, costs)
    costs[node] = np.inf


@inner
def survives(cost: float, best_path: float, model: CostModel) -> bool:
    """Tell whether a link exists and stays in the PFnet, given the best path between its ends."""
    return (cost < np.inf) & (best_path >= cost * model.tie_factor)


@kernel
def link_costs(
    source: Ints,
    target: Ints,
    weight: Floats,
    model: CostModel,
    costs: Floats,
    start: int,
    stop: int,
) -> None:
    """Fill in the costs of listed links. A loop is no link."""
    convert(weight[start:stop], model, costs[start:stop])
    for link in range(start, stop):
        if source[link] == target[link]:
            costs[link] = np.inf


@kernel
def cost_range(weights: Array, model: CostModel, start: int, stop: int) -> tuple[float, float]:
    """Return the least and greatest cost, other than 0 and infinity, in rows of weights."""
    least, greatest = np.inf, 0.0
    for row in range(start, stop):
        for weight in weights[row]:
            cost = cost_of(weight, model)
            if 0 < cost < np.inf:
                least, greatest = min(least, cost), max(greatest, cost)
    return least, greatest
