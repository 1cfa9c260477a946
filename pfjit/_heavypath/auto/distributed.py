"""The Russian doll search, with the roots of each long level divided among a cluster's workers.

The searches from different roots only read the levels below. So a worker gets those once, and then
errands: some roots, and perhaps a paused search to go on with. It reports back after a short time,
so that what is left can be dealt anew, with a higher floor. An errand that is lost is run again.
"""

import os
import threading
from time import monotonic
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats, Int32s
from pfjit._heavypath.auto.constraints import PathConstraints
from pfjit._heavypath.auto.portfolio import TimeSlices
from pfjit._heavypath.auto.russian_doll import RussianDoll, make_dfs_state
from pfjit._heavypath.auto.russian_doll_dfs import (
    DEPTH,
    FOUND,
    IDLE,
    TAKEN,
    BoundTable,
    DFSState,
    Subproblem,
    advance,
)
from pfjit.kernels._path_graph import PathGraph

WAITING = 0.0  # The cost of a turn in which no worker has reported.

# A level that takes no more rounds than this would gain less than the journeys cost.
_ROUNDS_HERE = 8
_ERRAND_SECONDS, _SLICE_WORK = 0.5, 2**20
_MOST_FOUND = 4096
_MEMO_SIZE = 2**18
_REPORT_COST = 1e-3

# The fields of a lane that make up a paused search.
_STACK = ("tally", "nodes", "slots", "gains", "bounds", "codes", "root", "shared")
_Stack = dict[str, Array]

_worker_thread = threading.local()


class Errand(NamedTuple):
    """Searches for one worker. If there is a `stack`, the first root is the one that it is from."""

    roots: Int32s
    floors: Floats
    margin: float
    stack: _Stack | None
    seconds: float
    slice_work: int


class Report(NamedTuple):
    """What came of an errand."""

    done: Int32s
    bounds: tuple[Floats, Floats, Int32s]  # The table's entries for the roots that are done.
    found_nodes: Int32s
    found_gains: Floats
    stack: _Stack | None
    untouched: Int32s


class ClusterDolls(RussianDoll):
    """Starts each level here, and hands it to the cluster if it proves long."""

    def search_level(
        self, level: int, prefix_bounds: Floats | None, floor: Floats, roots: Int32s
    ) -> TimeSlices:
        """Deal out errands, with a floor that rises as better paths are found. It never waits."""
        portfolio, cluster = self.portfolio, self.portfolio.budget.runner.cluster
        assert cluster is not None
        roots = yield from self.search_here(level, floor, roots, _ROUNDS_HERE)
        stacks = [stack for state in self.states if (stack := _lift_stack(state))]
        if not stacks and not len(roots):
            return
        best, second, via, cap = self.table
        below = BoundTable(best[:level], second[:level], via[:level], cap[:level])
        shared = portfolio.problem.graph, self.constraints, below, os.urandom(16)
        call = cluster.prepare(run_errand, shared)

        while stacks or len(roots) or cluster.is_busy:
            while (stacks or len(roots)) and cluster.has_room:
                # The first roots are the hardest, so each errand gets every so-manieth.
                share = slice(None, None, cluster.threads + 1)
                own, roots = roots[share], np.delete(roots, share)
                stack = stacks.pop(0) if stacks else None
                own = np.concatenate([stack["nodes"][:1], own]) if stack else own.copy()
                errand = Errand(
                    own, floor[own], portfolio.margin, stack, _ERRAND_SECONDS, _SLICE_WORK
                )
                cluster.submit(None, call, errand)
            if not (finished := cluster.collect(timeout=0)):
                yield WAITING
                continue
            report: Report = finished.result
            done = level, report.done
            best[done], second[done], via[done] = report.bounds
            stacks += [report.stack] if report.stack else []
            roots = self.best_first(level, np.concatenate([report.untouched, roots]))
            if level == self.constraints.length:
                portfolio.insert(self.constraints, report.found_nodes, report.found_gains)
            np.maximum(floor, self.floor(level, prefix_bounds), out=floor)
            yield _REPORT_COST


def run_errand(
    graph: PathGraph, constraints: PathConstraints, below: BoundTable, name: bytes, errand: Errand
) -> Report:
    """On a worker, search the level above `below` until the errand is done or its time is up."""
    state, n = _lane(constraints, name, errand.stack), len(constraints.earliest)
    floor, bounds = np.empty(n), (np.empty(n), np.empty(n), np.empty(n, np.int32))
    floor[errand.roots] = errand.floors
    subproblem = Subproblem(len(below.cap), floor, errand.margin, *bounds)

    taken, nodes, gains = int(errand.stack is not None), [], []
    n_found, deadline = 0, monotonic() + errand.seconds
    while True:
        advance(
            graph, constraints, below, subproblem, state, errand.roots[taken:], errand.slice_work
        )
        taken, n_found = taken + state.progress[TAKEN], n_found + state.progress[FOUND]
        nodes.append(state.found_nodes[: state.progress[FOUND]].copy())
        gains.append(state.found_gains[: state.progress[FOUND]].copy())
        is_done = taken == len(errand.roots) and state.progress[DEPTH] == IDLE
        if is_done or n_found >= _MOST_FOUND or monotonic() >= deadline:
            break

    stack = _lift_stack(state)
    done = errand.roots[: taken - (stack is not None)]
    entries = subproblem.best[done], subproblem.second[done], subproblem.via[done]
    found = np.concatenate(nodes), np.concatenate(gains)
    return Report(done, entries, *found, stack, errand.roots[taken:])


def _lane(constraints: PathConstraints, name: bytes, stack: _Stack | None) -> DFSState:
    """Return a lane for `stack`, with what this thread has learnt on the level of this `name`."""
    state = make_dfs_state(constraints, _MEMO_SIZE)
    if getattr(_worker_thread, "name", None) != name:
        _worker_thread.name, _worker_thread.known = name, (state.memo_keys, state.memo_bounds)
    states, bounds = _worker_thread.known
    state = state._replace(memo_keys=states, memo_bounds=bounds)
    if stack:
        for field, values in stack.items():
            getattr(state, field)[:] = values
        state.on_path[state.nodes[: state.progress[DEPTH] + 1]] = True
    return state


def _lift_stack(state: DFSState) -> _Stack | None:
    """Take a paused search out of its lane, which is left idle."""
    if state.progress[DEPTH] == IDLE:
        return None
    stack = {field: getattr(state, field).copy() for field in _STACK}
    state.on_path[state.nodes[: state.progress[DEPTH] + 1]] = False
    state.progress[DEPTH], state.shared[:] = IDLE, 0
    return stack
