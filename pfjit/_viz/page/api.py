"""`plot_interactive`."""

import math
from typing import Any

from pfjit._errors import whole_number
from pfjit._network import as_network
from pfjit._network.checks import Similarity, Zeros
from pfjit._network.meaning import ASSUMED
from pfjit._viz import arguments
from pfjit._viz.arguments import LabelChoice, Positions
from pfjit._viz.columns import Values
from pfjit._viz.layout import lay_out
from pfjit._viz.page.content import ASPECT, page_content
from pfjit._viz.page.document import Page, assemble
from pfjit._viz.page.links import all_links, family_links
from pfjit._viz.page.scene import scene
from pfjit._viz.style import Style

_USUAL_LABELS = 150


def plot_interactive(
    data: Any,
    r: float | None = math.inf,
    q: int | None = None,
    *,
    similarity: Similarity | None = None,
    rtol: float = 1e-9,
    zeros: Zeros | None = None,
    color: Values = None,
    size: Values = None,
    width: Values = None,
    labels: LabelChoice = None,
    positions: Positions = None,
    seed: int = 0,
    title: str | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Page:
    """Make a web page of a network's PFnets, with pan, zoom, search, hover and a slider for r.

    The page is one file and works offline.

    Parameters
    ----------
    data : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        The network before pruning.
    r : float or None
        Where the slider starts. This PFnet decides the layout, and the nodes' colours and sizes.
        With None, nothing is pruned and there is no slider.
    q, similarity, rtol, zeros, workers, progress
        As in `pfjit.pfnet`.
    color, size, width, positions, seed, title
        As in `pfjit.plot`.
    labels : int or list, optional
        The most labels in view at once, by default 150, or the only labels to show.

    Returns
    -------
    page
        It displays itself in a notebook. ``page.save(path)`` writes it, and ``page.html`` is its
        text.

    Raises
    ------
    InputError
        As `pfjit.pfnet` and `pfjit.plot` do.

    Examples
    --------
    >>> import pfjit
    >>> page = pfjit.plot_interactive([[0, 3, 5], [3, 0, 4], [5, 4, 0]], title="Triangle")
    >>> "<title>Triangle</title>" in page.html
    True
    """
    net, seed = as_network(data, zeros), whole_number("seed", seed, 0)
    places = arguments.given_positions(net, positions)
    if r is None:
        links = all_links(net, similarity, q)
    else:
        links = family_links(net, r, q, similarity, rtol, workers, progress)
    style = Style.of(net, links.initial, seed, color, size, width)
    wanted = arguments.wanted_labels(
        net, labels, links.initial.main_nodes(), _USUAL_LABELS, all_tried=True
    )
    if places is None:
        places = lay_out(links.initial, seed, ASPECT)
    content = page_content(net, links, style, places, wanted, may_crowd=positions is not None)
    note = ASSUMED if similarity is None and net._assumes_distances else ""
    return assemble(title, note, {"scene": scene(), **content})
