"""Heavy paths by Held–Karp dynamic programming with avoidance sets.

How a path can go on depends only on its last node and on the set of nodes that it must avoid, so
only the k best paths of each such state are extended. The paper's recursion is evaluated from the
bottom up, with two lengths in memory at a time. There are up to ℓ·C(n, ℓ) states. Khabbaz, Bhagat
and Lakshmanan, section 3.1 and appendix A.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s, Ints
from pfjit._heavypath.budget import Budget
from pfjit._heavypath.methods.search import Search
from pfjit._heavypath.outcome import Outcome, Reason
from pfjit._heavypath.problem import MAX_ROWS, Problem
from pfjit._jit.decorators import inner, kernel
from pfjit.kernels._csr import degree
from pfjit.kernels._path_counters import (
    DONE,
    EDGE_READS,
    MEMORY_FULL,
    PATHS_BUILT,
    PAUSED,
    PEAK_BUFFERED,
    TOP_FULL,
    Counters,
)
from pfjit.kernels._path_graph import PathGraph, row_arcs
from pfjit.kernels._top_k import (
    HASH_MULTIPLIER,
    INSERT_WORK,
    TopK,
    gain_to_beat,
    has_room,
    insert,
    path_length,
)

# Columns of `Layer.lists`. A state's first row holds the first three for the whole state.
_NEXT_STATE, _COUNT, _WORST, _NEXT_BETTER = range(4)
SIZE, N_EXTENDED, N_ONWARD = range(3)


class Layer(NamedTuple):
    """Paths of one length, grouped into states. Row 0 is scratch, so a row of 0 can mean none."""

    nodes: Int32s
    gains: Floats
    lists: Int32s  # Chains the states of a bucket, and the paths of a state from worst to best.
    buckets: Int32s  # Empty if no state can have more than k paths.
    state: Ints  # The numbers of rows in use, of rows extended, and of arcs that leave the rows.


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Extend all states by one link at a time."""
    search = Search(problem, budget)
    counts, on_path = search.counters.counts, np.zeros(problem.n_nodes, np.bool_)
    old, held_before = _single_nodes(problem), budget.bytes_held
    most_per_state = 1
    reason: Reason | None = None
    for length in range(1, problem.length + 1):
        most_per_state = min(most_per_state * length, problem.k + 1)
        hashed = most_per_state > problem.k
        row_bytes = 4 * (length + 1) + 8 + (20 if hashed else 0)
        wanted = min(int(old.state[N_ONWARD]), MAX_ROWS - 1) if length < problem.length else 0
        n_rows = search.affordable(wanted * row_bytes) // row_bytes
        new = _empty_layer(length, n_rows, hashed)
        budget.bytes_held += n_rows * row_bytes

        reason = search.run(extend_layer, old, new, on_path)
        n_buffered = new.state[SIZE] + (old.state[SIZE] if length > 1 else 0)
        counts[PEAK_BUFFERED] = max(counts[PEAK_BUFFERED], n_buffered)
        if reason or not new.state[SIZE]:
            break
        if budget.seconds_left <= 0:
            reason = "time_limit"
            break
        old = new = _trimmed(new)
        budget.bytes_held = held_before + old.nodes.nbytes + old.gains.nbytes
    return search.outcome(reason, problem.trivial_bound)


def _single_nodes(problem: Problem) -> Layer:
    layer = _empty_layer(0, problem.n_nodes, hashed=False)
    layer.nodes[1:, 0], layer.gains[:] = np.arange(problem.n_nodes), 0
    layer.state[SIZE] = problem.n_nodes
    layer.state[N_ONWARD] = problem.graph.csr.indptr[problem.n_nodes]
    return layer


def _trimmed(layer: Layer) -> Layer:
    """Give back a finished layer's hash table, and the rows that it did not need."""
    n_rows = layer.state[SIZE] + 1
    layer.nodes.resize((n_rows, layer.nodes.shape[1]), refcheck=False)
    layer.gains.resize(n_rows, refcheck=False)
    return layer._replace(lists=layer.lists[:0].copy(), buckets=layer.buckets[:0].copy())


