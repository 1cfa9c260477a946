"""One step of a beam search: lengthen every path, and keep a varied choice of the best."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Int32s, Ints
from pfjit._jit.decorators import kernel
from pfjit._kernels.paths.course import (
    Course,
    count_overlap,
    join,
    may_stand,
    overlaps_too_much,
    state_code,
)
from pfjit._kernels.paths.graph import Graph


class Beam(NamedTuple):
    """Paths of one length."""

    nodes: Int32s
    gains: Floats


class Proposals(NamedTuple):
    """For each path, its best few next nodes. An unused entry has a gain of minus infinity."""

    nodes: Int32s
    gains: Floats
    states: Ints


@kernel
def propose(
    graph: Graph, course: Course, beam: Beam, proposals: Proposals, start: int, stop: int
) -> None:
    """Fill in the proposals of some paths."""
    on_path = np.zeros(len(course.earliest), np.bool_)
    shared = np.zeros(course.n_earlier, np.int32)
    place, breadth = beam.nodes.shape[1], proposals.nodes.shape[1]
    for path in range(start, stop):
        code, count = 0, 0
        for node in beam.nodes[path]:
            on_path[node], code = True, code ^ course.codes[node, 0]
            count_overlap(course, node, shared, 1)

        row = beam.nodes[path, place - 1] + course.offset
        for slot in range(graph.starts[row], graph.starts[row + 1]):
            node = graph.heads[slot]
            if on_path[node] or not may_stand(course, node, place):
                continue
            if not overlaps_too_much(course, node, shared):
                proposals.nodes[path, count] = node
                proposals.gains[path, count] = join(
                    beam.gains[path], graph.gains[slot], course.joining
                )
                proposals.states[path, count] = state_code(code, course.codes[node, 0])
                count += 1
                if count == breadth:
                    break

        for node in beam.nodes[path]:
            on_path[node] = False
            count_overlap(course, node, shared, -1)


@kernel
def choose(
    beam: Beam, proposals: Proposals, order: Ints, per_node: int, per_state: int, ends: Int32s,
    longer: Beam,
) -> int:  # fmt: skip
    """Fill `longer` with the proposals that come first in `order`, and return their number.

    At most `per_node` end at one node, and at most `per_state` of those have the same set of nodes.
    `ends` is 0 for every node, before and after.
    """
    place, breadth = beam.nodes.shape[1], proposals.nodes.shape[1]
    n_slots = 4 * len(longer.gains)
    states, copies = np.zeros(n_slots, np.int64), np.zeros(n_slots, np.int64)
    count = 0
    for number in order:
        path, i = divmod(number, breadth)
        node, gain, state = (
            proposals.nodes[path, i],
            proposals.gains[path, i],
            proposals.states[path, i],
        )
        if count == len(longer.gains) or gain == -np.inf:
            break
        slot = state % n_slots
        seen = copies[slot] if states[slot] == state else 0
        if ends[node] < per_node and seen < per_state:
            states[slot], copies[slot] = state, seen + 1
            ends[node] += 1
            for before in range(place):
                longer.nodes[count, before] = beam.nodes[path, before]
            longer.nodes[count, place], longer.gains[count] = node, gain
            count += 1
    for path in range(count):
        ends[longer.nodes[path, place]] = 0
    return count
