"""MST-Pathfinder, for undirected networks with r = ∞ and q = n − 1.

That PFnet is the union of all minimum spanning forests, which Kruskal's algorithm finds if it tests
a whole group of tied links before joining any of them. Takes O(m log m) time and O(n + m) memory.

Quirin et al. (2008), "A quick MST-based algorithm to obtain Pathfinder networks (∞, n−1)".
"""

from pfjit._arrays import Ints, ascending
from pfjit._errors import InputError
from pfjit._network.link_list import LinkList
from pfjit._pathfinder.methods.kruskal import KEPT, Forest, grow_forest, new_forest
from pfjit._pathfinder.problem import GRAIN, ListProblem, Problem


def prune(problem: Problem) -> LinkList:
    """Return the links of the PFnet."""
    if not problem.is_forest_union:
        obstacles = {
            "the network is directed": problem.directed,
            "r is finite": not problem.minimax,
            f"q is {problem.q}, below {problem.n - 1:,}": not problem.unlimited,
        }
        raise InputError(
            "method='mst' applies only to undirected networks with r = inf and q = n-1, but "
            f"{' and '.join(text for text, holds in obstacles.items() if holds)}; use method='auto'"
        )
    problem = problem.listed()
    return problem.take(kept_links(problem))


def kept_links(problem: ListProblem) -> Ints:
    """Return the numbers of the links in some minimum spanning forest, ascending."""
    forest = new_forest(problem.n, len(problem.given))
    problem.runner.begin("Joining trees")
    grow(problem, forest, problem.order)
    return links_in(forest)


def grow(problem: ListProblem, forest: Forest, order: Ints) -> None:
    """Test further links, which `order` lists from cheapest to dearest."""
    arguments = problem.links, order, problem.rule.slack, forest
    problem.runner.map(grow_forest, len(order), *arguments, grain=16 * GRAIN, in_order=True)


def links_in(forest: Forest) -> Ints:
    """Return the numbers of the links kept, ascending."""
    return ascending(forest.kept[: forest.tally[KEPT]], len(forest.kept))
