"""The public functions of HeavyPath: its buffers, and Algorithm 2 one path at a time.

They check their arguments, and call the steps in `_path_buffers` and `_heavypath_search`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pfjit._arrays import Array, Ints
from pfjit._errors import InputError
from pfjit._jit.decorators import compiles_to, inner, jitable, kernel
from pfjit.kernels._checks import array, check_node, integer, real
from pfjit.kernels._csr import CSR, Links
from pfjit.kernels._graphs import checked_graph, is_well_formed
from pfjit.kernels._heavypath_search import Variant, run_heavypath
from pfjit.kernels._path_buffers import (
    MAX_BYTES,
    NEXT_RECORD,
    RECORD,
    Buffers,
    make_buffers,
    make_room,
    peek,
    pop,
    push,
    write_nodes,
    write_record,
)
from pfjit.kernels._path_counters import DONE, PAUSED, SORTED_READS, Counters, make_counters
from pfjit.kernels._path_graph import MAX_LINKS, PathGraph, build_path_graph, link_gain, row_arcs
from pfjit.kernels._top_k import NONE, TopK, make_top_k

_MAX_LENGTH = 2**16
_RECORD_BYTES = RECORD.itemsize
_SLICE_WORK = 2**22  # Ctrl-C is heard between slices, if the caller is Python.
_UNLIMITED = 2**63 - 1
_FULL = "the buffers are full; make them again with a greater memory_limit"


class PathBuffers(NamedTuple):
    """A graph and HeavyPath's buffers for it, from `make_path_buffers`. The fields are private."""

    graph: PathGraph
    top: TopK  # Unused: it is for paths of no links, so the longest paths stay in their buffer.
    counters: Counters
    heaps: Buffers
    n_nodes: int
    length: int


@jitable
def _make_path_buffers(
    g: CSR, length: int, directed: bool, memory_limit: float = 2**26
) -> PathBuffers:
    return _allocate(g, length, directed, float(memory_limit))


@compiles_to(_make_path_buffers)
def make_path_buffers(
    g: CSR, length: int, directed: bool, memory_limit: float = 2**26
) -> PathBuffers:
    """Rank a graph's links and make HeavyPath's empty buffers, in O(n + m log m) time.

    There is one buffer, a max-heap of paths, for each number of links from 2 to `length`.

    Parameters
    ----------
    g : CSR
        Its ``data`` are read as weights, and a path weighs their sum. Of parallel arcs, the
        heaviest counts. Later changes to `g` have no effect on the buffers.
    length : int
        The number of links in the longest paths, from 1 to 65,536.
    directed : bool
        If True, paths follow the arcs. If False, an arc can be taken either way, and a path and its
        reverse are one path.
    memory_limit : float
        Bytes for the paths, 64 MiB by default. A buffered path takes 16, and one that has been
        extended keeps 32 for good.

    Returns
    -------
    PathBuffers

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [1.0, 2.0, 4.0], False)
    >>> buffers = make_path_buffers(g, 2, False)
    >>> next_heavy_path(buffers)
    (array([1, 2, 3]), 6.0)
    """
    if not isinstance(directed, bool | np.bool_):
        raise InputError(f"directed must be True or False, not {directed!r}")
    limit = real("memory_limit", memory_limit)
    return _make_path_buffers(checked_graph(g), integer("length", length), bool(directed), limit)


@jitable
def _next_heavy_path(buffers: PathBuffers) -> tuple[Ints, float]:
    graph, top, counters, heaps, _, length = buffers
    if length == 1 or not len(graph.link_arcs):
        return _next_link(buffers)
    status = PAUSED
    while status == PAUSED:
        variant = Variant(True, False, _UNLIMITED)
        status = run_heavypath(graph, top, counters, heaps, variant, _SLICE_WORK)
    if status != DONE:
        raise InputError(_FULL)
    path, weight = _best_path(buffers, length, True)
    if len(path) and not graph.back and path[0] > path[-1]:
        path = path[::-1].copy()
    return path, weight


@compiles_to(_next_heavy_path)
def next_heavy_path(buffers: PathBuffers) -> tuple[Ints, float]:
    """Return the heaviest simple path of the buffers' full length that has not been returned.

    This is Algorithm 2 of Khabbaz, Bhagat and Lakshmanan, with their random access strategy. It
    extends shorter paths until one of the full length is certain to be next. With degrees up to d
    and b paths buffered, extending one takes O(d·(ℓ + log b)) time. At worst, exponentially many
    have to be extended.

    Parameters
    ----------
    buffers : PathBuffers

    Returns
    -------
    path : ndarray of int64
        The nodes in order. It is empty if no path is left. An undirected path starts at its
        lower-numbered end.
    weight : float
        Minus infinity if the path is empty.

    Raises
    ------
    InputError
        If the buffers are full. The paths in them can still be read.

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [1.0, 2.0, 4.0], False)
    >>> buffers = make_path_buffers(g, 2, False)
    >>> [next_heavy_path(buffers) for _ in range(3)]
    [(array([1, 2, 3]), 6.0), (array([0, 1, 2]), 3.0), (array([], dtype=int64), -inf)]
    """
    path, weight = _next_heavy_path(_checked(buffers))
    return path, float(weight)


