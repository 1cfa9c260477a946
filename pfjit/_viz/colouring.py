"""Colours nodes: by their nearest hub, their community, a category or a number."""

import re
from collections import Counter
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, to_rgba_array
from scipy.sparse import csgraph

from pfjit._arrays import Array, Floats
from pfjit._network import Network
from pfjit._viz.columns import Column, Values, node_column
from pfjit._viz.fonts import label_text
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.scale import Scale

PALETTE = to_rgba_array(
    [
        *("#2f6fb0", "#e0762b", "#2a9d78", "#cf4456", "#8160b8", "#c9a11c"),
        *("#2ba6c4", "#d465a6", "#74a334", "#9a6644", "#4b55c4", "#17807e"),
    ]
)
GREY, PALE = to_rgba_array(["#7b8794", "#ccd2d9"])
# The palest yellows would be lost on white.
GRADIENT = ListedColormap(colormaps["viridis"](np.linspace(0, 0.93, 256)))

_HUB_DEGREE = 5
_HEX_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")


@dataclass(frozen=True)
class Colouring:
    """Each node's colour, and what a legend says of them: named colours, a scale, or nothing."""

    colours: Floats
    column: Column | None = None
    named: list[tuple[str, Floats]] = field(default_factory=list)
    scale: Scale | None = None

    @property
    def title(self) -> str:
        """What the colours show."""
        return self.column.title if self.column else ""


def colouring(net: Network, graph: StrengthGraph, color: Values, seed: int) -> Colouring:
    """Return the colours that the argument `color` asks for."""
    if color is None:
        return Colouring(_hub_colours(graph))
    derived = {"community": lambda: _communities(net, graph, seed), "degree": lambda: graph.degree}
    column = node_column(net, "color", color, derived)
    kinds = set(column.present)
    if kinds and all(isinstance(kind, str) and _HEX_COLOUR.fullmatch(kind) for kind in kinds):
        return Colouring(to_rgba_array([value or PALE for value in column.values]))
    # A few integers are the numbers of classes, as in a partition.
    are_classes = len(kinds) <= len(PALETTE) and all(isinstance(kind, int) for kind in kinds)
    if are_classes or not all(isinstance(kind, Real) for kind in kinds):
        return _by_category(column)
    return _by_number(Scale.of(column, "color"))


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


def _communities(net: Network, graph: StrengthGraph, seed: int) -> Array:
    """Name each node's Louvain community after its main node. An isolated node has none."""
    import networkx as nx

    pairs, linked = graph.pairs, nx.Graph()
    # The weakest links, of strength 0, must still hold their ends together.
    columns = pairs.source.tolist(), pairs.target.tolist(), (0.1 + pairs.weight).tolist()
    linked.add_weighted_edges_from(zip(*columns, strict=True))
    rank = np.argsort(graph.main_nodes())
    names, uses = np.full(net.n_nodes, None), Counter[str]()
    for members in nx.community.louvain_communities(linked, seed=seed):
        name = label_text(net.labels[min(members, key=rank.__getitem__)])
        uses[name] += 1
        names[list(members)] = name if uses[name] == 1 else f"{name} ({uses[name]})"
    return names


def _by_category(column: Column) -> Colouring:
    """Give the commonest values a colour each."""
    counts = Counter(column.present)
    kinds = [kind for kind, _ in counts.most_common(len(PALETTE))]
    if len(kinds) == len(counts):  # In a fixed order, a value keeps its colour across pictures.
        kinds.sort(key=lambda kind: (0, kind) if isinstance(kind, Real) else (1, str(kind)))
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
