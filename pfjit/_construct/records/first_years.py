"""The year in which each link first appears, at the cost of counting the pairs once more."""

import numpy as np
from scipy.sparse import csr_array

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import kernel
from pfjit._network.link_list import LinkList
from pfjit._parallel import Runner


def first_years(matrix: csr_array, year: Floats, links: LinkList, runner: Runner) -> Floats:
    """Return the earliest year of a row that holds both ends of each link, or NaN if none has one.

    The links are in order of source.
    """
    n_nodes, holders = matrix.shape[1], matrix.T.tocsr()
    starts = np.searchsorted(links.source, np.arange(n_nodes + 1))
    found = np.empty(len(links))
    arrays = (holders.indptr, holders.indices, matrix.indptr, matrix.indices)
    runner.begin("Dating links")
    runner.map(_date_links, n_nodes, *arrays, year, starts, links.target, found, min_chunk=64)
    return np.where(found < np.inf, found, np.nan)


@kernel
def _date_links(
    holder_starts: Array,
    holders: Array,
    indptr: Array,
    indices: Array,
    year: Floats,
    link_starts: Ints,
    target: Ints,
    found: Floats,
    start: int,
    stop: int,
) -> None:
    earliest = np.zeros(len(link_starts))  # Only the entries of a node's own links are read.
    for node in range(start, stop):
        links = slice(link_starts[node], link_starts[node + 1])
        earliest[target[links]] = np.inf
        for row in holders[holder_starts[node] : holder_starts[node + 1]]:
            for other in indices[indptr[row] : indptr[row + 1]]:
                if year[row] < earliest[other]:
                    earliest[other] = year[row]
        found[links] = earliest[target[links]]
