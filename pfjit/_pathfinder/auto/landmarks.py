"""Drops the links that a detour through a hub beats.

In most networks the best paths to and from a well-linked node are nearly as good as any, so a few
hubs settle most of the dear links before any search of their own. The first hubs get a full search
each. Where much work is left, more follow in batches of 64, with rounded costs; a batch takes about
as long as two full searches. See `pfjit._pathfinder.auto.quantized_landmarks`.
"""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Ints
from pfjit._pathfinder.auto.edge_test import Trial, beat_through_hub
from pfjit._pathfinder.auto.quantized_landmarks import FAR, beat_through_hubs, table_of_paths
from pfjit._pathfinder.auto.quantized_rows import WIDTH
from pfjit._pathfinder.problem import GRAIN, ListProblem
from pfjit.kernels._workspace import explore, new_search

_MOST_HUBS = 16
_LINKS_PER_CALL = 500  # As many can be searched in the time that it takes to call the kernels.

_MOST_BATCHED_HUBS = 32 * WIDTH
_ROUND_WORK = 3  # A round of batches takes as long as a search that reads each arc this many times.
_TICKED_SHARE = 0.95  # The dearest links are off the scale, so that outliers cannot coarsen it.
_LEAST_FAR_COST = 1e-300  # Below this, the scale would overflow.


class Sample(NamedTuple):
    """What to expect of the search for all doubtful links, going by a few nodes."""

    n_beaten: int
    work: int


def clear_beaten(problem: ListProblem, trial: Trial) -> None:
    """Try one hub after another, for as long as each beats enough links to pay for itself."""
    n, m, runner, r = problem.n, len(problem.given), problem.runner, problem.rule.r
    worthwhile = n // 8 + m // 256 + _LINKS_PER_CALL
    if np.count_nonzero(trial.doubtful) <= 8 * worthwhile:
        return
    links_in = n if problem.unlimited else problem.q // 2
    links_out = n if problem.unlimited else problem.q - links_in
    is_one_search = links_in == links_out and not problem.directed
    limit = problem.links.cost[problem.order[-1]]
    to_hub = new_search(n)
    from_hub = to_hub if is_one_search else new_search(n)

    for hub in _busiest_nodes(trial, _MOST_HUBS):
        back = trial.inward, hub, links_in, limit, r, to_hub
        if is_one_search:
            runner.call(explore, *back, quick=m < 16 * GRAIN)
        else:
            ahead = trial.outward, hub, links_out, limit, r, from_hub
            runner.call_each(explore, [back, ahead], quick=m < GRAIN // 2 or links_out < 3)
        arguments = problem.links, problem.rule, to_hub.cost, from_hub.cost, trial
        if sum(runner.map(beat_through_hub, m, *arguments, grain=4 * GRAIN)) < worthwhile:
            return


def clear_beaten_in_batches(problem: ListProblem, trial: Trial, sample: Sample) -> None:
    """Try rounds of many hubs, for as long as each is likely to spare more work than it costs.

    The paths through these hubs may have any number of links.
    """
    runner, n_doubtful = problem.runner, np.count_nonzero(trial.doubtful)
    searchers = runner.cluster.threads if runner.cluster else runner.workers
    price = _ROUND_WORK * len(trial.outward.head) * max(searchers, 2)
    worthwhile = price * n_doubtful / max(sample.work, 1)
    far_cost = problem.links.cost[problem.order[int(_TICKED_SHARE * len(problem.order))]]
    if sample.n_beaten <= worthwhile or far_cost < _LEAST_FAR_COST:
        return
    hubs = _busiest_nodes(trial, _MOST_BATCHED_HUBS)
    size = WIDTH if problem.directed else 2 * WIDTH
    for start in range(0, len(hubs), size):
        n_beaten = _try_round(problem, trial, hubs[start : start + size], FAR / far_cost)
        if n_beaten <= 3 * worthwhile:  # The next round would beat about a third as many.
            return


def _try_round(problem: ListProblem, trial: Trial, hubs: Ints, scale: float) -> int:
    """Fill two tables side by side: to and from one batch, or else to each of two batches."""
    first, second = (hubs, hubs) if problem.directed else (hubs[::2], hubs[1::2])
    runner, count, shared = problem.runner, 0, (scale, problem.minimax)
    calls = (trial.outward, first, *shared), (trial.inward, second, *shared)
    one, other = runner.call_each(table_of_paths, calls)
    for tables in [(one, other)] if problem.directed else [(one, one), (other, other)]:
        arguments = problem.links, problem.rule, *tables, scale, trial.doubtful
        count += sum(runner.map(beat_through_hubs, len(problem.given), *arguments, grain=GRAIN))
    return count


def _busiest_nodes(trial: Trial, count: int) -> Ints:
    degree = np.minimum(np.diff(trial.outward.first), np.diff(trial.inward.first))
    first = max(len(degree) - count, 0)
    busiest = np.argpartition(degree, first)[first:]
    return busiest[np.argsort(degree[busiest])[::-1]]
