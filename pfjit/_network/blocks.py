"""Reads links a block at a time, so that a large matrix is never listed whole."""

from collections.abc import Iterator

import numpy as np

from pfjit._network.link_list import LinkList
from pfjit._network.link_matrix import LinkMatrix, _are_links
from pfjit._network.link_vectors import LinkVectors

_BLOCK_CELLS = 2**16


def link_blocks(
    links: LinkList | LinkMatrix | LinkVectors, *, as_arcs: bool = False
) -> Iterator[LinkList]:
    """Yield the links in their order, in at least one block.

    With `as_arcs`, an undirected link comes once in each direction, and all the arcs from a node
    are in one block.
    """
    if isinstance(links, LinkList):
        yield links.as_directed() if as_arcs else links
        return
    n = len(links.rows if isinstance(links, LinkVectors) else links.values)
    directed = links.directed or as_arcs
    step = 1 + _BLOCK_CELLS // (n + 1)
    for start in range(0, max(n, 1), step):
        block = slice(start, start + step)
        cells = (
            links.block(block, slice(n)) if isinstance(links, LinkVectors) else links.values[block]
        )
        linked = _are_links(cells, links.zeros)
        np.fill_diagonal(linked[:, start:], _are_links(cells.diagonal(start), None))
        rows, columns = np.nonzero(linked if directed else np.triu(linked, start))
        yield LinkList(rows + start, columns, cells[rows, columns].astype(np.float64), directed)
