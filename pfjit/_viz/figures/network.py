"""The picture of a whole network."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pfjit._arrays import Array
from pfjit._errors import warn, whole_number
from pfjit._network import Network, as_network
from pfjit._viz import arguments
from pfjit._viz.arguments import LabelChoice, LabelRequest, Positions
from pfjit._viz.columns import Values
from pfjit._viz.figures.canvas import Canvas
from pfjit._viz.figures.legend import add_legend, legend_texts, note_assumption
from pfjit._viz.figures.regions import MOST_NAMED, mark_clusters, name_texts
from pfjit._viz.figures.titles import OWN_FIGURE
from pfjit._viz.fonts import literal_style
from pfjit._viz.graph import StrengthGraph, sums_before
from pfjit._viz.layout import lay_out
from pfjit._viz.style import Style, fading, is_crowded

_MOST_LINKS = 200_000
_LABEL_ALL_UP_TO = 150
_USUAL_LABELS = 60
_USUAL_LABELS_IF_CROWDED = 20


def plot(
    net: Any,
    *,
    ax: Axes | None = None,
    color: Values = None,
    size: Values = None,
    width: Values = None,
    labels: LabelChoice = None,
    positions: Positions = None,
    seed: int = 0,
    title: str | None = None,
    progress: bool | None = None,
) -> Axes:
    """Draw a network, in a layout made for those that are nearly trees.

    Strong links are wide and dark. A strong link has a large weight if ``net.similarity`` is set,
    and otherwise a small one; a footnote says so if that is only assumed. Nodes grow with their
    number of neighbours, and take the colour of the nearest main hub. `color`, `size` and `width`
    show other values instead, with a legend. If some weights are negative, those links are red.

    Parameters
    ----------
    net : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        The network to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default in a new pyplot figure.
    color : str, array_like or mapping, optional
        A node attribute's name, ``"community"``, ``"degree"``, or a value for each node, by number
        or by label. Text, up to 12 different integers and the numbers of clusters, however many,
        are categories; other numbers get a colour bar. With ``"cluster"``, the attribute
        ``cluster_name`` is written on each cluster's region.
    size : str, array_like or mapping, optional
        Numbers for the nodes' areas, given like `color`.
    width : str or array_like, optional
        A link attribute's name, ``"weight"``, or a number for each link. The greatest is widest.
    labels : int or list, optional
        How many of the largest nodes to label, or the labels to show, most important first. By
        default all of up to 150 nodes, and 60 of more, or 20 if they crowd together. A label that
        does not fit is left out.
    positions : "file", pair of str, array_like of shape (n_nodes, 2) or mapping, optional
        In place of the layout: the coordinates that the network's file gave, the names of two node
        attributes such as ``("lon", "lat")`` or ``("x", "-y")``, or the x and y of each node, by
        number or by label.
    seed : int
        The same seed gives the same layout and communities.
    title : str, optional
        Shown above the picture.
    progress : bool, optional
        As in `pfjit.layout`.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If an argument names no node or attribute, or `positions` lacks a finite x and y for one.

    Examples
    --------
    >>> import pfjit
    >>> net = pfjit.Network.from_edges([0, 1], [1, 2], [0.5, 2.0], labels=["oak", "elm", "ash"])
    >>> ax = pfjit.plot(net, title="Trees")
    >>> [text.get_text() for text in ax.texts]
    ['elm', 'oak', 'ash']
    """
    net, seed = as_network(net), whole_number("seed", seed, 0)
    net._warn_of_doubt()
    places = arguments.given_positions(net, positions)
    graph = drawable_graph(net)
    style = Style.of(net, graph, seed, color, size, width)
    if places is None:
        places = lay_out(graph, seed, progress=progress)
    wanted = choose_labels(net, style, labels, places)
    is_own_figure, ax = ax is None, arguments.axes_for(ax, net.n_nodes)
    clusters = style.colouring.clusters
    text_style = literal_style(
        [*wanted.texts, *legend_texts(style), *name_texts(clusters), title or ""]
    )
    canvas = Canvas(ax, places)
    draw_graph(canvas, style)
    names = mark_clusters(canvas, graph, clusters)
    add_legend(canvas, style, text_style)
    note_assumption(ax, net)
    if is_own_figure or ax.figure.get_label() == OWN_FIGURE:
        canvas.trim_figure()
    canvas.write(wanted, style.font_sizes(canvas.spacing), title, text_style, names)
    return ax


def check_style(
    net: Network, color: Values, size: Values, width: Values, positions: Positions
) -> None:
    """Raise what `plot` would for these arguments, without the work of drawing."""
    arguments.given_positions(net, positions)
    Style.of(net, StrengthGraph.of(net, np.empty(0, dtype=np.int64)), 0, color, size, width)


def most_links(net: Network, usual: int) -> int:
    """Return how many links a picture may have. A tree, however large, is drawn whole."""
    return max(usual, 2 * net.n_nodes)


def drawable_graph(net: Network, usual_most: int | None = None) -> StrengthGraph:
    """Return a network's links, or the strongest of them if there are too many to draw."""
    most = most_links(net, usual_most or _MOST_LINKS)
    if net.n_links <= most:
        return StrengthGraph.of(net)
    warn(
        f"only the strongest {most:,} of {net.n_links:,} links are drawn; "
        "prune the network first for a picture of it all"
    )
    return StrengthGraph.of(net, np.argpartition(net._remoteness(net.weight), most)[:most])


def choose_labels(net: Network, style: Style, labels: LabelChoice, places: Array) -> LabelRequest:
    """Return the labels that the caller asked for, or else those of the largest nodes."""
    usual = _USUAL_LABELS_IF_CROWDED if is_crowded(places) else _USUAL_LABELS
    usual = net.n_nodes if net.n_nodes <= _LABEL_ALL_UP_TO else usual
    ranked, clusters = style.main_nodes(), style.colouring.clusters
    if labels is None and clusters and clusters.are_named:
        # After the larger half, each named cluster gets two labels, however small its nodes.
        own = clusters.of_node[ranked]
        leads = (sums_before(own) < 2) & (own >= 0) & (own < MOST_NAMED)
        ranked = ranked[np.argsort(~(leads | (np.arange(len(own)) < usual // 2)), kind="stable")]
    return arguments.wanted_labels(net, labels, ranked, usual)


def draw_graph(canvas: Canvas, style: Style) -> None:
    """Draw the links and the nodes."""
    links = style.graph.links
    emphasis, foreground = style.emphasis(links), style.graph.in_foreground(links)
    widths, colours = style.widths(canvas.spacing, emphasis), style.link_colours(links)
    colours[~foreground, 3] *= (faded := fading(int((~foreground).sum())))
    if style.colouring.clusters:  # Links that run across the map would blur its regions.
        of_node = style.colouring.clusters.of_node
        colours[~foreground & (of_node[links.source] != of_node[links.target]), 3] *= 0.6
    if style.width is None:
        thinnest = style.widths(canvas.spacing, np.zeros(1))
        widths[~foreground] = thinnest + (widths[~foreground] - thinnest) * faded
        widths[foreground] += 0.15  # The backbone's weakest links must still show in print.
        colours[foreground, 3] **= 0.8
    order = np.lexsort((emphasis, foreground))
    canvas.draw_links(links.take(order), widths[order], colours[order])
    canvas.draw_nodes(style.radii(canvas.node_spacing), style.colouring.colours)
