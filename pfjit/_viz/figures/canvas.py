"""Draws links, nodes and labels on matplotlib axes, at sizes that suit the room available."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from pfjit._arrays import Array, Floats
from pfjit._network.link_list import LinkList
from pfjit._viz.arguments import LabelRequest
from pfjit._viz.figures.labels import Label, Labels, Name, Obstacles
from pfjit._viz.fonts import literal_style, one_line
from pfjit._viz.graph import sums_before
from pfjit._viz.style import typical_spacing

_CURVE = np.linspace(0, 1, 25)
_ARROWHEAD = np.array([0.55, -0.45 + 0.36j, -0.25, -0.45 - 0.36j])
_ARROW_PLACE = 0.625
_MOST_LINKS_AVOIDED = 1000
_TITLE_SIZE = 13
_LABEL_HEIGHT = 16  # In points.
_LEAST_HEIGHT = 0.4  # The share that trimming leaves of a figure.


class Canvas:
    """Axes framed around the positions of nodes. Widths, radii and font sizes are in points."""

    def __init__(self, ax: Axes, positions: Array) -> None:
        self.ax, self.positions = ax, positions
        width, height = size_in_points(ax)
        # The distance between nodes, if they were spread on a square grid.
        self.spacing = float(np.sqrt(width * height / max(len(positions), 1)))
        self._radii = np.zeros(len(positions))
        self._link_points, self._link_costs = np.empty(0, dtype=np.complex128), np.empty(0)

        points = _xy(positions if len(positions) else np.zeros(1))
        low, high = points.min(axis=0), points.max(axis=0)
        # The fewer the nodes, the more margin: a single link should not span the page.
        margin = ((high - low).max() or 1.0) * (0.015 + 0.5 / len(points) ** 0.55)
        ax.set_axis_off()
        # Labels can use the whole of the axes, unless shared limits make the box shrink instead.
        shared = ax in ax.get_shared_x_axes() or ax in ax.get_shared_y_axes()
        ax.set_aspect("equal", adjustable="box" if shared else "datalim")
        ax.update_datalim([low - margin, high + margin])
        ax.margins(0)
        ax.autoscale_view()
        ax.apply_aspect()
        self.points_per_unit = size_in_points(ax)[0] / abs(np.diff(ax.get_xlim())[0])
        self.node_spacing = typical_spacing(positions, self.spacing, self.points_per_unit)

    def draw_links(
        self, links: LinkList, widths: Floats, colours: Floats, side_by_side: bool = False
    ) -> None:
        """Draw links in order. Loops are rings; parallel links bow apart or run side by side."""
        start, end = self.positions[links.source], self.positions[links.target]
        sideways = 1j * np.sign(links.target - links.source) * np.exp(1j * np.angle(end - start))
        spread = np.tanh(_places_in_bundles(links, np.ones(len(links))) / 2)
        bow = sideways * spread * abs(end - start)
        if side_by_side:
            shift = sideways * _places_in_bundles(links, widths) / self.points_per_unit
            start, end, bow = start + shift, end + shift, np.zeros_like(bow)
        loop = links.source == links.target
        ring = np.minimum(self.spacing / 5, 9) / self.points_per_unit * (1 + 0.7 * spread)

        def along(share: Array | float, chosen: Array) -> Array:
            a, b = start[chosen, None], end[chosen, None]
            curves = a + (b - a) * share + bow[chosen, None] * share * (1 - share)
            rings = a + 1j * ring[chosen, None] * (1 - np.exp(2j * np.pi * share))
            return np.where(loop[chosen, None], rings, curves)

        lines = list(_xy(np.c_[start, end]))
        curved = np.flatnonzero(loop | (bow != 0))
        for link, curve in zip(curved, _xy(along(_CURVE, curved)), strict=True):
            lines[link] = curve
        drawn = LineCollection(lines, linewidths=widths, colors=colours, capstyle="round", zorder=1)
        self.ax.add_collection(drawn, autolim=False)
        if len(links) <= _MOST_LINKS_AVOIDED:
            points = along(_CURVE[::3], np.arange(len(links)))
            self._link_points = np.r_[self._link_points, points.ravel()]
            costs = np.repeat(3 * widths * colours[:, 3], points.shape[1])
            self._link_costs = np.r_[self._link_costs, costs]

        if links.directed:
            sizes = min(self.spacing / 6, 7) + 2 * widths
            lengths = np.where(loop, 6 * ring, abs(end - start)) * self.points_per_unit
            seen = np.flatnonzero((sizes >= 3) & (lengths >= 2 * sizes))
            behind, centres = along(np.array([_ARROW_PLACE - 0.01, _ARROW_PLACE]), seen).T
            heads = sizes[seen] * np.exp(1j * np.angle(centres - behind))
            self._draw_arrowheads(centres, heads, colours[seen])

    def draw_nodes(self, radii: Floats, colours: Floats) -> None:
        """Draw all nodes, the largest on top."""
        self._radii = radii
        draw_discs(self.ax, self.positions, radii, colours)

    def write(
        self,
        wanted: LabelRequest,
        sizes: Floats,
        title: str | None,
        text_style: dict[str, Any] | None = None,
        names: Sequence[Name] = (),
    ) -> None:
        """Add the title and the labels, given a font size for each node. Call this last."""
        text_style = text_style or literal_style([*wanted.texts, title or ""])
        add_title(self.ax, title, text_style)
        settle_layout(self.ax)
        labels = [
            Label(
                text, self.positions[node], self._radii[node], sizes[node], turn < wanted.n_required
            )
            for turn, (node, text) in enumerate(zip(wanted.nodes, wanted.texts, strict=True))
            if text
        ]
        obstacles = Obstacles(
            positions=np.r_[self.positions, self._link_points],
            radii=np.r_[self._radii, np.zeros(len(self._link_points))],
            costs=np.r_[self._radii * (4 + self._radii), self._link_costs / 2],
        )
        Labels(self.ax, labels, wanted.count, obstacles, text_style, names)

    def trim_figure(self) -> None:
        """Cut the blank bands above and below a wide drawing that has its figure to itself."""
        figure, legend = cast(Figure, self.ax.figure), self.ax.get_legend()
        settle_layout(self.ax)
        drawn = self.ax.dataLim.transformed(self.ax.transData)
        needed = drawn.height * 72 / figure.dpi + 2 * _LABEL_HEIGHT
        if legend:
            needed = max(needed, legend.get_window_extent().height * 72 / figure.dpi)
        share = needed / size_in_points(self.ax)[1]
        figure.set_figheight(figure.get_figheight() * float(np.clip(share, _LEAST_HEIGHT, 1)))
        self.ax.autoscale_view()

    def _draw_arrowheads(self, centres: Array, heads: Array, colours: Floats) -> None:
        arrowheads = PolyCollection(
            list(_xy(heads[:, None] * _ARROWHEAD / 72)),
            offsets=_xy(centres),
            offset_transform=self.ax.transData,
            transform=self.ax.figure.dpi_scale_trans,
            facecolors=np.c_[colours[:, :3], np.sqrt(colours[:, 3])],
            edgecolors="none",
            zorder=2,
        )
        self.ax.add_collection(arrowheads, autolim=False)


def draw_discs(ax: Axes, positions: Array, radii: Floats, colours: Floats) -> None:
    """Draw nodes, the largest on top."""
    order = np.argsort(radii, kind="stable")
    x, y = _xy(positions[order]).T
    rims = np.clip((radii[order] - 0.8) / 3, 0, 0.9)
    ax.scatter(x, y, (2 * radii[order]) ** 2, colours[order], ec="white", lw=rims, zorder=3)


def add_title(ax: Axes, title: str | None, text_style: dict[str, Any]) -> None:
    """Write a title, if there is one, in lines that fit above the axes."""
    if title:
        columns = max(10, int(size_in_points(ax)[0] / (0.62 * _TITLE_SIZE)))
        lines = [textwrap.fill(one_line(line), columns) for line in str(title).splitlines()]
        ax.set_title("\n".join(lines), fontsize=_TITLE_SIZE, **text_style)


def settle_layout(ax: Axes) -> None:
    """Give a figure's only axes their final size, so that labels are chosen for the real room."""
    figure = ax.figure
    if isinstance(figure, Figure) and len(figure.axes) == 1:
        engine = figure.get_layout_engine()
        if isinstance(engine, ConstrainedLayoutEngine):
            engine.execute(figure)
            ax.apply_aspect()


def size_in_points(ax: Axes) -> Floats:
    """Return the width and height of axes."""
    return np.array(ax.bbox.size) * 72 / ax.figure.dpi


def _xy(positions: Array) -> Floats:
    return np.stack([positions.real, positions.imag], axis=-1)


def _places_in_bundles(links: LinkList, widths: Floats) -> Floats:
    """Lay links with the same two ends side by side. Return each one's offset from their middle."""
    keys = replace(links, directed=False).pair_keys()
    return (sums_before(keys, widths) - sums_before(keys[::-1], widths[::-1])[::-1]) / 2
