"""Every PFnet of a network at once: the r and the q at which each link goes, and its distortion.

PFnets are nested: raising r or q only drops links. So one number for each link describes the whole
family. `pfnet` itself settles the links that always or never stay, and each of the others gets a
search from both its ends; see `break_even`, and `bisection` for dense networks.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from pfjit._analysis.pfnet.bisection import Bisection
from pfjit._analysis.pfnet.bottlenecks import find_bottlenecks
from pfjit._analysis.pfnet.break_even import find_critical
from pfjit._analysis.pfnet.problems import (
    PFnetFamily,
    all_best_paths,
    bidirectional_graph,
    kept_links,
    probes_among,
    suits_matrices,
)
from pfjit._arrays import Bools, Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit._network.checks import Similarity, Zeros
from pfjit._parallel import Runner
from pfjit._pathfinder.auto import dense_fallback
from pfjit._pathfinder.cost_model import CostModel
from pfjit._pathfinder.problem import ListProblem
from pfjit._pathfinder.weights import to_distances
from pfjit.kernels._bidirectional import (
    ArcLength,
    BidirectionalGraph,
    BidirectionalWorkspace,
    make_bidirectional_workspace,
)
from pfjit.kernels._bidirectional_dijkstra import shortest_path
from pfjit.kernels._csr import Links


def critical_r(
    data: Any,
    q: int | None = None,
    *,
    similarity: Similarity | None = None,
    rtol: float = 1e-9,
    zeros: Zeros | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Floats:
    """Return, for each link, the r above which it is dropped.

    A link is in ``pfnet(data, r, q)`` exactly when ``r <= critical_r(data, q)``.

    Parameters
    ----------
    data, q, similarity, rtol, zeros, workers, progress
        As in `pfnet`.

    Returns
    -------
    ndarray
        One float for each link, in the order of `Network.source`. It is infinite for a link that
        stays at every r, and 0 for one that is dropped even at r = 1, such as a loop.

    Examples
    --------
    >>> import pfjit
    >>> net = pfjit.Network.from_edges([0, 1, 0], [1, 2, 2], [3, 4, 5])
    >>> pfjit.critical_r(net).round(6)
    array([inf, inf,  2.])
    """
    family = PFnetFamily.of(data, similarity, rtol, zeros)
    with Runner(workers, progress) as runner:
        problem = family.at(1, q, runner)
        ever, always = kept_links(problem), kept_links(family.at(math.inf, q, runner))
        critical = np.where(always, np.inf, 0.0)
        chosen = np.flatnonzero(ever & ~always)
        # Without a limit on q, a link that is dropped at r = 1 is on no best path at any r.
        graph = bidirectional_graph(problem, ever if problem.unlimited else None)
        bisection = Bisection(family, problem, graph, critical)
        if suits_matrices(problem, len(chosen)) and bisection.pays(chosen):
            bisection.solve(chosen)
        else:
            arguments = graph, problem.links, problem.model.tie_factor, chosen, critical
            _search(problem, find_critical, len(chosen), *arguments)
    return critical


def critical_q(
    data: Any,
    r: float = math.inf,
    *,
    similarity: Similarity | None = None,
    rtol: float = 1e-9,
    zeros: Zeros | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Floats:
    """Return, for each link, the smallest q that drops it.

    A link is in ``pfnet(data, r, q)`` exactly when ``q < critical_q(data, r)``.

    Parameters
    ----------
    data, r, similarity, rtol, zeros, workers, progress
        As in `pfnet`.

    Returns
    -------
    ndarray
        One float for each link, in the order of `Network.source`: the fewest links of a path that
        beats it. It is infinite if none does, and 1 for a loop or a similarity of 0.

    Examples
    --------
    >>> import pfjit
    >>> ring = pfjit.Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], [1, 1, 1, 2])
    >>> pfjit.critical_q(ring)
    array([inf, inf, inf,  3.])
    """
    family = PFnetFamily.of(data, similarity, rtol, zeros)
    with Runner(workers, progress) as runner:
        problem = family.at(r, None, runner)
        kept, is_link = kept_links(problem), problem.links.cost < np.inf
        # Should rounding hide a path that pfnet saw, the link goes only where q is no limit.
        critical = np.where(kept, np.inf, np.where(is_link, problem.q, 1.0))
        chosen = np.flatnonzero(is_link & ~kept)
        arguments = (
            bidirectional_graph(problem),
            problem.links,
            problem.model,
            chosen,
            True,
            critical,
        )
        _search(problem, _measure_detours, len(chosen), *arguments)
    return critical


def distortion(
    data: Any,
    r: float = math.inf,
    q: int | None = None,
    *,
    similarity: Similarity | None = None,
    zeros: Zeros | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Floats:
    """Return, for each link, its distance over the shortest distance between its ends.

    A link is in ``pfnet(data, r, q)`` exactly when ``distortion(data, r, q) * (1 - rtol) <= 1``.

    Parameters
    ----------
    data, r, q, similarity, zeros, workers, progress
        As in `pfnet`, with the same defaults. Pass ``r=1`` for ordinary shortest paths.

    Returns
    -------
    ndarray
        One float for each link, in the order of `Network.source`. It is 1 for a link that is a
        shortest path, also at a distance of 0. It is infinite for a loop, a similarity of 0, and a
        link that a path of length 0 beats.

    Examples
    --------
    >>> import pfjit
    >>> net = pfjit.Network.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 6])
    >>> pfjit.distortion(net, r=1)
    array([1., 1., 2.])
    """
    family = PFnetFamily.of(data, similarity, 0.0, zeros)
    with Runner(workers, progress) as runner:
        problem = family.at(r, q, runner)
        kept, cost = kept_links(problem), problem.links.cost
        chosen, best = np.flatnonzero((cost < np.inf) & ~kept), cost.copy()
        if problem.is_forest_union:
            runner.call(find_bottlenecks, problem.links, problem.order, problem.n, best)
        else:
            _find_best_paths(problem, kept, chosen, best)
    ratio = np.where(cost < np.inf, 1.0, np.inf)
    own, shortest = (to_distances(costs[chosen], problem.model) for costs in (cost, best))
    with np.errstate(divide="ignore", over="ignore"):
        ratio[chosen] = own / shortest
    return ratio


def _find_best_paths(problem: ListProblem, kept: Bools, chosen: Ints, best: Floats) -> None:
    """Note the cost of the best path for the chosen links, by searches or else by matrices."""
    links = problem.links
    network = (
        bidirectional_graph(problem, kept if problem.unlimited else None),
        links,
        problem.model,
    )
    if suits_matrices(problem, len(chosen)):
        probes, work = probes_among(chosen), make_bidirectional_workspace(problem.n)
        arguments = *network, probes, False, best, work
        problem.runner.map(_measure_detours, len(probes), *arguments, in_order=True)
        if dense_fallback.are_quicker(problem, work.arcs_read[0] * len(chosen) / len(probes)):
            best[:] = all_best_paths(problem)[links.source, links.target]
            return
    _search(problem, _measure_detours, len(chosen), *network, chosen, False, best)


def _search(problem: ListProblem, search: Callable[..., None], count: int, *arguments: Any) -> None:
    problem.runner.begin("Measuring detours")
    problem.runner.map(
        search,
        count,
        *arguments,
        min_chunk=16,
        scratch=partial(make_bidirectional_workspace, problem.n),
    )


@kernel
def _measure_detours(
    graphs: BidirectionalGraph, links: Links, model: CostModel, chosen: Ints, fewest_links: bool,
    found: Floats, work: BidirectionalWorkspace, start: int, stop: int,
) -> None:  # fmt: skip
    """For the chosen links, note the cost of the best path that beats each, or its fewest links."""
    for link in chosen[start:stop]:
        source = links.source[link]
        target = links.target[link]
        limit = links.cost[link] * model.tie_factor
        length = ArcLength(model.r, 0.0, 1.0)
        cost, path = shortest_path(graphs, length, source, target, limit, fewest_links, work)
        if len(path):
            found[link] = len(path) if fewest_links else cost
