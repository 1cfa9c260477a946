"""Depth-first branch and bound over a table of bounds that the same search has tightened.

Level j of the table bounds the gain of the last j links of a path, for each node where they can
start. A level is first derived from the one below, which lets a walk circle a heavy cycle. Nodes
whose bound is high enough to matter are then searched, which makes it hold for simple paths.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s, Ints
from pfjit._heavypath.aggregates import NO_LINKS, join
from pfjit._heavypath.auto.constraints import (
    Course,
    count_overlap,
    may_stand,
    overlaps_too_much,
    state_code,
)
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._path_graph import Graph

# The entries of `Lane.tally`, and the depth of a lane between searches.
DEPTH, TAKEN, FOUND = range(3)
IDLE = -1

# With fewer links to go than this, searching again is quicker than recalling.
_RECALL_FROM = 3


class Table(NamedTuple):
    """Bounds by level and node. `second` holds where the first step may not go to `via`."""

    best: Floats
    second: Floats
    via: Int32s
    cap: Floats  # The greatest bound of each level.


class Task(NamedTuple):
    """One level's searches. On the last level every path above the floor is reported."""

    level: int
    floor: Floats  # For each node, the gain below which its bound need not be exact.
    margin: float  # Gains that differ by less than this count as tied.
    # Where the bounds of each root go: the level's rows of the table, or a worker's own.
    best: Floats
    second: Floats
    via: Int32s


class Lane(NamedTuple):
    """One search that can be paused, with a stack frame for each node of its path."""

    tally: Ints
    nodes: Int32s
    slots: Ints  # The next slot to try.
    gains: Floats  # From the root to here.
    bounds: Floats  # From here on, over the slots tried so far.
    codes: Ints
    root: Floats  # The threshold, then the root's best and second bounds and the best's first step.
    on_path: Bools
    shared: Int32s
    # What follows a path depends only on its set of nodes and its last node. For such states, by
    # one hash: a second hash to know them by, and a bound on what follows.
    known_states: Ints
    known_bounds: Floats
    found_nodes: Int32s
    found_gains: Floats


@kernel
def derive_level(
    graph: Graph, course: Course, table: Table, level: int, start: int, stop: int
) -> None:
    """Bound paths by their first link and the level below."""
    for node in range(start, stop):
        best, second, via, row = -np.inf, -np.inf, -1, node + course.offset
        if may_stand(course, node, course.length - level):
            for slot in range(graph.starts[row], graph.starts[row + 1]):
                rest = _bound(table, level - 1, graph.heads[slot], node)
                bound = join(graph.gains[slot], rest, course.joining)
                via = graph.heads[slot] if bound > best else via
                best, second = max(best, bound), max(second, min(best, bound))
        table.best[level, node], table.second[level, node] = best, second
        table.via[level, node] = via


@kernel
def advance(
    graph: Graph, course: Course, table: Table, task: Task, lane: Lane, roots: Int32s, work: int
) -> int:
    """Search on, taking `roots` in turn, until `work` is spent. Returns the work that is left."""
    lane.tally[TAKEN] = lane.tally[FOUND] = 0
    while work > 0 and lane.tally[FOUND] < len(lane.found_gains):
        if lane.tally[DEPTH] == IDLE:
            if lane.tally[TAKEN] == len(roots):
                break
            _begin(graph, course, task, lane, roots[lane.tally[TAKEN]])
            lane.tally[TAKEN] += 1
        work -= _step(graph, course, table, task, lane)
    return work


@inner
def _bound(table: Table, level: int, node: int, came_from: int) -> float:
    at = np.uint64(level), np.uint64(node)
    return table.second[at] if table.via[at] == came_from else table.best[at]


@inner
def _begin(graph: Graph, course: Course, task: Task, lane: Lane, node: int) -> None:
    lane.root[0], lane.root[1], lane.root[2], lane.root[3] = task.floor[node], -np.inf, -np.inf, -1
    # The level is part of the code, so that what was known on other levels is not recalled.
    lane.codes[0, 0] = lane.codes[0, 1] = state_code(0, task.level)
    _enter(graph, course, lane, 0, node, NO_LINKS[course.joining])


@inner
def _enter(graph: Graph, course: Course, lane: Lane, depth: int, node: int, gain: float) -> None:
    lane.tally[DEPTH], lane.nodes[depth], lane.gains[depth] = depth, node, gain
    lane.slots[depth], lane.bounds[depth] = graph.starts[node + course.offset], -np.inf
    lane.codes[depth + 1, 0] = lane.codes[depth, 0] ^ course.codes[node, 0]
    lane.codes[depth + 1, 1] = lane.codes[depth, 1] ^ course.codes[node, 1]
    lane.on_path[node] = True
    count_overlap(course, node, lane.shared, 1)


