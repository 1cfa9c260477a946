"""The public single-source searches: the steps of `_dijkstra` and `_bfs`, with their checks."""

from typing import Any

import numpy as np

from pfjit._errors import InputError
from pfjit._jit.decorators import compiles_to, inner, jitable, kernel
from pfjit.kernels._bfs import run_bfs
from pfjit.kernels._checks import (
    check_count,
    check_distance,
    check_exponent,
    check_node,
    integer,
    is_vector,
    real,
)
from pfjit.kernels._csr import CSR
from pfjit.kernels._dijkstra import run_dijkstra
from pfjit.kernels._graphs import checked_graph
from pfjit.kernels._heap import Heap
from pfjit.kernels._workspace import REACHED, Workspace, allocate_workspace


@jitable
def _make_workspace(n: int) -> Workspace:
    check_count(n)
    return allocate_workspace(n)


@compiles_to(_make_workspace)
def make_workspace(n: int) -> Workspace:
    """Make the memory for any number of searches, one after another, in O(n) time.

    Parameters
    ----------
    n : int
        The number of nodes.

    Returns
    -------
    Workspace
        A search leaves its result in ``distance`` and ``reached``. Do not write to them, and give
        each thread a workspace of its own.

    Examples
    --------
    >>> make_workspace(3).distance
    array([inf, inf, inf])
    """
    return _make_workspace(integer("n", n))


@kernel
def _dijkstra(g: CSR, source: int, r: float, limit: float, work: Workspace) -> int:
    _check_search(g, source, r, limit, work)
    run_dijkstra(g, source, float(r), np.nextafter(float(limit), np.inf), work)
    return work.counts[REACHED]


@compiles_to(_dijkstra)
def dijkstra(g: CSR, source: int, r: float, limit: float, work: Workspace) -> int:
    """Find the shortest paths from a node under ⊙, by Dijkstra's algorithm.

    It takes O(m log n) time, where n and m count only the nodes and arcs within the limit. A call
    from Python first checks the whole graph, in O(n + m) time.

    Parameters
    ----------
    g : CSR
    source : int
    r : float
        From 1 to infinity, as in `minkowski_add`.
    limit : float
        The longest path to follow, or infinity.
    work : Workspace
        ``work.distance`` gets each node's distance, which is infinite beyond the limit.

    Returns
    -------
    int
        The number of nodes reached, with the source. They are the first entries of
        ``work.reached``.

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g, work = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [3, 4, 9], False), make_workspace(4)
    >>> count = dijkstra(g, 0, 2, 6, work)
    >>> work.distance, work.reached[:count].tolist()
    (array([ 0.,  3.,  5., inf]), [0, 1, 2])
    """
    arguments = integer("source", source), real("r", r), real("limit", limit)
    return int(_dijkstra(checked_graph(g), *arguments, _cleared(work)))


@kernel
def _depth_limited_bfs(g: CSR, source: int, q: int, r: float, limit: float, work: Workspace) -> int:
    _check_search(g, source, r, limit, work)
    if q < 0:
        raise InputError("q must be a whole number of at least 0")
    run_bfs(g, source, q, float(r), np.nextafter(float(limit), np.inf), work)
    return work.counts[REACHED]


@compiles_to(_depth_limited_bfs)
def depth_limited_bfs(g: CSR, source: int, q: int, r: float, limit: float, work: Workspace) -> int:
    """Find the shortest paths of at most q links from a node under ⊙, level by level.

    It takes O(q·m) time at worst, where m counts only the arcs within the limit. A call from Python
    first checks the whole graph, in O(n + m) time.

    Parameters
    ----------
    g, source, r, limit, work
        As in `dijkstra`.
    q : int
        The most links that a path may have.

    Returns
    -------
    int
        The number of nodes reached, as in `dijkstra`.

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g, work = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [3, 4, 9], False), make_workspace(4)
    >>> depth_limited_bfs(g, 0, 2, 1, np.inf, work), work.distance
    (3, array([ 0.,  3.,  7., inf]))
    """
    arguments = integer("source", source), integer("q", q), real("r", r), real("limit", limit)
    return int(_depth_limited_bfs(checked_graph(g), *arguments, _cleared(work)))


@inner
def _check_search(g: CSR, source: int, r: float, limit: float, work: Workspace) -> None:
    if len(work.distance) < len(g.indptr) - 1:
        raise InputError("the workspace was made for fewer nodes than the graph has")
    check_node(source, len(g.indptr) - 1)
    check_exponent(r)
    check_distance(limit)


def _cleared(work: Any) -> Workspace:
    """Return a workspace from Python, in which nothing that a caller has written is left."""
    if not isinstance(work, Workspace) or not isinstance(work.queue, Heap):
        raise InputError(f"work must come from make_workspace, not be a {type(work).__name__}")
    arrays, fresh = _arrays(work), _arrays(allocate_workspace(np.size(work.distance)))
    for own, usual in zip(arrays, fresh, strict=True):
        if not is_vector(own, usual.dtype.type, len(usual)) or not own.flags.writeable:
            raise InputError("the arrays of work have been replaced; use make_workspace")
    work.distance[:], work.is_in_next_level[:], work.counts[:] = np.inf, False, 0
    return work


def _arrays(work: Workspace) -> list[Any]:
    return [*work.queue, *(field for field in work if field is not work.queue)]
