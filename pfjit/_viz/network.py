"""The picture of a whole network."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from scipy.sparse import csgraph

from pfjit._arrays import Array, Bools, Floats
from pfjit._errors import warn, whole_number
from pfjit._network import Network, as_network
from pfjit._viz import arguments
from pfjit._viz.arguments import LabelChoice, Positions
from pfjit._viz.canvas import Canvas, size_in_points
from pfjit._viz.graph import Graph
from pfjit._viz.labels import Wanted
from pfjit._viz.layout import lay_out

PALETTE = to_rgba_array(
    [
        *("#2f6fb0", "#e0762b", "#2a9d78", "#cf4456", "#8160b8", "#c9a11c"),
        *("#2ba6c4", "#d465a6", "#74a334", "#9a6644", "#4b55c4", "#17807e"),
    ]
)
GREY = to_rgba_array("#7b8794")[0]

_MOST_LINKS = 200_000
_MOST_COVERED = 0.08  # The share of the axes that nodes may cover.
_HUB_DEGREE = 5
_LABEL_ALL_UP_TO = 150
_USUAL_LABELS = 60


def plot(
    net: Any,
    *,
    ax: Axes | None = None,
    labels: LabelChoice = None,
    positions: Positions = None,
    seed: int = 0,
    title: str | None = None,
) -> Axes:
    """Draw a network, in a layout made for those that are nearly trees.

    Strong links are wide and dark. A strong link has a large weight if ``net.similarity`` is set,
    and otherwise a small one. Nodes grow with their number of neighbours, and take the colour of
    the nearest main hub.

    Parameters
    ----------
    net : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        The network to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default in a new pyplot figure.
    labels : int or list, optional
        How many of the main nodes to label, or the labels to show, most important first. By default
        all of up to 150 nodes, and 60 of more. A label that does not fit is left out.
    positions : array_like of shape (n_nodes, 2) or mapping, optional
        The x and y of each node, by number or by label, to use in place of the layout.
    seed : int
        The same seed gives the same layout.
    title : str, optional
        Shown above the picture.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If `labels` names no node, or `positions` lacks a finite x and y for one.

    Examples
    --------
    >>> import pfjit
    >>> net = pfjit.Network.from_edges([0, 1], [1, 2], [0.5, 2.0], labels=["oak", "elm", "ash"])
    >>> ax = pfjit.plot(net, title="Trees")
    >>> [text.get_text() for text in ax.texts]
    ['elm', 'oak', 'ash']
    """
    net, seed = as_network(net), whole_number("seed", seed, 0)
    places = arguments.given_positions(net, positions)
    graph = drawable_graph(net)
    wanted = choose_labels(net, graph, labels)
    ax = arguments.axes_for(ax, net.n_nodes)
    if places is None:
        places = lay_out(graph, seed, np.divide(*size_in_points(ax)))
    canvas = draw_graph(ax, graph, places, hub_colours(graph))
    canvas.write(wanted, font_sizes(canvas, graph), title)
    return ax


def drawable_graph(net: Network) -> Graph:
    """Return a network's links, or the strongest of them if there are too many to draw."""
    most = max(_MOST_LINKS, 2 * net.n_nodes)
    if net.n_links <= most:
        return Graph.of(net)
    warn(
        f"only the strongest {most:,} of {net.n_links:,} links are drawn; "
        "prune the network first for a picture of it all"
    )
    weakness = -net.weight if net.similarity else net.weight
    return Graph.of(net, np.argpartition(weakness, most)[:most])


def choose_labels(net: Network, graph: Graph, labels: LabelChoice) -> Wanted:
    """Return the labels that the caller asked for, or else those of the main nodes."""
    usual = net.n_nodes if net.n_nodes <= _LABEL_ALL_UP_TO else _USUAL_LABELS
    return arguments.wanted_labels(net, labels, graph.main_nodes(), usual)


def hub_colours(graph: Graph) -> Floats:
    """Give each node the colour of the main hub that is nearest along the backbone."""
    nodes = graph.main_nodes()
    hubs = nodes[graph.backbone.degree[nodes] >= _HUB_DEGREE][: len(PALETTE)]
    colours = np.tile(GREY if len(hubs) else PALETTE[0], (graph.n_nodes, 1))
    if len(hubs):
        colours[hubs] = PALETTE[: len(hubs)]
        *_, hub = csgraph.dijkstra(
            graph.backbone.matrix(), indices=hubs, min_only=True, return_predecessors=True
        )
        colours[hub >= 0] = colours[hub[hub >= 0]]
    return colours


def draw_graph(ax: Axes, graph: Graph, positions: Array, colours: Floats) -> Canvas:
    """Draw the links and the nodes, which have the given colours."""
    canvas = Canvas(ax, positions)
    leading = _leading_links(graph)
    order = np.lexsort((graph.links.weight, leading))
    links, leading = graph.links.take(order), leading[order]

    thinnest = np.clip(canvas.room / 70, 0.22, 0.9)
    widest = np.clip(canvas.room / 16, 1.6, 3.2)
    widths = thinnest + (widest - thinnest) * links.weight**2
    # The more links there are beside the backbone, the fainter they are, lest they bury it.
    fading = min(1.0, (60 / max(int((~leading).sum()), 1)) ** 0.45)
    widths[~leading] = thinnest + (widths[~leading] - thinnest) * fading
    inks = (colours[links.source] + colours[links.target]) / 2
    inks[(colours[links.source] != colours[links.target]).any(axis=1)] = GREY
    inks[:, 3] = (0.4 + 0.45 * links.weight) * np.where(leading, 1, fading)
    canvas.draw_links(links, widths, inks)

    smallest = np.clip(canvas.room / 14, 0.6, 5)
    radii = smallest + np.clip(canvas.room / 8, 6, 7) * _standing(graph)
    share_covered = np.pi * (radii**2).sum() / (canvas.room**2 * max(graph.n_nodes, 1))
    radii /= np.sqrt(max(1, share_covered / _MOST_COVERED))
    nodes = np.argsort(radii, kind="stable")
    canvas.draw_nodes(nodes, radii[nodes], colours[nodes])
    return canvas


def font_sizes(canvas: Canvas, graph: Graph) -> Floats:
    """Return the size of each node's label."""
    return np.clip(canvas.room / 9, 7, 10) + 5 * _standing(graph)


def _standing(graph: Graph) -> Floats:
    """Rate nodes from 0 for a leaf to 1 for the chief hub. Without hubs, all stay low."""
    size = np.sqrt(np.maximum(graph.prominence, 1)) - 1
    return size / size.max(initial=4)


def _leading_links(graph: Graph) -> Bools:
    """Tell which links shape the picture: all those of a mesh, and otherwise the backbone's."""
    if graph.is_mesh:
        return np.ones(len(graph.links), dtype=bool)
    keys = replace(graph.links, directed=False).pair_keys()
    return np.isin(keys, graph.backbone.links.pair_keys())
