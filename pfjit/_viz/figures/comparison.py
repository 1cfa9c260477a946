"""Two networks side by side, with the links that only one of them has in colour."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from pfjit._analysis.proximity.stack import stack_by_label
from pfjit._arrays import Array, Bools, Floats
from pfjit._errors import InputError, counted, whole_number
from pfjit._network import Network, as_network
from pfjit._network.link_list import LinkList
from pfjit._viz import arguments
from pfjit._viz.arguments import LabelChoice, Positions
from pfjit._viz.colouring import Colouring
from pfjit._viz.figures.canvas import Canvas, size_in_points
from pfjit._viz.figures.legend import add_keys_below, note_assumption
from pfjit._viz.figures.network import choose_labels, drawable_graph
from pfjit._viz.fonts import literal_style
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.layout import lay_out
from pfjit._viz.palette import GREY, PALE, PALETTE
from pfjit._viz.style import Style, fading

_NODE = np.array([0.25, 0.29, 0.34, 1])


def plot_comparison(
    a: Any,
    b: Any,
    *,
    axes: Iterable[Axes] | None = None,
    labels: LabelChoice = None,
    positions: Positions = None,
    seed: int = 0,
    titles: tuple[str, str] = ("A", "B"),
) -> tuple[Axes, Axes]:
    """Draw two networks side by side, with nodes of the same label at the same place.

    Links that both have are grey, and the others are in colour. A node that a network lacks is
    pale there. Links are counted as in `pfjit.compare`.

    Parameters
    ----------
    a, b : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        The networks, such as the PFnets of two raters.
    axes : pair of matplotlib.axes.Axes, optional
        Where to draw. By default in a new pyplot figure.
    labels, positions, seed
        As in `pfjit.plot`, for the nodes of `a` and then those that only `b` has. Named
        coordinates are those of `a`.
    titles : pair of str
        Shown above the panels.

    Returns
    -------
    pair of matplotlib.axes.Axes

    Raises
    ------
    InputError
        If the networks share no label, or a repeated label cannot be matched.

    Examples
    --------
    >>> import pfjit
    >>> chain = pfjit.Network.from_edges([0, 1], [1, 2], labels="abc")
    >>> star = pfjit.Network.from_edges([0, 0], [1, 2], labels="abc")
    >>> left, right = pfjit.plot_comparison(chain, star, titles=("expert", "novice"))
    >>> [text.get_text() for text in left.get_legend().get_texts()]
    ['1 link in both', '1 only here']
    """
    a, b, seed = as_network(a), as_network(b), whole_number("seed", seed, 0)
    titles, stack = arguments.two_titles(titles), stack_by_label({"a": a, "b": b}, listed=True)
    nets = [stack.network(stack.weights[side], net.similarity) for side, net in enumerate((a, b))]
    graphs = [drawable_graph(net) for net in nets]
    union = _union(*graphs)
    places = _given_places(a, nets[0], positions)
    panels = arguments.panels_for(axes, union.n_nodes)
    if places is None:
        places = lay_out(union, seed, np.divide(*size_in_points(panels[0])))
    both = Style(union, Colouring(np.tile(_NODE, (union.n_nodes, 1))))
    wanted = choose_labels(nets[0], both, labels, places)
    text_style = literal_style([*wanted.texts, *titles])

    linked = ~np.isnan(stack.weights)
    for side, (ax, graph) in enumerate(zip(panels, graphs, strict=True)):
        own_labels = set((a, b)[side].labels)
        present = np.array([label in own_labels for label in nets[side].labels], dtype=bool)
        shared = linked[1 - side, linked[side]]
        style = Style(graph, Colouring(np.where(present[:, None], _NODE, PALE)))
        canvas = Canvas(ax, places)
        _draw_links(canvas, style, shared[graph.links.attributes["number"]], PALETTE[side])
        canvas.draw_nodes(style.radii(canvas.node_spacing), style.colouring.colours)
        canvas.write(wanted, both.font_sizes(canvas.spacing), titles[side], text_style)
        _add_legend(ax, side, shared, present)
        note_assumption(ax, nets[side])
    return panels


def _union(a: StrengthGraph, b: StrengthGraph) -> StrengthGraph:
    """Return the links of both. Shared ones are the strongest, so that they shape the layout."""
    source, target = np.r_[a.pairs.source, b.pairs.source], np.r_[a.pairs.target, b.pairs.target]
    strength = (1 + np.r_[a.pairs.weight, b.pairs.weight]) / 4
    links = LinkList(source, target, strength, directed=False)
    return StrengthGraph(a.n_nodes, links.merged("sum"))


def _given_places(a: Network, widened: Network, positions: Positions) -> Array | None:
    """Return the caller's positions. Named ones need all the nodes to be in `a`."""
    if a.n_nodes == widened.n_nodes:
        return arguments.given_positions(a, positions)
    if arguments.names_attributes(positions):
        raise InputError(
            f"the first network has no coordinates for the node {widened.labels[-1]!r}, "
            "which it lacks; give positions for the nodes of both, or leave them out"
        )
    return arguments.given_positions(widened, positions)


def _draw_links(canvas: Canvas, style: Style, shared: Bools, colour: Floats) -> None:
    """Draw the links that differ on top. None fade, unless there are many for each node."""
    order = np.argsort(~shared, kind="stable")
    links, colours = style.graph.links.take(order), np.where(shared[order, None], GREY, colour)
    colours[:, 3] = np.where(shared[order], 0.6, 0.9) * fading(len(links) - 2 * style.graph.n_nodes)
    canvas.draw_links(links, style.widths(canvas.spacing, 0.3 + 0.6 * links.weight), colours)


def _add_legend(ax: Axes, side: int, shared: Bools, present: Bools) -> None:
    both, own, absent = int(shared.sum()), int((~shared).sum()), int((~present).sum())
    keys = [
        Line2D([], [], color=GREY, lw=2, label=f"{counted(both, 'link')} in both"),
        Line2D([], [], color=PALETTE[side], lw=2, label=f"{own:,} only here"),
    ]
    if absent:
        text = f"{counted(absent, 'node')} absent"
        keys.append(Line2D([], [], color=PALE, ls="none", marker="o", label=text))
    add_keys_below(ax, keys)
