"""Any PFnet of a list of links, by a bounded search from both ends of each link.

The search is in `pfjit._pathfinder.auto.edge_test`. At worst it costs as much as Sparse
Pathfinder; as a rule it reads a few dozen arcs for each link. Each worker takes O(n) memory.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Bools, UInt32s
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import tiled
from pfjit._pathfinder.auto import dense_fallback, filter_kruskal, landmarks
from pfjit._pathfinder.auto.edge_test import Trial, find_detours, find_short_detours
from pfjit._pathfinder.auto.nearest_edge_filter import survey_ends
from pfjit._pathfinder.auto.shared_search import new_scratch
from pfjit._pathfinder.methods import sparse
from pfjit._pathfinder.problem import GRAIN, ListProblem

# Up to this q, proving that a link stays is quicker with the limit than without it.
_SMALL_Q = 3
# A search that reads this few arcs for each link gains nothing from a second one that meets it.
_FEW_ARCS = 12
# The least that sorting, indexing and testing one link costs, in arcs read.
_ARCS_TO_INDEX = 16
_PROBES = 16
# To search this few links takes no longer than to find out whether more hubs would pay.
_FEW_DOUBTS = 8000

_Findings = list[tuple[UInt32s, int]]


class Verdicts(NamedTuple):
    """One entry for each link."""

    kept: Bools
    safe: Bools  # Known to stay whatever q is.


def prune(problem: ListProblem) -> LinkList:
    """Return the links of the PFnet."""
    if problem.is_forest_union:
        return problem.take(filter_kruskal.kept_links(problem))
    doubtful, branching = _survey(problem)
    if not doubtful.any():
        return problem.take(np.flatnonzero(problem.links.cost < np.inf))
    if dense_fallback.can_replace_search(problem, len(problem.given) * _ARCS_TO_INDEX):
        return tiled.survivors(problem, dense_fallback.best_paths(problem))
    if _has_few_paths(branching, problem.q):
        return sparse.prune(problem)
    trial = _new_trial(problem, doubtful)
    if _resists_search(problem, trial):
        return tiled.survivors(problem, dense_fallback.best_paths(problem))
    return problem.take(np.flatnonzero(_verdicts(problem, trial, branching).kept))


def verdicts(problem: ListProblem) -> Verdicts:
    """Test every link, without making a matrix."""
    doubtful, branching = _survey(problem)
    if not doubtful.any():
        return Verdicts(problem.links.cost < np.inf, problem.links.cost < np.inf)
    return _verdicts(problem, _new_trial(problem, doubtful), branching)


def _survey(problem: ListProblem) -> tuple[Bools, float]:
    """Return the links that a path could beat, and how many links lead on from a link."""
    m, shape = len(problem.given), (1 + problem.directed, problem.n)
    doubtful = np.empty(m, np.bool_)
    arguments = problem.links, problem.directed, problem.rule.slack
    room = np.full(shape, np.inf), np.zeros(shape, np.int32), doubtful
    return doubtful, problem.runner.call(survey_ends, *arguments, *room, quick=m < 16 * GRAIN)


def _has_few_paths(branching: float, most_links: int) -> bool:
    """Tell whether few paths of up to this many links begin with an average link."""
    return most_links <= _FEW_ARCS and sum(branching**i for i in range(most_links)) <= _FEW_ARCS


def _new_trial(problem: ListProblem, doubtful: Bools) -> Trial:
    return Trial(*problem.graphs_out_and_in(problem.order), problem.directed, doubtful)


def _verdicts(problem: ListProblem, trial: Trial, branching: float) -> Verdicts:
    safe = (problem.links.cost < np.inf) & ~trial.doubtful
    # A link that no path beats needs no search under a limit, where such proofs cost the most.
    has_dear_proofs = problem.q > _SMALL_Q and not _has_few_paths(branching, problem.q // 2)
    if has_dear_proofs and problem.without_limit().is_forest_union:
        safe[filter_kruskal.kept_links(problem)] = True
    elif has_dear_proofs and not problem.unlimited and len(safe) > GRAIN // 8:
        safe |= _unbeaten(problem.without_limit(), trial, safe)
    return Verdicts(safe | _unbeaten(problem, trial, safe), safe)


def _unbeaten(problem: ListProblem, trial: Trial, safe: Bools) -> Bools:
    """Return the doubtful links, other than `safe` ones, that no detour beats."""
    trial = trial._replace(doubtful=trial.doubtful & ~safe)
    landmarks.clear_beaten(problem, trial)
    if problem.unlimited and np.count_nonzero(trial.doubtful) > _FEW_DOUBTS:
        landmarks.clear_beaten_in_batches(problem, trial, _sample(problem, trial, 4 * _PROBES))
    problem.runner.begin("Searching")
    parts = _search(problem, trial, 1, problem.runner.spread)
    trial.doubtful[np.concatenate([beaten for beaten, _ in parts])] = False
    return trial.doubtful


def _resists_search(problem: ListProblem, trial: Trial) -> bool:
    """Tell, from the work at a few nodes, whether the dense methods would be quicker."""
    if len(problem.given) < GRAIN // 16 or not dense_fallback.can_replace_search(problem, math.inf):
        return False
    n_beaten, work = _sample(problem, trial, _PROBES)
    hubs_will_help = problem.unlimited and n_beaten > np.count_nonzero(trial.doubtful) / 2
    return dense_fallback.can_replace_search(problem, work / 3 if hubs_will_help else work)


def _sample(problem: ListProblem, trial: Trial, n_probes: int) -> landmarks.Sample:
    stride = problem.n // n_probes + 1
    beaten, work = zip(*_search(problem, trial, stride, problem.runner.map), strict=True)
    return landmarks.Sample(stride * sum(map(len, beaten)), stride * sum(work))


def _search(
    problem: ListProblem, trial: Trial, stride: int, run: Callable[..., _Findings]
) -> _Findings:
    """Test the doubtful links of every `stride`-th node. Returns beaten links and work by range."""
    kernel, limit = (find_detours, ()) if problem.unlimited else (find_short_detours, (problem.q,))
    grain = GRAIN // 64 * problem.n // max(len(problem.given), 1)
    count, scratch = math.ceil(problem.n / stride), partial(new_scratch, problem.n)
    return run(kernel, count, trial, problem.rule, *limit, stride, grain=grain, scratch=scratch)