@jitable
def _buffer_push(buffers: PathBuffers, path: Array, weight: float) -> None:
    _push_path(buffers, path.astype(np.int64), float(weight))


@compiles_to(_buffer_push)
def buffer_push(buffers: PathBuffers, path: ArrayLike, weight: float) -> None:
    """Add a path to the buffer for its length ℓ, in O(ℓ·(ℓ + d) + log b) time.

    Here d is the greatest degree on the path, and b the size of the buffer. The path takes 32 bytes
    for each link but one, which popping it does not give back.

    Parameters
    ----------
    buffers : PathBuffers
    path : array of int
        The nodes of a simple path in the graph, with at least 2 links. `next_heavy_path` treats it
        as one of its own, so it will return a path twice if you push one that it also builds.
    weight : float
        Its key in the buffer: any finite number, and as a rule the sum of its links.

    Raises
    ------
    InputError
        If it is no such path, or if the buffers are full.

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [1.0, 2.0, 4.0], False)
    >>> buffers = make_path_buffers(g, 2, False)
    >>> buffer_push(buffers, [0, 1, 2], 3.0)
    >>> buffer_top(buffers, 2)
    (array([0, 1, 2]), 3.0)
    """
    _buffer_push(_checked(buffers), array("path", path, 1, "iu"), real("weight", weight))


@jitable
def _buffer_top(buffers: PathBuffers, length: int) -> tuple[Ints, float]:
    return _best_path(buffers, length, False)


@compiles_to(_buffer_top)
def buffer_top(buffers: PathBuffers, length: int) -> tuple[Ints, float]:
    """Return the heaviest path in a buffer and leave it there, in O(ℓ) time.

    Parameters
    ----------
    buffers : PathBuffers
    length : int
        The number of links ℓ, from 2, which names the buffer.

    Returns
    -------
    path : ndarray of int64
        The nodes in order. It is empty if the buffer is.
    weight : float
        Minus infinity if the path is empty.

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [1.0, 2.0, 4.0], False)
    >>> buffers = make_path_buffers(g, 2, False)
    >>> buffer_top(buffers, 2)
    (array([], dtype=int64), -inf)
    """
    path, weight = _buffer_top(_checked(buffers), integer("length", length))
    return path, float(weight)


@jitable
def _buffer_pop(buffers: PathBuffers, length: int) -> tuple[Ints, float]:
    return _best_path(buffers, length, True)


@compiles_to(_buffer_pop)
def buffer_pop(buffers: PathBuffers, length: int) -> tuple[Ints, float]:
    """Remove the heaviest of a buffer's b paths and return it, in O(ℓ + log b) time.

    `next_heavy_path` will then neither return it nor extend it.

    Parameters
    ----------
    buffers : PathBuffers
    length : int
        The number of links ℓ, from 2, which names the buffer.

    Returns
    -------
    path : ndarray of int64
        The nodes in order. It is empty if the buffer is.
    weight : float
        Minus infinity if the path is empty.

    Examples
    --------
    >>> from pfjit.kernels import csr_from_edges
    >>> g = csr_from_edges(4, [0, 1, 2], [1, 2, 3], [1.0, 2.0, 4.0], False)
    >>> buffers = make_path_buffers(g, 2, False)
    >>> buffer_push(buffers, [0, 1, 2], 3.0)
    >>> buffer_push(buffers, [3, 2, 1], 6.0)
    >>> buffer_pop(buffers, 2), buffer_pop(buffers, 2)
    ((array([3, 2, 1]), 6.0), (array([0, 1, 2]), 3.0))
    """
    path, weight = _buffer_pop(_checked(buffers), integer("length", length))
    return path, float(weight)


