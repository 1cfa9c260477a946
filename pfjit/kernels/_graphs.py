"""The public functions that make a `CSR` graph, and the check of one that comes from Python."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._jit.decorators import compiles_to, jitable, kernel
from pfjit.kernels._checks import MAX_COUNT, array, check_count, integer, is_vector
from pfjit.kernels._csr import CSR, Links, build_csr


@jitable
def _csr_from_edges(n: int, source: Array, target: Array, weight: Array, directed: bool) -> CSR:
    check_count(n)
    if not len(source) == len(target) == len(weight) <= MAX_COUNT:
        raise InputError("source, target and weight must have the same length, below 2**31")
    links = Links(source.astype(np.int64), target.astype(np.int64), weight + np.float64(0))
    for ends in (links.source, links.target):
        if ((ends < 0) | (ends >= n)).any():
            raise InputError("a node is out of range; nodes are numbered from 0 to n - 1")
    if not (links.cost >= 0).all():
        raise InputError("a distance cannot be negative or NaN; use infinity for no link")
    usable = np.flatnonzero((links.cost < np.inf) & (links.source != links.target))
    order = usable[np.argsort(links.cost[usable], kind="mergesort")]
    return build_csr(n, links, order, not directed)


@compiles_to(_csr_from_edges)
def csr_from_edges(
    n: int, source: ArrayLike, target: ArrayLike, weight: ArrayLike, directed: bool
) -> CSR:
    """Make a graph from the two ends of each link, in O(n + m log m) time.

    Parameters
    ----------
    n : int
        The number of nodes.
    source, target : array of int
        Node numbers, from 0. Loops are left out, since they lie on no path.
    weight : array of float
        Distances from 0. A link of infinite distance is left out.
    directed : bool
        If False, each link becomes two arcs.

    Returns
    -------
    CSR
        Its rows ascend by distance, and tied arcs keep their order.

    Examples
    --------
    >>> g = csr_from_edges(3, [0, 0], [1, 2], [5.0, 2.0], True)
    >>> g.indptr.tolist(), g.indices.tolist(), g.data.tolist(), g.link.tolist()
    ([0, 2, 2, 2], [2, 1], [2.0, 5.0], [1, 0])
    """
    if not isinstance(directed, bool | np.bool_):
        raise InputError(f"directed must be True or False, not {directed!r}")
    ends = array("source", source, 1, "iu"), array("target", target, 1, "iu")
    distances = array("weight", weight, 1).astype(np.float64)
    return _csr_from_edges(integer("n", n), *ends, distances, bool(directed))


@jitable
def _transpose(g: CSR) -> CSR:
    n = len(g.indptr) - 1
    starts = g.indptr.astype(np.int64)
    tails = np.repeat(np.arange(n, dtype=np.int64), starts[1:] - starts[:-1])
    arcs = Links(g.indices.astype(np.int64), tails, g.data)
    turned = build_csr(n, arcs, np.argsort(g.data, kind="mergesort"), False)
    return CSR(turned.indptr, turned.indices, turned.data, g.link[turned.link])


@compiles_to(_transpose)
def transpose(g: CSR) -> CSR:
    """Return a graph with every arc reversed, in O(n + m log m) time.

    Parameters
    ----------
    g : CSR

    Returns
    -------
    CSR
        A search on it finds the paths into a node.

    Examples
    --------
    >>> turned = transpose(csr_from_edges(3, [0, 0], [1, 2], [5.0, 2.0], True))
    >>> turned.indptr.tolist(), turned.indices.tolist(), turned.data.tolist()
    ([0, 0, 1, 2], [0, 0], [5.0, 2.0])
    """
    return _transpose(checked_graph(g))


def checked_graph(g: Any) -> CSR:
    """Return a graph that is safe to search, in O(n + m) time. Its arrays may have been changed."""
    if not isinstance(g, CSR):
        raise InputError(f"g must come from csr or csr_from_edges, not be a {type(g).__name__}")
    if not (
        is_vector(g.indptr, np.uint32)
        and is_vector(g.indices, np.uint32)
        and is_vector(g.data, np.float64, len(g.indices))
        and is_vector(g.link, np.uint32, len(g.indices))
        and is_well_formed(g)
    ):
        raise InputError(
            "g is no longer a graph whose rows ascend from a distance of 0 or more; "
            "after a change, make it again with csr_from_edges"
        )
    return g


@kernel
def is_well_formed(g: CSR) -> bool:
    """Tell whether every arc leads to a node, and every row ascends from 0 or more."""
    n = len(g.indptr) - 1
    if n < 0 or g.indptr[0] != 0 or g.indptr[n] != len(g.indices):
        return False
    for node in range(n):
        if not g.indptr[node] <= g.indptr[node + 1] <= len(g.indices):
            return False
        least = 0.0
        for arc in range(g.indptr[node], g.indptr[node + 1]):
            if not (g.indices[arc] < n and g.data[arc] >= least):
                return False
            least = g.data[arc]
    return True
