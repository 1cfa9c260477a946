"""The last step of readers whose files can mix one-way and two-way links."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._network import Network


def mixed_network(
    source: Ints,
    target: Ints,
    weight: Floats,
    one_way: Bools,
    *,
    directed_if_empty: bool,
    link_attributes: Mapping[str, Array],
    **rest: Any,
) -> Network:
    """Return a network that is directed if any link is; a two-way link is then two arcs.

    `rest` goes to `Network.from_edges`.
    """
    directed = bool(one_way.any()) if len(one_way) else directed_if_empty
    if directed and not one_way.all():
        copies = np.repeat(np.arange(len(source)), np.where(one_way | (source == target), 1, 2))
        back = np.diff(copies, prepend=-1) == 0
        source, target, weight = source[copies], target[copies], weight[copies]
        source, target = np.where(back, target, source), np.where(back, source, target)
        link_attributes = {name: values[copies] for name, values in link_attributes.items()}
    return Network.from_edges(
        source,
        target,
        weight,
        directed=directed,
        merge="keep",
        link_attributes=link_attributes,
        **rest,
    )
