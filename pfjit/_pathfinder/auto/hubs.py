"""Drops the links that a detour through a hub beats, at the cost of one full search for each hub.

In most networks the best paths to and from a well-linked node are nearly as good as any, so a few
hubs settle most of the dear links before any search of their own.
"""

import numpy as np

from pfjit._arrays import Ints
from pfjit._kernels.pathfinder.detours import Trial, beat_through_hub
from pfjit._kernels.pathfinder.search import explore, new_search
from pfjit._pathfinder.problem import GRAIN, ListProblem

_MOST_HUBS = 16
_LINKS_PER_CALL = 500  # As many can be searched in the time that it takes to call the kernels.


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

    for hub in _busiest_nodes(trial):
        runner.call(explore, trial.inward, hub, links_in, limit, r, to_hub, quick=m < 16 * GRAIN)
        if not is_one_search:
            ahead = trial.outward, hub, links_out, limit, r, from_hub
            runner.call(explore, *ahead, quick=m < 16 * GRAIN)
        arguments = problem.links, problem.rule, to_hub.cost, from_hub.cost, trial
        if sum(runner.map(beat_through_hub, m, *arguments, grain=4 * GRAIN)) < worthwhile:
            return


def _busiest_nodes(trial: Trial) -> Ints:
    degree = np.minimum(np.diff(trial.outward.first), np.diff(trial.inward.first))
    first = max(len(degree) - _MOST_HUBS, 0)
    busiest = np.argpartition(degree, first)[first:]
    return busiest[np.argsort(degree[busiest])[::-1]]
