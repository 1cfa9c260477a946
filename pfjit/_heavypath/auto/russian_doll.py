"""Exact search that solves each shorter length first, and bounds the longer ones by the answers.

This is Russian doll search (Verfaillie, Lemaître and Schiex, 1996), with an answer for each node.
A node's answer is made exact only where the rest of a path could lift it into the top k. Beyond
half the length that rest is itself in the table, and nodes that cannot make it drop out. It takes
20·n·ℓ bytes, and exponential time at worst.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Self

import numpy as np

from pfjit._arrays import Floats, Int32s
from pfjit._heavypath.aggregates import GREATEST, LEAST, NO_LINKS, SUM
from pfjit._heavypath.auto.constraints import Course
from pfjit._heavypath.auto.portfolio import Contest, Turns
from pfjit._heavypath.auto.russian_doll_dfs import (
    DEPTH,
    FOUND,
    IDLE,
    TAKEN,
    Lane,
    Table,
    Task,
    advance,
    derive_level,
)

# Searches run in a fixed number of lanes, so the threads that run them have no say in the result.
_N_LANES = 8
_FIRST_WORK, _MOST_WORK = 2**14, 2**20
_KNOWN_STATES, _FOUND_ROWS = 2**17, 256
_BYTES_PER_BOUND = 20
# Costs assume two cores.
_STEP_COST, _WORK_COST, _SLOT_COST = 2e-4, 3e-9, 1e-8


def search(contest: Contest) -> Turns:
    """Search on this machine's threads."""
    return build_table(contest, Dolls)


