"""Colours nodes: by their nearest hub, their cluster, a category or a number."""

import re
from collections import Counter
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, to_rgba_array
from scipy.sparse import csgraph

from pfjit._arrays import Floats
from pfjit._network import Network
from pfjit._viz.clusters import Clusters, category_order, community_names, holds_clusters
from pfjit._viz.columns import Column, Derived, Values, node_column
from pfjit._viz.fonts import label_text
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.palette import GREY, PALE, PALETTE, WHITE
from pfjit._viz.scale import Scale

# The palest yellows would be lost on white.
GRADIENT = ListedColormap(colormaps["viridis"](np.linspace(0, 0.93, 256)))

_HUB_DEGREE = 5
_MOST_KEYS = 20
_HEX_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")


@dataclass(frozen=True)
class Colouring:
    """Each node's colour, and what a legend says of them: named colours, a scale, or nothing."""

    colours: Floats
    column: Column | None = None
    named: list[tuple[str, Floats]] = field(default_factory=list)
    scale: Scale | None = None
    clusters: Clusters | None = None

    @property
    def title(self) -> str:
        """What the colours show."""
        return self.column.title if self.column else ""


def colouring(net: Network, graph: StrengthGraph, color: Values, seed: int) -> Colouring:
    """Return the colours that the argument `color` asks for."""
    if color is None:
        return Colouring(_hub_colours(graph))
    derived: Derived = {
        "community": lambda: community_names(net, graph, seed),
        "degree": lambda: graph.degree,
    }
    column = node_column(net, "color", color, derived)
    kinds = set(column.present)
    if kinds and all(isinstance(kind, str) and _HEX_COLOUR.fullmatch(kind) for kind in kinds):
        return Colouring(to_rgba_array([value or PALE for value in column.values]))
    is_few = len(kinds) <= len(PALETTE)
    if holds_clusters(column, graph, by_title_only=is_few):
        return _by_cluster(Clusters.of(net, graph, column), column)
    are_classes = is_few and all(isinstance(kind, int) for kind in kinds)
    if are_classes or not all(isinstance(kind, Real) for kind in kinds):
        return _by_category(column)
    return _by_number(Scale.of(column, "color").without_outliers())


def _hub_colours(graph: StrengthGraph) -> Floats:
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


def _by_cluster(clusters: Clusters, column: Column) -> Colouring:
    """Give every cluster a colour, and the largest ones a key."""
    count = len(clusters.names)
    keyed = range(count if count <= _MOST_KEYS else len(PALETTE))
    order = sorted(keyed, key=lambda cluster: category_order(clusters.values[cluster]))
    named = [(label_text(clusters.names[cluster]), clusters.colours[cluster]) for cluster in order]
    if count > len(named):
        named.append((f"and {count - len(named):,} smaller", WHITE))
    if None in column.values:
        named.append(("no value", PALE))
    return Colouring(clusters.node_colours, column, named, clusters=clusters)


def _by_category(column: Column) -> Colouring:
    """Give the commonest values a colour each."""
    counts = Counter(column.present)
    kinds = [kind for kind, _ in counts.most_common(len(PALETTE))]
    if len(kinds) == len(counts):  # In a fixed order, a value keeps its colour across pictures.
        kinds.sort(key=category_order)
    colour_of = dict(zip(kinds, PALETTE, strict=False))
    named = [(label_text(kind), colour) for kind, colour in colour_of.items()]
    if len(counts) > len(kinds):
        named.append((f"{len(counts) - len(kinds):,} more", GREY))
    if None in column.values:
        named.append(("no value", PALE))
    colour_of[None] = PALE
    colours = np.array([colour_of.get(value, GREY) for value in column.values]).reshape(-1, 4)
    return Colouring(colours, column, named)


def _by_number(scale: Scale) -> Colouring:
    colours, missing = GRADIENT(scale.shares()), np.isnan(scale.values)
    colours[missing] = PALE
    return Colouring(colours, scale.column, [("no value", PALE)] if missing.any() else [], scale)
