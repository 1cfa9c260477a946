"""Any PFnet of a list of links, by a bounded search from both ends of each link.

The search is in `pfjit._kernels.pathfinder.detours`. At worst it costs as much as Sparse
Pathfinder; as a rule it reads a few dozen arcs for each link. Each worker takes O(n) memory.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, Ints
from pfjit._kernels.pathfinder.detours import Trial, find_detours, find_short_detours, new_scratch
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import tiled
from pfjit._pathfinder.auto import forests, hubs, products
from pfjit._pathfinder.problem import GRAIN, ListProblem

# Up to this q, proving that a link stays is quicker with the limit than without it.
_SMALL_Q = 3
# With a link in one of this many cells, a matrix still takes O(m) memory.
_CELLS_PER_LINK = 64
_PROBES = 16


class Verdicts(NamedTuple):
    """One entry for each link."""

    kept: Bools
    safe: Bools  # Known to stay whatever q is.


def prune(problem: ListProblem) -> LinkList:
    """Return the links of the PFnet."""
    if problem.is_forest_union:
        return problem.take(forests.kept_links(problem))
    trial = _new_trial(problem)
    if _resists_search(problem, trial):
        return tiled.survivors(problem, products.best_paths(problem))
    return problem.take(np.flatnonzero(_verdicts(problem, trial).kept))


def verdicts(problem: ListProblem) -> Verdicts:
    """Test every link, without making a matrix."""
    return _verdicts(problem, _new_trial(problem))


def _new_trial(problem: ListProblem) -> Trial:
    outward = problem.graph(problem.order)
    inward = problem.graph(problem.order, inward=True) if problem.directed else outward
    is_link = problem.links.cost < np.inf
    return Trial(outward, inward, problem.directed, is_link, np.zeros_like(is_link))


def _verdicts(problem: ListProblem, trial: Trial) -> Verdicts:
    is_link, safe = trial.doubtful, np.zeros_like(trial.doubtful)
    # A link that no path beats needs no search under a limit, where such proofs cost the most.
    if problem.without_limit().is_forest_union:
        safe[forests.kept_links(problem)] = True
    elif problem.q > _SMALL_Q and not problem.unlimited:
        safe = is_link & ~_beaten(problem.without_limit(), trial)
    return Verdicts(is_link & ~_beaten(problem, trial._replace(doubtful=is_link & ~safe)), safe)


def _beaten(problem: ListProblem, trial: Trial) -> Bools:
    trial = trial._replace(beaten=np.zeros_like(trial.beaten))
    hubs.mark_beaten(problem, trial)
    problem.runner.begin("Searching")
    _search(problem, trial, np.arange(problem.n))
    return trial.beaten


def _resists_search(problem: ListProblem, trial: Trial) -> bool:
    """Tell, from the work at a few nodes, whether the dense methods would be quicker."""
    n, m = problem.n, len(problem.given)
    if problem.minimax or m < GRAIN // 16 or n * n > _CELLS_PER_LINK * m:
        return False
    probes = np.arange(0, n, n // _PROBES + 1)
    return products.are_quicker(problem, _search(problem, trial, probes) * n / len(probes))


def _search(problem: ListProblem, trial: Trial, sources: Ints) -> int:
    """Test the doubtful links of `sources`, and return the work."""
    kernel: Callable[..., int] = partial(find_detours, trial, problem.rule)
    if not problem.unlimited:
        kernel = partial(find_short_detours, trial, problem.rule, problem.q)
    grain = GRAIN // 64 * problem.n // max(len(problem.given), 1)
    scratch = partial(new_scratch, problem.n)
    return sum(problem.runner.map(kernel, len(sources), sources, grain=grain, scratch=scratch))
