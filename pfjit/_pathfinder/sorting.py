"""Puts costs in order, several times sooner than `numpy.argsort`.

NumPy sorts plain integers with vector instructions, and ties do not slow it. The bits of costs sort
as the costs do, so each cost gives up its last bits to its position, and those keys are sorted.
"""

import numpy as np

from pfjit._arrays import Floats, Ints

_FEW = 2048


def sorting_order(costs: Floats) -> Ints:
    """Return the order that sorts `costs`, none of which is negative."""
    if len(costs) < _FEW:
        return costs.argsort()
    position_bits = (1 << len(costs).bit_length()) - 1
    keys = costs.view(np.int64) & ~position_bits
    keys |= np.arange(len(costs))
    keys.sort()
    looks_tied = (keys[1:] ^ keys[:-1]) <= position_bits
    order = np.bitwise_and(keys, position_bits, out=keys)

    # Costs that differ only in the bits given up may be out of order.
    places = np.flatnonzero(np.append(looks_tied, False) | np.append(False, looks_tied))
    close = costs[order[places]]
    if (close[1:] < close[:-1]).any():
        order[places] = order[places[close.argsort(kind="stable")]]
    return order
