"""`heavy_paths`: checks the arguments, and hands the problem to a method."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from pfjit._errors import InputError, check_choice, counted, warn, whole_number
from pfjit._heavypath import dfs, dp, greedy, heavypath, heuristic, rank_join
from pfjit._heavypath.budget import Budget
from pfjit._heavypath.outcome import Outcome
from pfjit._heavypath.problem import MAX_ROWS, Problem, build_graph, prepare
from pfjit._heavypath.result import HeavyPaths, to_result
from pfjit._network import Network, as_network
from pfjit._network.link_list import LinkList

if TYPE_CHECKING:
    from pfjit._network.link_matrix import Zeros

# Each is called as solve(problem, budget, **options), for a length from 2 to n_nodes - 1.
METHODS: dict[str, Callable[..., Outcome]] = {
    "heavypath": heavypath.solve,
    "rank_join": rank_join.solve,
    "dp": dp.solve,
    "dfs": dfs.solve,
    "heuristic": heuristic.solve,
    "greedy": greedy.solve,
}

_METHODS_OF_OPTION = {
    "strategy": ("heavypath",),
    "lazy": ("heavypath",),
    "capacity": ("heuristic",),
    "trace": ("heavypath", "rank_join", "heuristic"),
}


def heavy_paths(
    data: Any,
    length: int,
    k: int = 1,
    *,
    method: str = "heavypath",
    lightest: bool = False,
    time_limit: float | None = 60.0,
    memory_limit: float | None = None,
    strategy: bool | None = None,
    lazy: bool | None = None,
    capacity: int | None = None,
    trace: bool = False,
    zeros: Zeros | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> HeavyPaths:
    """Find the k heaviest simple paths with a given number of links.

    In an undirected network a path and its reverse are one path. Loops play no part, and of
    parallel links the best counts. Weights may be negative.

    Parameters
    ----------
    data : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        The network.
    length : int
        The number of links in a path, at least 1.
    k : int
        The number of paths. If fewer exist, all are returned.
    method : {"heavypath", "rank_join", "dp", "dfs", "heuristic", "greedy"}
        The first four are exact. The last two give up the proof to reach greater lengths.
    lightest : bool
        Seek the least total weight instead.
    time_limit : float or None
        Seconds, not counting compilation. None is no limit.
    memory_limit : float, optional
        Bytes for the paths that the search holds; by default half of the free memory.
    strategy : bool, optional
        For "heavypath": use the random access strategy, which builds no path twice. On by default.
    lazy : bool, optional
        For "heavypath": build a path's extensions only as they are needed. Off by default.
    capacity : int, optional
        For "heuristic": the most paths to buffer, 1,000,000 by default.
    trace : bool
        For "heavypath", "rank_join" and "heuristic": put the threshold's fall in ``stats``.
    zeros : {"link", "missing"}, optional
        What an off-diagonal 0 means, if `data` is a matrix.
    workers : int, optional
        The most threads to use. The published methods use one.
    progress : bool, optional
        Whether to draw a progress bar; by default on long work in a terminal or notebook.

    Returns
    -------
    HeavyPaths

    Raises
    ------
    InputError
        If an argument is out of range, or is an option of another method.

    Warns
    -----
    InputWarning
        If a limit was reached. The result then holds what was found, with a bound on the best.

    References
    ----------
    M. Khabbaz, S. Bhagat and L. V. S. Lakshmanan, "Finding heavy paths in graphs: a rank join
    approach".

    Examples
    --------
    >>> net = Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], [5, 1, 4, 2], labels="abcd")
    >>> found = heavy_paths(net, 3, k=2)
    >>> found.paths, found.weights
    ([('b', 'a', 'd', 'c'), ('a', 'b', 'c', 'd')], array([11., 10.]))
    >>> heavy_paths(net, 2, lightest=True).paths
    [('b', 'c', 'd')]
    """
    length, k = whole_number("length", length, 1), whole_number("k", k, 1)
    check_choice("method", method, METHODS)
    lightest, trace = _flag("lightest", lightest), _flag("trace", trace)
    options = _options(method, strategy=strategy, lazy=lazy, capacity=capacity, trace=trace or None)
    options.pop("trace", None)

    with Budget(time_limit, memory_limit, workers, progress) as budget:
        network = as_network(data, zeros)
        if lightest:
            _warn_of_zeros(network)
        no_nodes = np.empty(0, np.int64)
        budget.off_the_clock(build_graph, no_nodes, no_nodes, np.empty(0), 0, False)
        # No path can fit, so the links need no preparing.
        searched = network if length < network.n_nodes else Network.from_edges(no_nodes, no_nodes)
        problem = budget.runner.call(prepare, searched, min(length, MAX_ROWS), k, lightest)
        outcome = _without_search(problem) or METHODS[method](problem, budget, **options)
        return to_result(
            outcome, problem, budget, network, method=method, lightest=lightest, trace=trace
        )


def _without_search(problem: Problem) -> Outcome | None:
    """Return the answer if there are too few links for a path, or if each link is one."""
    if problem.length > problem.n_links:
        return Outcome(np.empty((0, problem.length + 1), np.int32), -math.inf)
    if problem.length == 1:
        nodes = problem.graph.heads[problem.graph.links[: problem.k]]
        counters = dict.fromkeys(("edge_reads", "sorted_reads"), len(nodes))
        return Outcome(nodes, problem.ceiling, counters=counters)
    return None


def _options(method: str, **values: object) -> dict[str, object]:
    """Check the options that were given, and that they belong to `method`."""
    options: dict[str, object] = {}
    for name, value in values.items():
        if value is None:
            continue
        if method not in _METHODS_OF_OPTION[name]:
            owners = " or ".join(f"method={owner!r}" for owner in _METHODS_OF_OPTION[name])
            raise InputError(
                f"{name}={value!r} does not apply to method={method!r}; "
                f"leave it out or use {owners}"
            )
        options[name] = whole_number(name, value, 1) if name == "capacity" else _flag(name, value)
    return options


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _warn_of_zeros(network: Network) -> None:
    """Warn if a matrix of costs has zeros that nobody has explained: they could be free links."""
    links = network._links
    if isinstance(links, LinkList) or network.similarity:
        return
    if links.zeros is None and links.n_zero_cells:
        warn(
            f"the matrix has {counted(links.n_zero_cells, 'zero')} off the diagonal, read as no "
            "link; say zeros='missing' to confirm it, or zeros='link' for links that weigh 0"
        )
