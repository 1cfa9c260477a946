"""Accepts any of the forms that public functions take as `data`."""

import os
from typing import Any, get_args

from pfjit._errors import InputError, check_choice
from pfjit._network.checks import Zeros
from pfjit._network.converters.frames import as_pandas, is_instance
from pfjit._network.link_list import LinkList
from pfjit._network.network import Network


def as_network(data: Any, zeros: Zeros | None = None) -> Network:
    """Return `data` as a Network. `zeros` says what 0 means if it is a matrix."""
    if zeros is not None:
        check_choice("zeros", zeros, get_args(Zeros))
    if isinstance(data, Network):
        if zeros is None or isinstance(data._links, LinkList):
            return data
        return Network(data._nodes, data._links.with_zeros(zeros), data.similarity, data.attributes)
    data = as_pandas(data)
    if is_instance(data, "pandas", "DataFrame"):
        return Network.from_pandas(data, zeros=zeros)
    if is_instance(data, "networkx", "Graph"):
        return Network.from_networkx(data)
    if is_instance(data, "igraph", "Graph"):
        return Network.from_igraph(data)
    if is_instance(data, "scipy.sparse", "sparray", "spmatrix"):
        return Network.from_scipy(data, zeros=zeros)
    if isinstance(data, list | tuple) or hasattr(data, "__array__"):
        return Network.from_matrix(data, zeros=zeros)
    if isinstance(data, str | os.PathLike):
        raise InputError(f"expected a network, not a path; load it with pfjit.read({str(data)!r})")
    raise InputError(
        "expected a Network, an array, a DataFrame, a SciPy sparse matrix or a NetworkX graph "
        f"(or one of igraph), not {type(data).__name__}"
    )
