"""Good paths early: beam searches of growing width.

A beam holds the best few paths of each length, limited for each end node so that they do not all
crowd into one dead end. It is short-sighted about where to start, so the far part of the best path
is then grown the other way. A beam of width w takes O(w·ℓ²) time and proves nothing.
"""

import math
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Int32s, Ints
from pfjit._heavypath.aggregates import NO_LINKS, join
from pfjit._heavypath.auto.constraints import (
    Course,
    count_overlap,
    may_stand,
    overlaps_too_much,
    state_code,
)
from pfjit._heavypath.auto.portfolio import Contest, Turns
from pfjit._jit.decorators import kernel
from pfjit.kernels._path_graph import Graph

_WIDTHS = [4**power for power in range(3, 9)]
_BREADTH = 8
_BYTES_PER_NODE, _BYTES_PER_PROPOSAL = 8, 40
# The costs count double, to leave more time to the searches that prove.
_STEP_COST, _NODE_COST, _PROPOSAL_COST = 1e-4, 6e-9, 4e-8


class Beam(NamedTuple):
    """Paths of one length."""

    nodes: Int32s
    gains: Floats


class Proposals(NamedTuple):
    """For each path, its best few next nodes. An unused entry has a gain of minus infinity."""

    nodes: Int32s
    gains: Floats
    states: Ints


def search(contest: Contest) -> Turns:
    """Run ever wider beams, for as long as they fit in memory."""
    problem, budget = contest.problem, contest.budget
    for width in _WIDTHS:
        n_bytes = width * (_BYTES_PER_NODE * problem.length + _BYTES_PER_PROPOSAL * _BREADTH)
        if contest.has_tried and budget.affordable(n_bytes) < n_bytes:
            return
        budget.bytes_held += n_bytes
        # A whole beam is one turn at first, as the other searches are steered by what it finds.
        for course in contest.ways:
            turns = _grow(contest, course, _first_nodes(contest, course, width), width)
            yield from turns if contest.has_tried else [_all_at_once(contest, turns)]
        contest.has_tried = True
        for course in (contest.backward, contest.forward):
            if len(contest.collector) and problem.length >= 4:
                yield from _grow(contest, course, _half_of_best(contest, course), width)
        budget.bytes_held -= n_bytes


def search_among(contest: Contest, nodes: Ints) -> Turns:
    """Run one beam on a few nodes that another search finds promising."""
    course = contest.forward
    earliest = np.full_like(course.earliest, course.length + 1)
    earliest[nodes] = course.earliest[nodes]
    course = course._replace(earliest=earliest)
    yield from _grow(contest, course, _first_nodes(contest, course, _WIDTHS[1]), _WIDTHS[1])


def _all_at_once(contest: Contest, turns: Turns) -> float:
    """Run a narrow beam to its end, even a little past the deadline."""
    for _ in turns:
        if contest.budget.seconds_left < -0.25:
            break
    return 0.0


def _first_nodes(contest: Contest, course: Course, width: int) -> Beam:
    """Return the nodes with the heaviest links, among those where a path can start."""
    graph, n = contest.problem.graph, contest.problem.n_nodes
    starts = graph.starts[course.offset : course.offset + n + 1]
    nodes = np.flatnonzero((course.earliest == 0) & (course.latest >= 0) & (np.diff(starts) > 0))
    if len(nodes) > width:
        ranks = graph.ranks[starts[nodes]].astype(np.int64) * n + nodes
        nodes = nodes[ranks <= np.partition(ranks, width)[width]]
    return Beam(
        nodes.astype(np.int32).reshape(-1, 1), np.full(len(nodes), NO_LINKS[course.joining])
    )


def _half_of_best(contest: Contest, course: Course) -> Beam:
    """Return the first half of the best path, as `course` reads it."""
    problem, collector = contest.problem, contest.collector
    best: Int32s = collector.nodes[collector.gains.argmax()]
    halves = [best[::-1] if course.is_backward else best]
    if not problem.is_oriented:
        halves.append(best[::-1])
    nodes = np.array(halves)[:, : problem.length // 2 + 1].copy()
    return Beam(nodes, problem.gains_of(nodes[:, ::-1] if course.is_backward else nodes))


def _grow(contest: Contest, course: Course, beam: Beam, width: int) -> Turns:
    graph, openings = contest.problem.graph, contest.openings[course.is_backward]
    ends = np.zeros(contest.problem.n_nodes, np.int32)
    per_node = max(math.isqrt(width) // 2, 2 * width // len(ends))
    for place in range(beam.nodes.shape[1], course.length + 1):
        shape = len(beam.gains), _BREADTH
        proposals = Proposals(
            np.empty(shape, np.int32), np.full(shape, -np.inf), np.empty(shape, np.int64)
        )
        contest.map(propose, shape[0], graph, course, beam, proposals, min_chunk=2048)

        order = np.argsort(-proposals.gains.ravel())
        longer = Beam(np.empty((width, place + 1), np.int32), np.empty(width))
        quotas = per_node, min(contest.problem.k, per_node // 4 + 1)
        if place == course.length:
            quotas = width, width
        count = contest.run(choose, beam, proposals, order, *quotas, ends, longer)
        if not count:
            return
        beam = Beam(longer.nodes[:count], longer.gains[:count])
        openings[place] = max(openings[place], beam.gains[0])
        if place == course.length:
            contest.offer(course, *beam)
        yield _STEP_COST + shape[0] * (_NODE_COST * place + _PROPOSAL_COST * _BREADTH)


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
