"""`pfjit.kernels.csr`, which lives here because it reads weights as `pfnet` does."""

from typing import Any

from pfjit._network import as_network
from pfjit._network.checks import Similarity, Zeros
from pfjit._parallel import Runner
from pfjit._pathfinder.arguments import meaning
from pfjit._pathfinder.problem import make_problem
from pfjit._pathfinder.weights import make_cost_model
from pfjit.kernels._csr import CSR


def csr(data: Any, *, similarity: Similarity | None = None, zeros: Zeros | None = None) -> CSR:
    """Return a network as a graph of distances, in O(n + m log m) time. Only Python can call it.

    Parameters
    ----------
    data, similarity, zeros
        As in `pfjit.pfnet`. Similarities are converted to distances.

    Returns
    -------
    CSR
        Its rows ascend by distance. Loops and similarities of 0 are left out. ``link`` numbers the
        links as `pfjit.Network.source` lists them.

    Examples
    --------
    >>> g = csr([[0, 4, 2], [4, 0, 0], [2, 0, 0]], similarity=True)
    >>> g.indptr.tolist(), g.indices.tolist(), g.data.tolist()
    ([0, 2, 3, 4], [1, 2, 0, 0], [0.25, 0.5, 0.25, 0.5])
    """
    network = as_network(data, zeros)
    with Runner(progress=False) as runner:
        model = make_cost_model(network, meaning(similarity, network), 1.0, 0.0, runner)
        problem = make_problem(network._links, network.n_nodes, model, 1, runner).listed()
        return problem.graph(problem.order)
