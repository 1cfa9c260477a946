"""A network beside its pruned form."""

import numpy as np
from matplotlib.figure import Figure

from pfjit._errors import InputError
from pfjit._network import Network
from pfjit._viz.canvas import size_in_points
from pfjit._viz.layout import lay_out
from pfjit._viz.lettering import literal_style
from pfjit._viz.network import choose_labels, draw_graph, drawable_graph, font_sizes, hub_colours


def draw_before_after(
    figure: Figure, before: Network, after: Network, titles: tuple[str, str]
) -> None:
    """Draw two panels. Both take their positions, colours and labels from the pruned network."""
    if before.labels != after.labels:
        raise InputError("the two networks must have the same nodes, in the same order")
    if before.similarity is None:  # Pruning may have been told what the weights mean.
        before = before._arranged(merge="keep", similarity=after.similarity)
    panels, pruned = figure.subplots(1, 2), drawable_graph(after)
    positions = lay_out(pruned, seed=0, aspect=np.divide(*size_in_points(panels[1])))
    colours = hub_colours(pruned)
    wanted = choose_labels(after, pruned, None)
    style = literal_style([*wanted.texts, *titles])  # Once for both, so that it warns once.

    for ax, graph, title in zip(panels, (drawable_graph(before), pruned), titles, strict=True):
        canvas = draw_graph(ax, graph, positions, colours)
        canvas.write(wanted, font_sizes(canvas, pruned), title, style)
