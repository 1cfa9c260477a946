"""What a map is of: a network before pruning, and the records behind it."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from pfjit._arrays import Ints
from pfjit._network import Network, checks
from pfjit._viz.drawn import _with_originals


@dataclass(frozen=True)
class Subject:
    """A network before pruning. `holders` has a row for each record, and a one for its nodes."""

    kind: str
    network: Network
    records: pd.DataFrame | None = None
    holders: csr_array | None = None

    def take(self, nodes: Ints) -> "Subject":
        """Return the subject with only these nodes."""
        holders = None if self.holders is None else self.holders[:, nodes]
        return replace(self, network=self.network._take(nodes), holders=holders)


def is_complete(network: Network) -> bool:
    """Tell whether there is a link for every pair of nodes."""
    n = network.n_nodes
    return network.n_links >= n * (n - 1) // (1 if network.directed else 2)


def size_attribute(network: Network) -> str | None:
    """Return the attribute that says how large to draw the nodes."""
    names = (name for name in ("frequency", "links") if has_numbers(network, name))
    return next((name for name in names if np.ptp(network.node_attributes[name]) > 0), None)


def has_numbers(network: Network, name: str) -> bool:
    """Tell whether a node attribute holds numbers."""
    values = network.node_attributes.get(name)
    return values is not None and values.dtype.kind in "iuf" and bool(np.isfinite(values).any())


def with_attributes(network: Network, columns: Mapping[str, Any]) -> Network:
    """Return a copy with more node attributes. What they displace is kept as ``original_...``."""
    added = checks.attributes(columns, network.n_nodes, "node")
    result = copy(network)
    attributes = _with_originals(dict(network._nodes.attributes), added)
    result._nodes = replace(network._nodes, attributes=attributes)
    return result
