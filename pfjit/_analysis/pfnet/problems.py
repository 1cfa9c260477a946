"""A network with its checked arguments, which gives the Pathfinder problem at any r and q."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pfjit import _memory
from pfjit._arrays import Bools, Floats, Ints
from pfjit._network import Network, as_network
from pfjit._network.checks import Zeros
from pfjit._network.link_list import LinkList
from pfjit._parallel import Runner
from pfjit._pathfinder import arguments, auto, tiled
from pfjit._pathfinder.auto import dense_fallback
from pfjit._pathfinder.problem import ListProblem, make_problem
from pfjit._pathfinder.weights import make_cost_model
from pfjit.kernels._bidirectional import BidirectionalGraph

# Matrices may pay if one cell in this many holds a link to be measured, and those are enough.
_CELLS_PER_LINK, _FEWEST_LINKS = 200, 500
N_PROBES = 32


def settled(data: Any, similarity: object, zeros: Zeros | None) -> Network:
    """Return a network that declares its meaning. Its weights get their errors and warnings now."""
    network = as_network(data, zeros)
    meaning = arguments.meaning(similarity, network)
    with Runner(1, progress=False) as runner:
        make_cost_model(network, meaning, np.inf, 0.0, runner)
    links = network._links
    if not isinstance(links, LinkList) and links.zeros is None:
        links = links.with_zeros("missing")
    return Network(network._nodes, links, meaning, network.attributes)


@dataclass(frozen=True, eq=False)
class PFnetFamily:
    """All the PFnets of one network. Its links are a list, and each carries its own number."""

    network: Network
    rtol: float

    @classmethod
    def of(cls, data: Any, similarity: object, rtol: object, zeros: Zeros | None) -> Self:
        """Check the arguments of a public function."""
        rtol, given = arguments.tolerance(rtol), settled(data, similarity, zeros)
        numbers = {"number": np.arange(given.n_links)}
        links = LinkList(given.source, given.target, given.weight, given.directed, numbers)
        return cls(Network(given._nodes, links, given.similarity), rtol)

    def at(self, r: object, q: object, runner: Runner) -> ListProblem:
        """Check r and q, and return the problem that `pfnet` would solve."""
        network = self.network
        r, q = arguments.exponent(r), arguments.most_links(q, network)
        model = make_cost_model(network, network.similarity, r, self.rtol, runner)
        return make_problem(network._links, network.n_nodes, model, q, runner).listed()


def kept_links(problem: ListProblem) -> Bools:
    """Mark the links of the PFnet, for a problem of a `PFnetFamily`."""
    kept = np.zeros(len(problem.given), np.bool_)
    kept[auto.prune(problem).attributes["number"]] = True
    return kept


def bidirectional_graph(problem: ListProblem, usable: Bools | None = None) -> BidirectionalGraph:
    """Return the problem's links, or the usable ones, as a graph to search from both ends."""
    order = problem.order if usable is None else problem.order[usable[problem.order]]
    return BidirectionalGraph(*problem.forward_and_backward_graphs(order), problem.q)


def suits_matrices(problem: ListProblem, n_links: int) -> bool:
    """Tell whether `all_best_paths` may be the way to measure this many links."""
    cells = problem.n**2
    return n_links >= max(cells / _CELLS_PER_LINK, _FEWEST_LINKS) and _memory.fits(96 * cells)


def probes_among(chosen: Ints) -> Ints:
    """Return a few of these links, always the same, from whose searches to estimate the rest."""
    return np.random.default_rng(0).choice(chosen, N_PROBES)


def all_best_paths(problem: ListProblem) -> Floats:
    """Return the cost of the best path of at most q links between every two nodes."""
    return tiled.to_matrix(dense_fallback.best_paths(problem), problem.n)
