"""Marks the clusters of a map: a soft region behind each, and its name.

Each cluster's nodes and links are blurred on a grid. Its region is where that density is above a
floor and above every other cluster's, so regions never overlap.
"""

import textwrap

import numpy as np
from contourpy import contour_generator
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from scipy.ndimage import gaussian_filter

from pfjit._arrays import Array, Floats, Ints
from pfjit._viz.clusters import Clusters
from pfjit._viz.figures.canvas import Canvas
from pfjit._viz.figures.labels import Name
from pfjit._viz.fonts import label_text
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.palette import text_colours

MOST_NAMED = 30
_NAME_COLUMNS, _LONGEST_NAME = 22, 70
_CELLS = 240
_BLUR = 7.5  # In points.
_FLOOR = 0.3  # Times the density at a lone node.
_OPACITY = 0.13
_ALONG = np.linspace(0, 1, 8)[1:-1]


def name_texts(clusters: Clusters | None) -> list[str]:
    """Return the names that stand on the picture."""
    if clusters is None or not clusters.are_named:
        return []
    return [label_text(name, _LONGEST_NAME) for name in clusters.names[:MOST_NAMED]]


def mark_clusters(canvas: Canvas, graph: StrengthGraph, clusters: Clusters | None) -> list[Name]:
    """Draw the regions of named clusters, and return the names for `Canvas.write` to place."""
    texts = name_texts(clusters)
    if clusters is None or not texts:
        return []
    _draw_regions(canvas, graph, clusters.of_node, clusters.colours[: len(texts)])
    members = [canvas.positions[clusters.of_node == cluster] for cluster in range(len(texts))]
    # The names together may take about the same share of any page.
    largest = np.clip(canvas.spacing * np.sqrt(graph.n_nodes / len(texts)) / 13, 8, 11)
    sizes = [largest * (0.75 + 0.25 * np.sqrt(len(own) / len(members[0]))) for own in members]
    colours = map(tuple, text_colours(clusters.colours))
    return list(map(Name, map(_wrapped, texts), members, sizes, colours))


def _wrapped(text: str) -> str:
    """Break a long name into lines of about equal length."""
    lines = textwrap.wrap(text, _NAME_COLUMNS, break_on_hyphens=False, break_long_words=False)
    for columns in range(len(text) // len(lines) or 1, _NAME_COLUMNS):
        even = textwrap.wrap(text, columns, break_on_hyphens=False, break_long_words=False)
        if len(even) == len(lines):
            return "\n".join(even)
    return "\n".join(lines)


def _draw_regions(canvas: Canvas, graph: StrengthGraph, of_node: Ints, colours: Floats) -> None:
    places, links = canvas.positions, graph.backbone.links
    links = links.take(of_node[links.source] == of_node[links.target])
    between = places[links.source, None] * _ALONG + places[links.target, None] * (1 - _ALONG)
    points = np.r_[places, between.ravel()]
    owners = np.r_[of_node, np.repeat(of_node[links.source], len(_ALONG))]

    blur = _BLUR / canvas.points_per_unit
    cell = (max(np.ptp(places.real), np.ptp(places.imag)) + 8 * blur) / _CELLS
    x, y = (
        np.arange(a.min() - 4 * blur, a.max() + 4 * blur, cell) for a in (points.real, points.imag)
    )
    densities = np.array(
        [_density(points[owners == own], x, y, blur / cell) for own in range(len(colours))]
    )
    floor = np.full((1, len(y) - 1, len(x) - 1), _FLOOR)
    second, first = np.sort(np.concatenate([densities, floor]), axis=0)[-2:]
    for density, colour in zip(densities, colours, strict=True):
        lead = density - np.where(density == first, second, first)
        outlines = contour_generator(
            x[1:] - cell / 2, y[1:] - cell / 2, lead, fill_type="OuterCode"
        )
        if paths := list(map(Path, *outlines.filled(0, np.inf))):
            region = Path.make_compound_path(*paths)
            canvas.ax.add_artist(
                PathPatch(region, fc=colour, alpha=_OPACITY, lw=0, zorder=0, in_layout=False)
            )


def _density(points: Array, x: Floats, y: Floats, blur: float) -> Floats:
    counts = np.histogram2d(points.imag, points.real, [y, x])[0]
    return np.asarray(gaussian_filter(counts, blur, mode="constant") * 2 * np.pi * blur**2)
