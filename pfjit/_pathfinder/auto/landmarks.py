"""Prunes the links that a path through a landmark beats.

In most networks the best paths to and from a well-linked node are nearly as good as any, so a few
such landmarks decide most of the long links before any search of their own. The first landmarks get
a full search each, in O(m log n) time. Where much work is left, `quantized_landmarks` tries more,
64 at a time; such a batch takes about as long as two full searches.

After Goldberg and Harrelson (2005), "Computing the shortest path: A* search meets graph theory".
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit._pathfinder.auto.edge_test import EdgeTest
from pfjit._pathfinder.auto.quantized_landmarks import prune_through_landmarks, table_of_paths
from pfjit._pathfinder.auto.quantized_rows import FAR, LEAST_FAR_COST, WIDTH
from pfjit._pathfinder.cost_model import CostModel
from pfjit._pathfinder.methods.sparse import search_from
from pfjit._pathfinder.problem import MIN_CHUNK, ListProblem
from pfjit.kernels._csr import Links
from pfjit.kernels._minkowski import add_lengths
from pfjit.kernels._workspace import allocate_workspace

_MOST_LANDMARKS = 16
_LINKS_PER_CALL = 500  # As many can be searched in the time that it takes to call the kernels.

_MOST_QUANTIZED = 32 * WIDTH
_ROUND_WORK = 3  # A round of batches takes as long as a search that reads each arc this many times.
_QUANTIZED_SHARE = 0.95  # The longest links are off the scale, so that outliers cannot coarsen it.


class Sample(NamedTuple):
    """What to expect of the search for all undecided links, going by a few nodes."""

    n_pruned: int
    work: int


def prune_exactly(problem: ListProblem, test: EdgeTest) -> None:
    """Try one landmark after another, for as long as each beats enough links to pay for itself."""
    n, m, runner, r = problem.n, len(problem.given), problem.runner, problem.model.r
    worthwhile = n // 8 + m // 256 + _LINKS_PER_CALL
    if np.count_nonzero(test.undecided) <= 8 * worthwhile:
        return
    links_in = n if problem.unlimited else problem.q // 2
    links_out = n if problem.unlimited else problem.q - links_in
    is_one_search = links_in == links_out and not problem.directed
    limit = problem.links.cost[problem.order[-1]]
    to_landmark = allocate_workspace(n)
    from_landmark = to_landmark if is_one_search else allocate_workspace(n)

    for landmark in _busiest_nodes(test, _MOST_LANDMARKS):
        backward = test.backward, landmark, links_in, r, limit, to_landmark
        if is_one_search:
            runner.call(search_from, *backward, quick=m < 16 * MIN_CHUNK)
        else:
            forward = test.forward, landmark, links_out, r, limit, from_landmark
            is_quick = m < MIN_CHUNK // 2 or links_out < 3
            runner.call_each(search_from, [backward, forward], quick=is_quick)
        arguments = problem.links, problem.model, to_landmark.distance, from_landmark.distance, test
        counts = runner.map(_prune_through_landmark, m, *arguments, min_chunk=4 * MIN_CHUNK)
        if sum(counts) < worthwhile:
            return


def prune_in_batches(problem: ListProblem, test: EdgeTest, sample: Sample) -> None:
    """Try rounds of many landmarks, for as long as each is likely to spare more work than it costs.

    The paths through these landmarks may have any number of links.
    """
    runner, n_undecided = problem.runner, np.count_nonzero(test.undecided)
    searchers = runner.cluster.threads if runner.cluster else runner.workers
    price = _ROUND_WORK * len(test.forward.indices) * max(searchers, 2)
    worthwhile = price * n_undecided / max(sample.work, 1)
    far_cost = problem.links.cost[problem.order[int(_QUANTIZED_SHARE * len(problem.order))]]
    if sample.n_pruned <= worthwhile or far_cost < LEAST_FAR_COST:
        return
    landmarks = _busiest_nodes(test, _MOST_QUANTIZED)
    size = WIDTH if problem.directed else 2 * WIDTH
    for start in range(0, len(landmarks), size):
        n_pruned = _try_round(problem, test, landmarks[start : start + size], FAR / far_cost)
        if n_pruned <= 3 * worthwhile:  # The next round would beat about a third as many.
            return


def _try_round(problem: ListProblem, test: EdgeTest, landmarks: Ints, scale: float) -> int:
    """Fill two tables side by side: to and from one batch, or else to each of two batches."""
    first, second = (
        (landmarks, landmarks) if problem.directed else (landmarks[::2], landmarks[1::2])
    )
    runner, count, shared = problem.runner, 0, (scale, problem.minimax)
    calls = (test.forward, first, *shared), (test.backward, second, *shared)
    one, other = runner.call_each(table_of_paths, calls)
    for tables in [(one, other)] if problem.directed else [(one, one), (other, other)]:
        arguments = problem.links, problem.model, *tables, scale, test.undecided
        count += sum(
            runner.map(prune_through_landmarks, len(problem.given), *arguments, min_chunk=MIN_CHUNK)
        )
    return count


def _busiest_nodes(test: EdgeTest, count: int) -> Ints:
    degree = np.minimum(np.diff(test.forward.indptr), np.diff(test.backward.indptr))
    first = max(len(degree) - count, 0)
    busiest = np.argpartition(degree, first)[first:]
    return busiest[np.argsort(degree[busiest])[::-1]]


@kernel
def _prune_through_landmark(
    links: Links, model: CostModel, to_landmark: Floats, from_landmark: Floats, test: EdgeTest,
    start: int, stop: int,
) -> int:  # fmt: skip
    """Prune the links that a path through one node beats. Returns their number."""
    count = 0
    for link in range(np.uint64(start), np.uint64(stop)):
        source, target = np.uint64(links.source[link]), np.uint64(links.target[link])
        detour = add_lengths(to_landmark[source], from_landmark[target], model.r)
        if not test.directed:
            detour = min(detour, add_lengths(to_landmark[target], from_landmark[source], model.r))
        is_pruned = test.undecided[link] & (detour < links.cost[link] * model.tie_factor)
        count += is_pruned
        test.undecided[link] ^= is_pruned
    return count