@kernel
def _allocate(g: CSR, length: int, directed: bool, memory_limit: float) -> PathBuffers:
    if not 1 <= length <= _MAX_LENGTH:
        raise InputError("length must be a number of links from 1 to 65,536")
    if not 0 < memory_limit <= MAX_BYTES:
        raise InputError("memory_limit must be a positive number of bytes, below 64 GiB")
    if not len(g.indices) == len(g.data) <= MAX_LINKS or not is_well_formed(g):
        raise InputError("g must come from csr or csr_from_edges, with fewer than 2**30 arcs")
    n_nodes, links = len(g.indptr) - 1, _ranked_links(g, directed)
    best_link = links.cost[0] if len(links.cost) else 0.0
    if np.isinf(2 * best_link * length):
        raise InputError("sums of these weights overflow; scale the weights down")
    graph = build_path_graph(n_nodes, links, directed)
    heaps = make_buffers(length, best_link, int(memory_limit) // _RECORD_BYTES)
    return PathBuffers(graph, make_top_k(0, 0, 1, True), make_counters(), heaps, n_nodes, length)


@jitable
def _ranked_links(g: CSR, directed: bool) -> Links:
    """Return the heaviest link between each pair of nodes, ranked as `heavy_paths` ranks them."""
    pairs = np.empty(len(g.indices), np.int64)
    for tail in range(len(g.indptr) - 1):
        for arc in range(g.indptr[tail], g.indptr[tail + 1]):
            head = int(np.int64(g.indices[arc]))
            pairs[arc] = tail << 32 | head if directed or tail < head else head << 32 | tail
    arcs, count = np.argsort(pairs, kind="mergesort"), 0
    for arc in arcs:
        if count and pairs[arc] == pairs[arcs[count - 1]]:
            if g.data[arc] > g.data[arcs[count - 1]]:
                arcs[count - 1] = arc
        elif pairs[arc] >> 32 != pairs[arc] & 0xFFFFFFFF:
            arcs[count], count = arc, count + 1
    arcs = arcs[np.argsort(-g.data[arcs[:count]], kind="mergesort")]
    return Links(pairs[arcs] >> 32, pairs[arcs] & 0xFFFFFFFF, g.data[arcs])


@kernel
def _next_link(buffers: PathBuffers) -> tuple[Ints, float]:
    graph, rank = buffers.graph, buffers.counters.counts[SORTED_READS]
    if rank == len(graph.link_arcs):
        return np.empty(0, np.int64), -np.inf
    buffers.counters.counts[SORTED_READS] += 1
    return graph.csr.indices[graph.link_arcs[rank]].astype(np.int64), link_gain(graph, rank)


@kernel
def _best_path(buffers: PathBuffers, length: int, remove: bool) -> tuple[Ints, float]:
    _check_length(buffers, length)
    if not buffers.heaps.sizes[length]:
        return np.empty(0, np.int64), -np.inf
    weight, parent, arc = peek(buffers.heaps, length)
    write_nodes(buffers.graph, buffers.heaps, parent, arc, buffers.heaps.path, 0, length)
    if remove:
        pop(buffers.heaps, length)
    return buffers.heaps.path[: length + 1].astype(np.int64), weight


@kernel
def _push_path(buffers: PathBuffers, path: Ints, weight: float) -> None:
    graph, heaps, length = buffers.graph, buffers.heaps, len(path) - 1
    _check_length(buffers, length)
    if not np.isfinite(weight):
        raise InputError("the weight must be a finite number")
    for i in range(length + 1):
        check_node(path[i], buffers.n_nodes)
        for j in range(i):
            if path[j] == path[i]:
                raise InputError("the path visits a node twice")
    arcs = [_find_arc(graph, path[i], path[i + 1]) for i in range(length)]
    has_room = make_room(heaps, length, 1)
    if not has_room or heaps.state[NEXT_RECORD] + length - 1 > len(heaps.records):
        raise InputError(_FULL)

    # Each prefix gets a record, as if the path had been extended to the right link by link.
    left, parent = graph.link_arcs[graph.csr.link[arcs[0]], 0], NONE
    if left == arcs[0]:
        left = graph.link_arcs[graph.csr.link[arcs[0]], 1]
    for i in range(length - 1):
        parent = write_record(graph, heaps, weight, parent, left, arcs[i])
        heaps.state[NEXT_RECORD] += 1
    push(heaps, length, weight, parent, arcs[-1])


@inner
def _find_arc(graph: PathGraph, tail: int, head: int) -> int:
    for arc in range(*row_arcs(graph, tail)):
        if graph.csr.indices[arc] == head:
            return arc
    raise InputError("the path takes a link that the graph does not have")


@inner
def _check_length(buffers: PathBuffers, length: int) -> None:
    if not 2 <= length <= buffers.length:
        raise InputError("the buffers hold paths from 2 links up to the length they were made for")


def _checked(buffers: Any) -> PathBuffers:
    if not isinstance(buffers, PathBuffers):
        kind = type(buffers).__name__
        raise InputError(f"buffers must come from make_path_buffers, not be a {kind}")
    return buffers
