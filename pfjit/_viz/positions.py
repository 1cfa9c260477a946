"""`layout`."""

from typing import Any

import numpy as np

from pfjit._arrays import Floats
from pfjit._errors import whole_number
from pfjit._network import as_network
from pfjit._viz.figures.network import drawable_graph
from pfjit._viz.layout import lay_out


def layout(net: Any, *, seed: int = 0, progress: bool | None = None) -> Floats:
    """Return the positions at which `pfjit.plot` draws the nodes.

    Passing them to `pfjit.plot` as ``positions`` gives the same picture without the work of the
    layout, and lets several pictures share one.

    Parameters
    ----------
    net : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        The network, usually a PFnet.
    seed : int
        The same seed gives the same layout.
    progress : bool, optional
        Whether to show a progress bar. By default, only for long work in a terminal or notebook.

    Returns
    -------
    ndarray of shape (n_nodes, 2)
        The x and y of each node, with y upwards. They are centred on 0, and the unit is about a
        point of the printed picture. Distances on the page are not weights.

    Examples
    --------
    >>> import pfjit
    >>> net = pfjit.Network.from_edges([0, 1], [1, 2], labels=["oak", "elm", "ash"])
    >>> positions = pfjit.layout(net)
    >>> positions.shape
    (3, 2)
    >>> ax = pfjit.plot(net, positions=positions)
    """
    net, seed = as_network(net), whole_number("seed", seed, 0)
    net._warn_of_doubt()
    places = lay_out(drawable_graph(net), seed, progress=progress)
    return np.column_stack([places.real, places.imag])
