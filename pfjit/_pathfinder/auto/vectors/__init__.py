"""PFnets of vectors, without the matrix of all their distances.

Each route lists candidates: few links, among which are surely all those of the PFnet. With no limit
on q, a pruned link lies on no best path, so pruning the candidates alone gives the exact result.

| r, q | Vectors | Route |
|---|---|---|
| ∞, n − 1 | few dimensions | `boruvka` |
| ∞, n − 1 | any, in any metric | `light_edges` |
| from 2, and q = 2 or n − 1 | few dimensions | `empty_regions` |
"""

import math

import numpy as np

from pfjit import _memory
from pfjit._network.link_list import LinkList
from pfjit._network.link_vectors import LinkVectors
from pfjit._parallel import Runner
from pfjit._pathfinder.auto import edge_list
from pfjit._pathfinder.auto.vectors import boruvka, empty_regions, light_edges
from pfjit._pathfinder.auto.vectors.embedding import Embedding
from pfjit._pathfinder.cost_model import DISTANCE, CostModel
from pfjit._pathfinder.problem import make_problem
from pfjit._pathfinder.weights import model_of_distances

WHAT_FITS = (
    "r=inf with no limit on q needs no matrix, if the method is 'auto'; or use fewer vectors"
)

# For each point, a k-d tree takes this many times as long with every further dimension.
_GROWTH = 1.9
# In the time that a k-d tree takes for a point in the plane, this many pairs can be compared.
_PAIRS_PER_POINT = 3000
# A point has about 2**d neighbours in the Gabriel graph, and each is tried against the others.
_MOST_GABRIEL_DIMENSIONS = 8


def prune(links: LinkVectors, r: float, q: int, rtol: float, runner: Runner) -> LinkList | None:
    """Return the links of the PFnet, or None if only the matrix can give them."""
    n, d = links.rows.shape
    if n < 2:
        return None
    embedding = None if links.vectors is None else Embedding(links.vectors, 1 - rtol)
    if r == math.inf and q >= n - 1:
        if embedding and _tree_is_quicker(n, d):
            candidates = boruvka.candidates(embedding, runner)
        else:
            candidates = light_edges.candidates(links, embedding, 1 - rtol, runner)
    elif (
        embedding
        and r >= embedding.gabriel_r
        and (q == 2 or q >= n - 1)
        and _has_few_neighbours(n, d)
    ):
        model = CostModel(DISTANCE, True, r=r, tie_factor=1 - rtol)
        candidates = empty_regions.candidates(embedding, model, runner, are_final=q == 2)
        if q == 2:
            return candidates
    else:
        return None
    if len(candidates) < n:  # A spanning tree has no link to spare.
        return candidates
    model = model_of_distances(candidates.weight, r, rtol, runner)
    return edge_list.prune(make_problem(candidates, n, model, q, runner).listed())


def _tree_is_quicker(n: int, d: int) -> bool:
    return (d - 2) * math.log(_GROWTH) < np.log(8 + n / _PAIRS_PER_POINT)


def _has_few_neighbours(n: int, d: int) -> bool:
    return d <= _MOST_GABRIEL_DIMENSIONS and (n > 4**d or not _memory.fits(8 * n * n))
