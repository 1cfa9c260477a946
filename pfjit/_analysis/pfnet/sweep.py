"""The number of links in PFnet(r, q) over a grid of r and q. Each cell is one call of `pfnet`.

Schvaneveldt, Durso and Dearholt (1989), "Network structures in proximity data", Table I.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import chain, product
from typing import TYPE_CHECKING, Any

import numpy as np

from pfjit._analysis.pfnet.problems import settled
from pfjit._errors import InputError
from pfjit._network import Network
from pfjit._network.checks import Similarity, Zeros
from pfjit._parallel import Runner
from pfjit._pathfinder import arguments, pfnet

if TYPE_CHECKING:
    import pandas as pd

# The rows of Table I. Counts fall fastest just above r = 1.
_USUAL_R = (1, 1.01, 1.05, 1.1, 1.15, 1.2, 1.4, 1.6, 1.8, 2, 3, 4, 5, 6, math.inf)
_USUAL_Q = (2, 3, 4, 5)


def sweep(
    data: Any,
    r: float | Iterable[float] | None = None,
    q: int | Iterable[int | None] | None = None,
    *,
    similarity: Similarity | None = None,
    rtol: float = 1e-9,
    zeros: Zeros | None = None,
    workers: int | None = None,
    progress: bool | None = None,
    client: Any = None,
) -> pd.DataFrame:
    """Count the links of PFnet(r, q) for every r and q of a grid.

    Parameters
    ----------
    data, similarity, rtol, zeros, workers, progress
        As in `pfnet`.
    r : list of float, optional
        By default 15 values from 1 to infinity, closest together near 1.
    q : list of int or None, optional
        None in the list is no limit, and its column is n−1. By default 2, 3, 4, 5 and no limit.
    client : distributed.Client, optional
        A Dask cluster, over which the cells are spread.

    Returns
    -------
    DataFrame
        A row for each r and a column for each q, in the order given. `plot_sweep` draws it.

    Examples
    --------
    >>> import pfjit
    >>> ring = pfjit.Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], [1, 1, 1, 2])
    >>> pfjit.sweep(ring, r=[1, 2], q=[2, None])  # doctest: +NORMALIZE_WHITESPACE
    q    2  3
    r
    1.0  4  4
    2.0  4  3
    """
    import pandas as pd

    rtol, network = arguments.tolerance(rtol), settled(data, similarity, zeros)
    usual_q = [*(limit for limit in _USUAL_Q if limit < network.n_nodes), None]
    rows = list(dict.fromkeys(map(arguments.exponent, _listed("r", r, _USUAL_R))))
    limits = _listed("q", q, usual_q)
    columns = list(dict.fromkeys(arguments.most_links(limit, network) for limit in limits))
    cells = list(product(rows, columns))
    with Runner(workers, progress, client) as runner:
        runner.begin("Pruning")
        threads = max(runner.workers // len(cells), 1) if client is None else 1
        counts = runner.map_distributed(_count_links, len(cells), network, cells, rtol, threads)
    table = np.reshape(list(chain(*counts)), (len(rows), len(columns)))
    return pd.DataFrame(table, pd.Index(rows, name="r"), pd.Index(columns, name="q"))


def _listed(name: str, given: Any, usual: Iterable[object]) -> list[object]:
    if given is None:
        return list(usual)
    is_many = np.iterable(given) and not isinstance(given, str)
    values = list(given) if is_many else [given]
    if not values:
        raise InputError(f"{name} is empty; give at least one value, or leave it out")
    return values


def _count_links(
    network: Network, cells: list[tuple[float, int]], rtol: float, threads: int,
    start: int, stop: int,
) -> list[int]:  # fmt: skip
    meaning = network.similarity or False  # Any doubt has been raised already.
    return [
        pfnet(network, r, q, similarity=meaning, rtol=rtol, workers=threads, progress=False).n_links
        for r, q in cells[start:stop]
    ]
