"""Depth-first growth of a seed path at both ends, heaviest link first.

Each depth has a cursor into the row of each end. Growing one end hands the other end's cursor down,
so links already tried there are not tried again, and each path around the seed is reached once.
The searches below differ in their seeds, in the links they allow, and in when they stop.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s, Ints
from pfjit._jit.decorators import inner
from pfjit.kernels._path_counters import (
    EDGE_READS,
    PATHS_BUILT,
    SORTED_READS,
    Tally,
)
from pfjit.kernels._path_graph import Graph, link_gain, row_slots
from pfjit.kernels._top_k import (
    OFFER_WORK,
    Top,
    gain_to_beat,
    has_k,
    has_room,
    offer,
    path_length,
)

# Columns of a frame. A row's cursor is followed by its end.
_FIRST, LEFT, _RIGHT = 0, 1, 3
_DEPTH, _SEED_DEPTH, NEXT_START = range(3)
_IDLE = -1


class Sprout(NamedTuple):
    """A growing path. Its depth is its number of links."""

    nodes: Int32s  # The seed starts in the middle, with room on both sides.
    on_path: Bools
    frames: Ints  # For each depth, where the path starts in `nodes`, and the cursors.
    gains: Floats  # For each depth.
    state: Ints


def new_sprout(n_nodes: int, length: int) -> Sprout:
    """Return a sprout that awaits its first seed."""
    return Sprout(
        np.empty(2 * length + 1, np.int32),
        np.zeros(n_nodes, np.bool_),
        np.empty((length, 5), np.int64),
        np.empty(length),
        np.array([_IDLE, 0, 0], np.int64),
    )


@inner
def is_idle(sprout: Sprout) -> bool:
    """Tell whether the last seed is used up."""
    return sprout.state[_DEPTH] == _IDLE


@inner
def plant(graph: Graph, sprout: Sprout, depth: int, gain: float) -> None:
    """Start from the seed of `depth` links that has been written at ``sprout.nodes[length:]``."""
    first, frames = len(sprout.gains), sprout.frames
    for place in range(first, first + depth + 1):
        sprout.on_path[sprout.nodes[place]] = True
    left, right = sprout.nodes[first], sprout.nodes[first + depth]
    frames[depth, _FIRST] = first
    frames[depth, LEFT], frames[depth, LEFT + 1] = row_slots(graph, left, True)
    frames[depth, _RIGHT], frames[depth, _RIGHT + 1] = row_slots(graph, right, False)
    sprout.gains[depth] = gain
    sprout.state[_DEPTH] = sprout.state[_SEED_DEPTH] = depth


@inner
def plant_next_link(graph: Graph, tally: Tally, sprout: Sprout) -> None:
    """Start from the heaviest link that has not been read."""
    rank = tally.counts[SORTED_READS]
    tally.counts[SORTED_READS] += 1
    tally.counts[EDGE_READS] += 1
    for end in range(2):
        sprout.nodes[len(sprout.gains) + end] = graph.heads[graph.links[rank, end]]
    plant(graph, sprout, 1, link_gain(graph, rank))


@inner
def grow(
    graph: Graph,
    top: Top,
    tally: Tally,
    sprout: Sprout,
    horizon: int,
    backtrack: bool,
    work: int,
    until_k: bool = False,
) -> tuple[int, bool]:
    """Offer `top` the paths around the seed, using links ranked before `horizon`.

    Returns the work left, and whether `top` needs more rows.
    """
    frames, nodes, on_path = sprout.frames, sprout.nodes, sprout.on_path
    depth, last_depth = sprout.state[_DEPTH], path_length(top) - 1
    full = False
    while work > 0 and depth != _IDLE:
        work -= 1
        first = frames[depth, _FIRST]
        if depth == last_depth:
            n_left = frames[depth, LEFT + 1] - frames[depth, LEFT]
            full = not has_room(top, n_left + frames[depth, _RIGHT + 1] - frames[depth, _RIGHT])
            if full:
                break
            work -= _add_last_links(graph, top, tally, sprout, horizon)
            if until_k and has_k(top):
                work = 0
        else:
            left_rank = _next_rank(graph, frames, depth, LEFT)
            right_rank = _next_rank(graph, frames, depth, _RIGHT)
            if min(left_rank, right_rank) < horizon:
                tally.counts[EDGE_READS] += 1
                depth += _try_link(graph, sprout, depth, left_rank < right_rank)
                continue

        if backtrack and depth > sprout.state[_SEED_DEPTH]:
            grew_left = first < frames[depth - 1, _FIRST]
            on_path[nodes[first if grew_left else first + depth]] = False
            depth -= 1
        else:
            for place in range(first, first + depth + 1):
                on_path[nodes[place]] = False
            work -= depth
            depth = _IDLE
    sprout.state[_DEPTH] = depth
    return work, full


@inner
def _next_rank(graph: Graph, frames: Ints, depth: int, cursor: int) -> int:
    slot = frames[depth, cursor]
    return graph.ranks[slot] if slot < frames[depth, cursor + 1] else len(graph.links)


@inner
def _try_link(graph: Graph, sprout: Sprout, depth: int, at_left: bool) -> bool:
    """Take the next link at one end, unless it would close a cycle."""
    frames, cursor = sprout.frames, LEFT if at_left else _RIGHT
    slot = frames[depth, cursor]
    frames[depth, cursor] += 1
    node = graph.heads[slot]
    if sprout.on_path[node]:
        return False
    for column in range(_RIGHT + 2):
        frames[depth + 1, column] = frames[depth, column]
    frames[depth + 1, cursor], frames[depth + 1, cursor + 1] = row_slots(graph, node, at_left)
    frames[depth + 1, _FIRST] -= at_left
    sprout.nodes[frames[depth + 1, _FIRST] + (0 if at_left else depth + 1)] = node
    sprout.on_path[node] = True
    sprout.gains[depth + 1] = sprout.gains[depth] + graph.gains[slot]
    return True


@inner
def _add_last_links(graph: Graph, top: Top, tally: Tally, sprout: Sprout, horizon: int) -> int:
    """Finish a path that lacks one link in every way, and return the work done."""
    length, frames = path_length(top), sprout.frames
    depth = length - 1
    reads = built = offers = 0
    so_far, to_beat = sprout.gains[depth], gain_to_beat(top)
    for cursor in range(LEFT, _RIGHT + 1, 2):
        first = frames[depth, _FIRST] - (cursor == LEFT)
        # Unsigned indices spare the innermost loop Numba's test for negative ones.
        for slot in range(np.uint64(frames[depth, cursor]), np.uint64(frames[depth, cursor + 1])):
            if graph.ranks[slot] >= horizon:
                break
            is_new = not sprout.on_path[np.uint32(graph.heads[slot])]
            reads += 1
            built += is_new
            if so_far + graph.gains[slot] > to_beat and is_new:
                sprout.nodes[first if cursor == LEFT else first + length] = graph.heads[slot]
                offer(top, sprout.nodes, first, so_far + graph.gains[slot])
                to_beat = gain_to_beat(top)
                offers += 1
    tally.counts[EDGE_READS] += reads
    tally.counts[PATHS_BUILT] += built
    return reads + offers * (length + OFFER_WORK)
