"""Heavy paths by Held–Karp dynamic programming with avoidance sets.

How a path can go on depends only on its last node and on the set of nodes that it must avoid, so
only the k best paths of each such state are extended. The paper's recursion is evaluated from the
bottom up, with two lengths in memory at a time. There are up to ℓ·C(n, ℓ) states. Khabbaz, Bhagat
and Lakshmanan, section 3.1 and appendix A.
"""

import numpy as np

from pfjit._heavypath.budget import Budget
from pfjit._heavypath.outcome import Outcome, Reason
from pfjit._heavypath.problem import MAX_ROWS, Problem
from pfjit._heavypath.search import Search
from pfjit._kernels.paths.layers import N_ONWARD, SIZE, Layer, extend_layer
from pfjit._kernels.paths.tally import PEAK_BUFFERED


def solve(problem: Problem, budget: Budget) -> Outcome:
    """Extend all states by one link at a time."""
    search = Search(problem, budget)
    counts, on_path = search.tally.counts, np.zeros(problem.n_nodes, np.bool_)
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
    return search.outcome(reason, problem.ceiling)


def _single_nodes(problem: Problem) -> Layer:
    layer = _empty_layer(0, problem.n_nodes, hashed=False)
    layer.nodes[1:, 0], layer.gains[:] = np.arange(problem.n_nodes), 0
    layer.state[SIZE], layer.state[N_ONWARD] = (
        problem.n_nodes,
        problem.graph.starts[problem.n_nodes],
    )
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
