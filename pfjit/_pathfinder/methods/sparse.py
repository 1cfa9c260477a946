"""Sparse Pathfinder.

Searches from every node, as far as its dearest link: with Dijkstra's algorithm on a binary heap if
q = n − 1, in O(n·m log n) time, or else with a depth-limited BFS, in O(n·m·q). Each worker takes
O(n) memory beside the shared graph.

Batagelj's algorithm, as given by Vavpetič (2010), "An implementation of the
Pathfinder algorithm for sparse networks and its application on text networks".
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from pfjit._arrays import Floats, ascending
from pfjit._network.link_list import LinkList
from pfjit._pathfinder.problem import GRAIN, ListProblem, Problem
from pfjit.kernels._workspace import fill_best_paths, find_unbeaten_links, new_search


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    problem = problem.listed()
    arguments = problem.graph(problem.order), problem.rule, problem.q, problem.directed
    parts = _from_every_node(problem, problem.runner.spread, find_unbeaten_links, *arguments)
    return problem.take(ascending(np.concatenate(parts), len(problem.given)))


def best_paths(problem: ListProblem) -> Floats:
    """Return D^q as an ordinary array."""
    best = np.empty((problem.n, problem.n))
    arguments = problem.graph(problem.order), problem.q, problem.rule.r, best
    _from_every_node(problem, problem.runner.map, fill_best_paths, *arguments)
    return best


def arcs_read(problem: Problem) -> int:
    """Estimate the work of `best_paths`; a node's steps in the heap count as 32 arcs."""
    return problem.n * (len(problem.given) * (1 if problem.directed else 2) + 32 * problem.n)


def _from_every_node(
    problem: ListProblem, run: Callable[..., list[Any]], kernel: object, *arguments: object
) -> list[Any]:
    problem.runner.begin("Searching")
    grain, scratch = GRAIN // max(len(problem.given), 1), partial(new_search, problem.n)
    return run(kernel, problem.n, *arguments, grain=min(grain, 256), scratch=scratch)
