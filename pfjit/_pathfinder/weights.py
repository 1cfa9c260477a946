"""Checks that weights can mean what the caller says, and makes the `CostModel` for them."""

import math
from collections.abc import Callable

import numpy as np

from pfjit._arrays import Array, Bools, Floats
from pfjit._errors import InputError, counted, warn
from pfjit._network import Network
from pfjit._network.checks import Similarity, first
from pfjit._network.link_list import LinkList
from pfjit._network.link_vectors import LinkVectors
from pfjit._parallel import Runner
from pfjit._pathfinder.cost_model import (
    ABSOLUTE,
    DISTANCE,
    LINEAR,
    LOG,
    RECIPROCAL,
    CostModel,
    cost_range,
)

_MEANINGS = {
    None: DISTANCE,
    False: DISTANCE,
    True: RECIPROCAL,
    "linear": LINEAR,
    "log": LOG,
    "absolute": ABSOLUTE,
}

# Floats span 2**-1022 to 2**1023. The margin is for the sums along paths.
_MAX_EXPONENT = 950


def make_cost_model(
    network: Network, similarity: Similarity | None, r: float, rtol: float, runner: Runner
) -> CostModel:
    """Return the model for a network's weights. Loops play no part."""
    links, meaning = network._links, _MEANINGS[similarity]
    if isinstance(links, LinkVectors):
        links = links.as_matrix()
    if isinstance(links, LinkList):
        weights = np.delete(links.weight, links.loops) if len(links.loops) else links.weight
        least, greatest = weights.min(initial=np.inf), weights.max(initial=-np.inf)
        rows, zero_is_link = weights.reshape(1, -1), True
    else:
        least, greatest = links.least, links.greatest
        rows, zero_is_link = links.values, links.zeros == "link"
        if meaning == DISTANCE and links.zeros is None and links.n_zero_cells:
            warn(
                f"the matrix has {counted(links.n_zero_cells, 'zero')} off its diagonal, read as "
                "no link; say zeros='link' if they are distances of 0, or zeros='missing'"
            )
    _check_range(network, meaning, least, greatest)

    # Negative similarities, such as correlations, would leave min + max − w below 0.
    floor = max(float(least), 0.0)
    model = CostModel(meaning, zero_is_link, floor, float(greatest), r=r, tie_factor=1 - rtol)
    return _in_range(model, rows, runner)


def model_of_distances(distances: Floats, r: float, rtol: float, runner: Runner) -> CostModel:
    """Return the model for listed distances that need no checks."""
    model = CostModel(DISTANCE, True, r=r, tie_factor=1 - rtol)
    return _in_range(model, distances.reshape(1, -1), runner)


def _in_range(model: CostModel, rows: Array, runner: Runner) -> CostModel:
    if model.r in (1, math.inf):
        return model
    ranges = runner.map(
        cost_range, len(rows), rows, model, min_chunk=2**16 // max(rows.shape[1], 1)
    )
    return _with_powers(model, min(low for low, _ in ranges), max(high for _, high in ranges))


def to_distances(costs: Floats, model: CostModel) -> Floats:
    """Turn the costs of paths back into their lengths, in place."""
    if model.power != 1:
        costs **= 1 / model.power
        costs /= model.scale
    return costs


def _with_powers(model: CostModel, least: float, greatest: float) -> CostModel:
    """Raise each distance to the power r once and for all, if one scale keeps them all in range."""
    low, high = (math.log2(least), math.log2(greatest)) if greatest else (0.0, 0.0)
    for shift in (0, round((low + high) / 2)):  # Scaling by a power of 2 is exact.
        reach = max(high - shift, shift - low) - math.log2(model.tie_factor)
        if model.r * reach < _MAX_EXPONENT and abs(shift) < _MAX_EXPONENT:
            return model._replace(
                scale=2.0**-shift, power=model.r, r=1.0, tie_factor=model.tie_factor**model.r
            )
    return model


def _check_range(network: Network, meaning: int, least: float, greatest: float) -> None:
    if least < 0 and meaning not in (LINEAR, ABSOLUTE):
        kind = "distance" if meaning == DISTANCE else "similarity"
        raise InputError(
            f"{_find_link(network, lambda weight: weight < 0)}, but a {kind} cannot be negative; "
            "for correlations, use similarity='absolute' if a strongly negative one is close, or "
            "similarity='linear' if it is remote"
        )
    if greatest > 1 and meaning == LOG:
        raise InputError(
            f"{_find_link(network, lambda weight: weight > 1)}, but similarity='log' is for "
            "probabilities from 0 to 1; use similarity=True"
        )


def _find_link(network: Network, is_bad: Callable[[Array], Bools]) -> str:
    """Describe the first link with a bad weight."""
    links = network._links
    if isinstance(links, LinkList):
        link = int((is_bad(links.weight) & (links.source != links.target)).argmax())
        source, target, weight = links.source[link], links.target[link], links.weight[link]
    else:
        columns = np.arange(network.n_nodes)
        source, target, weight = next(
            (row, column, cells[column])
            for row, cells in enumerate(links.values)
            if (column := first(is_bad(cells) & np.isfinite(cells) & (columns != row))) is not None
        )
    return f"the link {network._describe_link(source, target)} has the weight {weight}"