@inner
def _step(graph: Graph, course: Course, table: Table, task: Task, lane: Lane) -> int:
    """Go down the next promising link, or else back up. Returns the work."""
    depth, joining = lane.tally[DEPTH], course.joining
    node, gain, to_go = lane.nodes[depth], lane.gains[depth], task.level - depth - 1
    first, end = lane.slots[depth], graph.starts[node + course.offset + 1]
    bar, most = max(lane.root[0], task.floor[lane.nodes[0]]) + task.margin, lane.bounds[depth]

    for slot in range(first, end):
        head: int = np.uint32(graph.heads[np.uint64(slot)])  # type: ignore[assignment]
        link = graph.gains[np.uint64(slot)]
        if lane.on_path[head] or overlaps_too_much(course, head, lane.shared):
            continue
        bound = join(link, _bound(table, to_go, head, node), joining)
        if join(gain, bound, joining) > bar and to_go >= _RECALL_FROM:
            bound = min(bound, join(link, _recall(course, lane, depth + 1, head), joining))
        if join(gain, bound, joining) > bar:
            lane.slots[depth], lane.bounds[depth] = slot + 1, most
            _enter(graph, course, lane, depth + 1, head, join(gain, link, joining))
            if not to_go:
                _arrive(graph, course, task, lane)
            return slot - first + 8
        if not depth:
            _note_at_root(course, task, lane, head, bound)
        elif join(gain, join(link, table.cap[to_go], joining), joining) <= bar:
            most = max(most, join(link, table.cap[to_go], joining))  # The other links are lighter.
            end = slot
            break
        most = max(most, bound)
    _leave(graph, course, task, lane, most)
    return end - first + 8


@inner
def _arrive(graph: Graph, course: Course, task: Task, lane: Lane) -> None:
    """Deal with a path that has all its links and beats the threshold."""
    if task.level < course.length:
        lane.root[0] = lane.gains[task.level]
    else:
        row = lane.tally[FOUND]
        lane.tally[FOUND], lane.found_gains[row] = row + 1, lane.gains[task.level]
        for place in range(task.level + 1):
            lane.found_nodes[row, place] = lane.nodes[place]
    _leave(graph, course, task, lane, NO_LINKS[course.joining])


@inner
def _leave(graph: Graph, course: Course, task: Task, lane: Lane, bound: float) -> None:
    """Back up from the last node, from which no way on gains more than `bound`."""
    depth = lane.tally[DEPTH]
    node, lane.tally[DEPTH] = lane.nodes[depth], depth - 1
    lane.on_path[node] = False
    count_overlap(course, node, lane.shared, -1)
    if not depth:
        task.best[node], task.second[node] = lane.root[1], lane.root[2]
        task.via[node] = lane.root[3]
        return
    if task.level - depth >= _RECALL_FROM:
        slot, state = _state(course, lane, depth, node)
        lane.known_states[slot], lane.known_bounds[slot] = state, bound
    bound = join(graph.gains[lane.slots[depth - 1] - 1], bound, course.joining)
    lane.bounds[depth - 1] = max(lane.bounds[depth - 1], bound)
    if depth == 1:
        _note_at_root(course, task, lane, node, bound)


@inner
def _note_at_root(course: Course, task: Task, lane: Lane, head: int, bound: float) -> None:
    """Record the bound for one first step. The next matters only if among the best two."""
    best, second = lane.root[1], lane.root[2]
    lane.root[1], lane.root[2] = max(best, bound), max(second, min(best, bound))
    if bound > best:
        lane.root[3] = head
    if task.level < course.length:
        lane.root[0] = lane.root[2]


@inner
def _recall(course: Course, lane: Lane, depth: int, node: int) -> float:
    slot, state = _state(course, lane, depth, node)
    return lane.known_bounds[slot] if lane.known_states[slot] == state else np.inf


@inner
def _state(course: Course, lane: Lane, depth: int, node: int) -> tuple[int, int]:
    """Return the two hashes of the path that has `node` at `depth`."""
    slot = state_code(lane.codes[depth, 0], course.codes[node, 0]) & (len(lane.known_states) - 1)
    return slot, state_code(lane.codes[depth, 1], course.codes[node, 1])
