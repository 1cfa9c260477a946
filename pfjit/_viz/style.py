"""The colour and size of each mark, in a figure and on a page alike.

Sizes are in points. `spacing` is the distance between nodes, if they were spread on a square grid.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._network import Network
from pfjit._network.link_list import LinkList
from pfjit._viz.colouring import Colouring, colouring
from pfjit._viz.columns import Values, link_column, node_column
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.palette import GREY, NEGATIVE, PALETTE
from pfjit._viz.scale import Scale

_MOST_COVERED = 0.08  # The share of the picture that nodes may cover.


@dataclass(frozen=True)
class Style:
    """What colour, size and width show. Without a scale, they show the structure of `graph`."""

    graph: StrengthGraph
    colouring: Colouring
    size: Scale | None = None
    width: Scale | None = None
    negative: Bools | None = None  # For each link of the network, if signs are shown.

    @classmethod
    def of(
        cls,
        net: Network,
        graph: StrengthGraph,
        seed: int,
        color: Values,
        size: Values,
        width: Values,
    ) -> Self:
        """Check the caller's choices for a network, of which `graph` is drawn."""
        sizes = size_scale(net, graph, size)
        widths = None if width is None else Scale.of(link_column(net, "width", width), "width")
        negative = negative_links(net)
        if color is None and negative is not None:  # Hubs' colours would compete with the signs.
            return cls(
                graph, Colouring(np.tile(PALETTE[0], (net.n_nodes, 1))), sizes, widths, negative
            )
        return cls(graph, colouring(net, graph, color, seed), sizes, widths, negative)

    @property
    def importance(self) -> Floats:
        """How much each node stands out, from 0 to 1."""
        if self.size is None or self.size.low == self.size.high:
            return self.graph.importance
        return self.size.shares() ** 0.7

    def main_nodes(self) -> Ints:
        """Return all nodes, the largest first."""
        nodes = self.graph.main_nodes()
        if self.size is None:
            return nodes
        return nodes[np.argsort(-self.size.values[nodes], kind="stable")]

    def radii(self, spacing: float, shares: Floats | None = None) -> Floats:
        """Return the radius of each node, or else of nodes at these shares of the size scale."""
        smallest, extra = np.clip(spacing / 14, 0.6, 5), np.clip(spacing / 8, 6, 7)
        if self.size is None:
            own = asked = smallest + extra * self.graph.importance
        else:
            areas = (0.9 * smallest) ** 2, (smallest + extra * np.clip(spacing / 18, 1, 1.35)) ** 2
            own = np.sqrt(np.interp(self.size.shares(), [0, 1], areas))
            asked = own if shares is None else np.sqrt(np.interp(shares, [0, 1], areas))
        covered = np.pi * (own**2).sum() / (spacing**2 * max(len(own), 1))
        return asked / np.sqrt(max(1, covered / _MOST_COVERED))

    def font_sizes(self, spacing: float) -> Floats:
        """Return the size of each node's label."""
        return np.clip(spacing / 9, 7, 10) + (4 if self.size else 5) * self.importance

    def emphasis(self, links: LinkList) -> Floats:
        """Rate links from 0 to 1, by the width scale or else by strength."""
        if self.width is None:
            return links.weight
        return self.width.shares()[links.attributes["number"]]

    def widths(self, spacing: float, emphasis: Floats) -> Floats:
        """Return the width of links."""
        thinnest, widest = np.clip(spacing / 70, 0.22, 0.9), np.clip(spacing / 16, 1.6, 3.2)
        # Ranks are squared, so that only the strongest stand out. A scale must be read as it is.
        return thinnest + (widest - thinnest) * (emphasis if self.width else emphasis**2)

    def link_colours(self, links: LinkList) -> Floats:
        """Return the colour of links: that of their ends if they agree, and otherwise grey.

        Where there are negative links, colour shows the sign instead.
        """
        colours = self.colouring.colours[links.source]
        differ = (colours != self.colouring.colours[links.target]).any(axis=1)
        colours[differ | (self.colouring.scale is not None)] = GREY
        if self.negative is not None:
            colours[:] = GREY
            colours[self.negative[links.attributes["number"]]] = NEGATIVE
        colours[:, 3] = opacity(self.emphasis(links))
        return colours


def size_scale(net: Network, graph: StrengthGraph, size: Values) -> Scale | None:
    """Return the numbers that the argument `size` asks for."""
    if size is None:
        return None
    return Scale.of(node_column(net, "size", size, {"degree": lambda: graph.degree}), "size")


def negative_links(net: Network) -> Bools | None:
    """Tell which links are negative, unless the sign says nothing, as with log probabilities."""
    negative = net.weight < 0
    has_signs = net.similarity == "absolute" or (net.weight > 0).any()
    return negative if has_signs and negative.any() else None


def fading(count: int) -> float:
    """Return a factor for the opacity of so many links, so that they do not hide the backbone."""
    return min(1.0, (60 / max(count, 1)) ** 0.45)


def typical_spacing(positions: Array, even_spacing: float, points_per_unit: float) -> float:
    """Return the spacing of nodes where they crowd together, as towns do on a map."""
    places = np.unique(positions)
    if len(places) < 2:
        return even_spacing
    points = np.c_[places.real, places.imag]
    gap = np.median(KDTree(points).query(points, 2)[0][:, 1]) * points_per_unit
    return float(np.clip(5 * gap, even_spacing / 3, even_spacing))


def is_crowded(positions: Array) -> bool:
    """Tell whether most nodes lie in a small part of the picture."""
    if len(positions) < 2:
        return False
    even_spacing = max(np.ptp(positions.real), np.ptp(positions.imag)) / np.sqrt(len(positions))
    return typical_spacing(positions, even_spacing, 1) < even_spacing


def opacity(emphasis: Floats) -> Floats:
    """Return how dark links are."""
    return 0.4 + 0.45 * emphasis