def _empty_layer(length: int, n_rows: int, hashed: bool) -> Layer:
    return Layer(
        nodes=np.empty((n_rows + 1, length + 1), np.int32),
        gains=np.empty(n_rows + 1),
        lists=np.empty((n_rows + 1 if hashed else 0, 4), np.int32),
        buckets=np.zeros(n_rows if hashed else 0, np.int32),
        state=np.zeros(3, np.int64),
    )


@kernel
def extend_layer(
    graph: PathGraph,
    top: TopK,
    counters: Counters,
    old: Layer,
    new: Layer,
    on_path: Bools,
    work: int,
) -> int:
    """Extend the paths of `old` into `new`, or into `top` once they are long enough."""
    length = old.nodes.shape[1]
    is_last, path = length == path_length(top), new.nodes[0]
    while work > 0:
        if old.state[N_EXTENDED] == old.state[SIZE]:
            return DONE
        row = old.state[N_EXTENDED] + 1
        end = old.nodes[row, length - 1]
        start, stop = row_arcs(graph, end)
        if is_last and not has_room(top, stop - start):
            return TOP_FULL
        if not is_last and new.state[SIZE] + stop - start >= len(new.gains):
            return MEMORY_FULL

        set_code = built = 0
        for i in range(length):
            path[i] = old.nodes[row, i]
            on_path[path[i]] = True
            set_code += _code(path[i])
        for arc in range(start, stop):
            node, gain = graph.csr.indices[arc], old.gains[row] + graph.csr.data[arc]
            if on_path[node]:
                continue
            built += 1
            path[length] = node
            if not is_last:
                work -= INSERT_WORK + length + _keep(graph, new, on_path, set_code, gain, top.k)
            elif gain > gain_to_beat(top):
                insert(top, path, 0, gain)
                work -= INSERT_WORK + length
        for i in range(length):
            on_path[path[i]] = False

        old.state[N_EXTENDED] += 1
        counters.counts[EDGE_READS] += stop - start
        counters.counts[PATHS_BUILT] += built
        work -= length + stop - start
    return PAUSED


@inner
def _keep(
    graph: PathGraph, layer: Layer, on_path: Bools, set_code: int, gain: float, k: int
) -> int:
    """Keep the path in row 0 if it is among the k best of its state. Returns the work done."""
    lists, last = layer.lists, layer.nodes.shape[1] - 1
    end, hashed = layer.nodes[0, last], len(layer.buckets) > 0
    bucket = first = 0
    if hashed:
        bucket = (((set_code + end) * HASH_MULTIPLIER) >> 32) % len(layer.buckets)
        first = layer.buckets[bucket]
        while first and not _is_state(layer, first, on_path):
            first = lists[first, _NEXT_STATE]

    if first and lists[first, _COUNT] == k:
        row = lists[first, _WORST]
        if gain <= layer.gains[row]:
            return 0
        lists[first, _WORST] = lists[row, _NEXT_BETTER]
        lists[first, _COUNT] -= 1
    else:
        layer.state[SIZE] += 1
        layer.state[N_ONWARD] += degree(graph.csr, end)
        row = layer.state[SIZE]
    layer.gains[row] = gain
    for i in range(last + 1):
        layer.nodes[row, i] = layer.nodes[0, i]
    if not hashed:
        return 0

    if not first:
        first = row
        lists[row, _NEXT_STATE], layer.buckets[bucket] = layer.buckets[bucket], row
        lists[row, _COUNT] = lists[row, _WORST] = 0
    lists[first, _COUNT] += 1
    before, column, passed = first, _WORST, 0
    while lists[before, column] and layer.gains[lists[before, column]] < gain:
        before, column, passed = lists[before, column], _NEXT_BETTER, passed + 1
    lists[row, _NEXT_BETTER], lists[before, column] = lists[before, column], row
    return passed


@inner
def _is_state(layer: Layer, row: int, on_path: Bools) -> bool:
    """Tell whether a row has the last node of row 0, and the same nodes before it."""
    i = layer.nodes.shape[1] - 1
    if layer.nodes[row, i] != layer.nodes[0, i]:
        return False
    while i > 0 and on_path[layer.nodes[row, i - 1]]:
        i -= 1
    return i == 0


@inner
def _code(node: int) -> int:
    """Hash a node number. A set of nodes is hashed as the sum over its members."""
    code = (node + 1) * HASH_MULTIPLIER
    return (code ^ (code >> 32)) * HASH_MULTIPLIER
