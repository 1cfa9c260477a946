"""A network beside its pruned form."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes

from pfjit._errors import InputError, whole_number
from pfjit._network import as_network
from pfjit._viz import arguments
from pfjit._viz.arguments import LabelChoice, Positions
from pfjit._viz.columns import Values
from pfjit._viz.figures.canvas import Canvas
from pfjit._viz.figures.legend import add_legend, legend_texts, note_assumption
from pfjit._viz.figures.network import choose_labels, draw_graph, drawable_graph
from pfjit._viz.figures.regions import mark_clusters, name_texts
from pfjit._viz.figures.titles import counted_titles
from pfjit._viz.fonts import literal_style
from pfjit._viz.layout import lay_out
from pfjit._viz.style import Style, negative_links


def plot_before_after(
    before: Any,
    after: Any,
    *,
    axes: Iterable[Axes] | None = None,
    color: Values = None,
    size: Values = None,
    width: Values = None,
    labels: LabelChoice = None,
    positions: Positions = None,
    seed: int = 0,
    titles: tuple[str, str] | None = None,
    progress: bool | None = None,
) -> tuple[Axes, Axes]:
    """Draw a network beside its pruned form, with each node at the same place in both.

    Parameters
    ----------
    before, after : Network, array, DataFrame, SciPy sparse matrix or NetworkX graph
        Two networks with the same nodes. The layout, colours and labels come from `after`.
    axes : pair of matplotlib.axes.Axes, optional
        Where to draw. By default in a new pyplot figure.
    color, size, width, labels, positions, seed, progress
        As in `pfjit.plot`, for `after`. Only its links follow `width`.
    titles : pair of str, optional
        By default they count the links.

    Returns
    -------
    pair of matplotlib.axes.Axes

    Raises
    ------
    InputError
        If the networks' nodes differ; see `pfjit.plot_comparison` for such networks.

    Examples
    --------
    >>> import pfjit
    >>> distances = [[0, 1, 3], [1, 0, 1], [3, 1, 0]]
    >>> [ax.get_title() for ax in pfjit.plot_before_after(distances, pfjit.pfnet(distances))]
    ['Before: 3 links', 'PFnet(r=inf, q=2): 2 links']
    """
    before, after, seed = as_network(before), as_network(after), whole_number("seed", seed, 0)
    if before.labels != after.labels:
        raise InputError("the two networks must have the same nodes, in the same order")
    if before.similarity is None:  # Pruning may have been told what the weights mean.
        before = before._arranged(merge="keep", similarity=after.similarity)
    titles = arguments.two_titles(counted_titles(before, after) if titles is None else titles)
    places, pruned = arguments.given_positions(after, positions), drawable_graph(after)
    style = Style.of(after, pruned, seed, color, size, width)
    if places is None:
        places = lay_out(pruned, seed, progress=progress)
    wanted, clusters = choose_labels(after, style, labels, places), style.colouring.clusters
    panels = arguments.panels_for(axes, after.n_nodes)
    # Once for both panels, so that it warns once.
    text_style = literal_style(
        [*wanted.texts, *legend_texts(style), *name_texts(clusters), *titles]
    )

    unpruned = Style(
        drawable_graph(before), style.colouring, style.size, None, negative_links(before)
    )
    for ax, own_style, title in zip(panels, (unpruned, style), titles, strict=True):
        canvas = Canvas(ax, places)
        draw_graph(canvas, own_style)
        names = mark_clusters(canvas, pruned, clusters)
        canvas.write(wanted, style.font_sizes(canvas.spacing), title, text_style, names)
    signed = style if unpruned.negative is None else replace(style, negative=unpruned.negative)
    add_legend(canvas, signed, text_style)
    note_assumption(panels[1], before if after.similarity is None else after)
    return panels
