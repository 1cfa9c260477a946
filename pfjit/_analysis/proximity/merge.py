"""The union of several networks, as in Schvaneveldt's Pathfinder programs."""

from dataclasses import replace
from typing import Any

import numpy as np

from pfjit._analysis.proximity.stack import named_networks, stack_by_label
from pfjit._arrays import Array
from pfjit._network import Network
from pfjit._network.checks import Zeros, unused_name


def merge(networks: Any, *, zeros: Zeros | None = None) -> Network:
    """Join several networks into one, and record which of them have each link.

    Parameters
    ----------
    networks : list or dict
        Usually PFnets, but each is anything that `pfjit.pfnet` takes. Nodes are matched by label.
    zeros : {"link", "missing"}, optional
        What 0 means off the diagonal of a matrix; by default no link.

    Returns
    -------
    Network
        A link's weight, a similarity, is the number of networks that have it. The link attribute
        ``in_NAME`` tells whether the network with that key or position does. There are no loops,
        and the result is directed if any network is.

    Examples
    --------
    >>> expert = Network.from_edges([0, 1], [1, 2], labels="abc")
    >>> novice = Network.from_edges([0, 0], [1, 2], labels="abc")
    >>> merge({"expert": expert, "novice": novice}).to_pandas()
      source target  weight  in_expert  in_novice
    0      a      b     2.0       True       True
    1      a      c     1.0      False       True
    2      b      c     1.0       True      False
    """
    named = named_networks(networks, zeros=zeros)
    stack = stack_by_label(named, listed=True)
    linked = ~np.isnan(stack.weights)
    columns: dict[str, Array] = {}
    for name, row in zip(named, linked, strict=True):
        columns[unused_name(f"in_{name}", columns)] = row
    union = stack.network(linked.sum(axis=0, dtype=np.float64), similarity=True)
    return Network(union._nodes, replace(union._link_list, attributes=columns), similarity=True)