def build_table(contest: Contest, kind: "type[Dolls]") -> Turns:
    """Build the table level by level; the last level's search is the one for the answer."""
    problem, budget, length = contest.problem, contest.budget, contest.problem.length
    half = length // 2
    n_levels = length + 1 + (half + 1) * problem.is_oriented
    n_bytes = _BYTES_PER_BOUND * problem.n_nodes * n_levels
    if budget.affordable(n_bytes) < n_bytes:
        return
    budget.bytes_held += n_bytes
    n_states = (
        1
        << (budget.affordable(_KNOWN_STATES * 16 * _N_LANES) // 16 // _N_LANES | 1).bit_length() - 1
    )
    budget.bytes_held += n_states * 16 * _N_LANES

    ahead = behind = kind.start(contest, contest.forward, length, n_states)
    if problem.is_oriented:
        behind = kind.start(contest, contest.backward, half, n_states)
        for level in range(1, half + 1):
            yield from behind.add_level(level, None)
    for level in range(1, length + 1):
        is_past_half = length - level < level
        yield from ahead.add_level(
            level, behind.table.best[length - level] if is_past_half else None
        )
    contest.lower_bound_to(-np.inf)


@dataclass
class Dolls:
    """The table for one way of reading paths, and the lanes that tighten it."""

    contest: Contest
    course: Course
    table: Table
    lanes: list[Lane]

    @classmethod
    def start(cls, contest: Contest, course: Course, top_level: int, n_states: int) -> Self:
        """Return a table that holds level 0."""
        shape = top_level + 1, contest.problem.n_nodes
        table = Table(
            np.empty(shape), np.empty(shape), np.empty(shape, np.int32), np.empty(shape[0])
        )
        may_end = (course.earliest <= course.length) & (course.latest == course.length)
        table.cap[0] = NO_LINKS[course.joining]
        table.best[0], table.via[0] = np.where(may_end, table.cap[0], -np.inf), -1
        return cls(contest, course, table, [new_lane(course, n_states) for _ in range(_N_LANES)])

    def add_level(self, level: int, before: Floats | None) -> Turns:
        """Fill one level. `before` bounds the other links of a path, by the node where they end."""
        contest, table, graph = self.contest, self.table, self.contest.problem.graph
        best, n = table.best[level], contest.problem.n_nodes
        min_chunk = n * 2**16 // len(graph.heads)
        contest.map(derive_level, n, graph, self.course, table, level, min_chunk=min_chunk)
        if before is not None:
            self._drop_hopeless(level, before)
        yield _STEP_COST + _SLOT_COST * len(graph.heads)

        floor = self.floor(level, before)
        roots = np.flatnonzero(best > floor + contest.margin).astype(np.int32)
        # A walk of two links that does not turn back is a simple path.
        if level > 2 or level == self.course.length:
            yield from self.search_level(level, before, floor, self.best_first(level, roots))
        if before is not None:
            self._drop_hopeless(level, before)
        table.cap[level] = best.max()
        if before is None:
            contest.lower_bound_to(self._bound_by_caps(level))

    def best_first(self, level: int, roots: Int32s) -> Int32s:
        """Sort roots by their bounds, so that the floor rises early."""
        return roots[np.argsort(-self.table.best[level, roots], kind="stable")]

    def search_level(
        self, level: int, before: Floats | None, floor: Floats, roots: Int32s
    ) -> Turns:
        """Make the bounds of `roots` exact down to their floor."""
        yield from self.search_here(level, floor, roots)

    def search_here(
        self, level: int, floor: Floats, roots: Int32s, rounds: float = math.inf
    ) -> Generator[float, None, Int32s]:
        """Run the lanes for at most so many rounds. Returns the roots that none has taken."""
        contest, table, work = self.contest, self.table, _FIRST_WORK
        rows = table.best[level], table.second[level], table.via[level]
        while rounds and (len(roots) or any(lane.tally[DEPTH] != IDLE for lane in self.lanes)):
            spent = self._round(Task(level, floor, contest.margin, *rows), roots, work)
            taken = np.array([lane.tally[TAKEN] for lane in self.lanes])
            turn, lane_of = np.divmod(np.arange(min(len(roots), _N_LANES * taken.max())), _N_LANES)
            roots = np.delete(roots, np.flatnonzero(turn < taken[lane_of]))
            if level == self.course.length:
                for lane in self.lanes:
                    count = lane.tally[FOUND]
                    contest.offer(self.course, lane.found_nodes[:count], lane.found_gains[:count])
                floor.fill(contest.gain_to_beat)
            yield _STEP_COST + _WORK_COST * spent
            work, rounds = min(4 * work, _MOST_WORK), rounds - 1
        return roots

    def _round(self, task: Task, roots: Int32s, work: int) -> int:
        """Give each lane every so-manieth root and the same work. Returns the work spent."""
        shared = self.contest.problem.graph, self.course, self.table, task
        self.contest.budget.compile(advance, *shared, self.lanes[0], roots, work)

        def run(start: int, stop: int) -> int:
            return sum(
                work - advance(*shared, self.lanes[i], roots[i::_N_LANES].copy(), work)
                for i in range(start, stop)
            )

        min_chunk = _N_LANES if work == _FIRST_WORK else 1
        return sum(self.contest.budget.runner.map(run, _N_LANES, min_chunk=min_chunk))

    def floor(self, level: int, before: Floats | None) -> Floats:
        """Return the gain from which each node's bound is worth making exact.

        Any floor is safe below the last level: a poor guess only costs time.
        """
        contest, length = self.contest, self.course.length
        target, openings = contest.gain_to_beat, contest.openings[self.course.is_backward]
        if level == length or (self.course.joining != SUM and target > -np.inf):
            floor = target
        elif target == -np.inf:
            floor = openings[level] if openings[level] > -np.inf else np.inf
        else:
            floor = target - openings[length - level]
            if before is not None:
                return np.maximum(floor, target - before)
        return np.full(contest.problem.n_nodes, floor)

    def _drop_hopeless(self, level: int, before: Floats) -> None:
        contest, best = self.contest, self.table.best[level]
        whole = _joined(before, best, self.course.joining)
        hopeless = whole <= contest.gain_to_beat + contest.margin
        best[hopeless] = self.table.second[level, hopeless] = -np.inf
        contest.lower_bound_to(whole.max())

    def _bound_by_caps(self, level: int) -> float:
        """Bound a whole path by cutting it into parts of `level` links."""
        problem, cap = self.contest.problem, self.table.cap
        if self.course.joining != SUM or cap[level] == -np.inf:
            return (
                np.inf if self.course.joining == GREATEST and cap[level] > -np.inf else cap[level]
            )
        if problem.is_anchored:  # Then the table tells only of a path's last links.
            return cap[level] + problem.ranked_gains[: problem.length - level].sum()
        parts, rest = divmod(problem.length, level)
        return parts * cap[level] + cap[rest]


def _joined(a: Floats, b: Floats, joining: int) -> Floats:
    if joining == SUM:
        return a + b
    least = np.minimum(a, b)
    return least if joining == LEAST else np.where(least == -np.inf, least, np.maximum(a, b))


def new_lane(course: Course, n_states: int) -> Lane:
    """Return an idle lane that can recall `n_states` states, a power of two."""
    frames = course.length + 1
    return Lane(
        tally=np.array([IDLE, 0, 0]),
        nodes=np.empty(frames, np.int32),
        slots=np.empty(frames, np.int64),
        gains=np.empty(frames),
        bounds=np.empty(frames),
        codes=np.empty((frames + 1, 2), np.int64),
        root=np.empty(4),
        on_path=np.zeros(len(course.earliest), np.bool_),
        shared=np.zeros(course.n_earlier, np.int32),
        known_states=np.zeros(n_states, np.int64),
        known_bounds=np.empty(n_states),
        found_nodes=np.empty((_FOUND_ROWS, frames), np.int32),
        found_gains=np.empty(_FOUND_ROWS),
    )
