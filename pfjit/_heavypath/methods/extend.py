"""Depth-first extension of a seed path at both ends, heaviest link first.

Each depth has a cursor into the row of each end. When one end is extended, the next depth inherits
the other end's cursor. Links that were tried there are not tried again, so each path that contains
the seed is built once. The methods that use this differ in their seeds, in the links that they
allow, and in when they stop.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s, Ints
from pfjit._jit.decorators import inner
from pfjit.kernels._path_counters import EDGE_READS, PATHS_BUILT, SORTED_READS, Counters
from pfjit.kernels._path_graph import PathGraph, extension_arcs, link_gain
from pfjit.kernels._top_k import (
    INSERT_WORK,
    TopK,
    gain_to_beat,
    has_k,
    has_room,
    insert,
    path_length,
)

# Columns of `frames`. The column after each cursor holds the end of that cursor's row.
_FIRST, LEFT, _RIGHT = 0, 1, 3
_DEPTH, _SEED_DEPTH, NEXT_START = range(3)
_IDLE = -1


class PartialPath(NamedTuple):
    """A growing path. Its depth is its number of links."""

    nodes: Int32s  # The seed starts in the middle, with room on both sides.
    on_path: Bools
    frames: Ints  # For each depth, where the path starts in `nodes`, and the cursors.
    gains: Floats  # For each depth.
    state: Ints


def make_partial_path(n_nodes: int, length: int) -> PartialPath:
    """Return an idle path, which has no seed yet."""
    return PartialPath(
        np.empty(2 * length + 1, np.int32),
        np.zeros(n_nodes, np.bool_),
        np.empty((length, 5), np.int64),
        np.empty(length),
        np.array([_IDLE, 0, 0], np.int64),
    )


@inner
def is_idle(partial: PartialPath) -> bool:
    """Tell whether every extension of the last seed has been tried."""
    return partial.state[_DEPTH] == _IDLE


@inner
def seed(graph: PathGraph, partial: PartialPath, depth: int, gain: float) -> None:
    """Start from the seed of `depth` links that has been written at ``partial.nodes[length:]``."""
    first, frames = len(partial.gains), partial.frames
    for place in range(first, first + depth + 1):
        partial.on_path[partial.nodes[place]] = True
    left, right = partial.nodes[first], partial.nodes[first + depth]
    frames[depth, _FIRST] = first
    frames[depth, LEFT], frames[depth, LEFT + 1] = extension_arcs(graph, left, True)
    frames[depth, _RIGHT], frames[depth, _RIGHT + 1] = extension_arcs(graph, right, False)
    partial.gains[depth] = gain
    partial.state[_DEPTH] = partial.state[_SEED_DEPTH] = depth


@inner
def seed_next_link(graph: PathGraph, counters: Counters, partial: PartialPath) -> None:
    """Start from the heaviest link that has not been read."""
    rank = counters.counts[SORTED_READS]
    counters.counts[SORTED_READS] += 1
    counters.counts[EDGE_READS] += 1
    for end in range(2):
        partial.nodes[len(partial.gains) + end] = graph.csr.indices[graph.link_arcs[rank, end]]
    seed(graph, partial, 1, link_gain(graph, rank))


@inner
def extend(
    graph: PathGraph,
    top: TopK,
    counters: Counters,
    partial: PartialPath,
    rank_limit: int,
    backtrack: bool,
    work: int,
    until_k: bool = False,
) -> tuple[int, bool]:
    """Insert into `top` the paths that contain the seed, using links ranked before `rank_limit`.

    Without `backtrack`, it gives up the seed at the first dead end or full-length path.
    Returns the work left, and whether `top` needs more rows.
    """
    frames, nodes, on_path = partial.frames, partial.nodes, partial.on_path
    depth, last_depth = partial.state[_DEPTH], path_length(top) - 1
    full = False
    while work > 0 and depth != _IDLE:
        work -= 1
        first = frames[depth, _FIRST]
        if depth == last_depth:
            n_left = frames[depth, LEFT + 1] - frames[depth, LEFT]
            full = not has_room(top, n_left + frames[depth, _RIGHT + 1] - frames[depth, _RIGHT])
            if full:
                break
            work -= _add_last_links(graph, top, counters, partial, rank_limit)
            if until_k and has_k(top):
                work = 0
        else:
            left_rank = _next_rank(graph, frames, depth, LEFT)
            right_rank = _next_rank(graph, frames, depth, _RIGHT)
            if min(left_rank, right_rank) < rank_limit:
                counters.counts[EDGE_READS] += 1
                depth += _try_link(graph, partial, depth, left_rank < right_rank)
                continue

        if backtrack and depth > partial.state[_SEED_DEPTH]:
            grew_left = first < frames[depth - 1, _FIRST]
            on_path[nodes[first if grew_left else first + depth]] = False
            depth -= 1
        else:
            for place in range(first, first + depth + 1):
                on_path[nodes[place]] = False
            work -= depth
            depth = _IDLE
    partial.state[_DEPTH] = depth
    return work, full


@inner
def _next_rank(graph: PathGraph, frames: Ints, depth: int, cursor: int) -> int:
    arc = frames[depth, cursor]
    return graph.csr.link[arc] if arc < frames[depth, cursor + 1] else len(graph.link_arcs)


@inner
def _try_link(graph: PathGraph, partial: PartialPath, depth: int, at_left: bool) -> bool:
    """Take the next link at one end, unless it would close a cycle."""
    frames, cursor = partial.frames, LEFT if at_left else _RIGHT
    arc = frames[depth, cursor]
    frames[depth, cursor] += 1
    node = graph.csr.indices[arc]
    if partial.on_path[node]:
        return False
    for column in range(_RIGHT + 2):
        frames[depth + 1, column] = frames[depth, column]
    frames[depth + 1, cursor], frames[depth + 1, cursor + 1] = extension_arcs(graph, node, at_left)
    frames[depth + 1, _FIRST] -= at_left
    partial.nodes[frames[depth + 1, _FIRST] + (0 if at_left else depth + 1)] = node
    partial.on_path[node] = True
    partial.gains[depth + 1] = partial.gains[depth] + graph.csr.data[arc]
    return True


@inner
def _add_last_links(
    graph: PathGraph, top: TopK, counters: Counters, partial: PartialPath, rank_limit: int
) -> int:
    """Try every last link for a path that lacks only one, and return the work done."""
    length, frames = path_length(top), partial.frames
    depth = length - 1
    reads = built = insertions = 0
    so_far, to_beat = partial.gains[depth], gain_to_beat(top)
    for cursor in range(LEFT, _RIGHT + 1, 2):
        first = frames[depth, _FIRST] - (cursor == LEFT)
        # Unsigned indices spare the innermost loop Numba's test for negative ones.
        for arc in range(np.uint64(frames[depth, cursor]), np.uint64(frames[depth, cursor + 1])):
            if graph.csr.link[arc] >= rank_limit:
                break
            is_new = not partial.on_path[graph.csr.indices[arc]]
            reads += 1
            built += is_new
            if so_far + graph.csr.data[arc] > to_beat and is_new:
                partial.nodes[first if cursor == LEFT else first + length] = graph.csr.indices[arc]
                insert(top, partial.nodes, first, so_far + graph.csr.data[arc])
                to_beat = gain_to_beat(top)
                insertions += 1
    counters.counts[EDGE_READS] += reads
    counters.counts[PATHS_BUILT] += built
    return reads + insertions * (length + INSERT_WORK)
