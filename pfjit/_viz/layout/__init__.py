"""Places the nodes of a graph. A position is a complex number, x + iy.

Each component is laid out alone, with links about one unit long, and the components are then
packed. Stress suits a component that is small, or flat like a mesh or a road map. In one that is
nearly a tree it lays the branches on each other, so there the backbone is drawn without crossings
and then spread over the page. A backbone with large hubs, which that would hem in, only settles
under springs and repulsion.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.sparse import csgraph

from pfjit._arrays import Array, Ints
from pfjit._parallel.progress import Progress
from pfjit._viz.graph import StrengthGraph, renumbered
from pfjit._viz.layout.component_packing import main_aspect, packed
from pfjit._viz.layout.spreading import spread
from pfjit._viz.layout.stress import count_crossings, stress_layout
from pfjit._viz.layout.tree import tree_layout, uncrossed_layout

_ASPECT, _PAGE_WIDTH = 1.25, 720
_SMALL = 150
_FEWEST_SPREAD, _MOST_SPREAD, _LARGEST_SPREAD_HUB = 40, 20_000, 64
_MESH_LINKS_PER_NODE, _MOST_LINKS_PER_NODE = 1.2, 3
_SAMPLE = 5000  # Of links, for counting crossings.
# In a flat graph, half the nodes lie beyond about this many times sqrt(n) links from any one.
_FLAT_RADIUS = 0.25

Report = Callable[[float], None]


def lay_out(
    graph: StrengthGraph, seed: int, aspect: float = _ASPECT, progress: bool | None = None
) -> Array:
    """Return a position for each node, in a picture about `aspect` times as wide as it is high."""
    positions = np.zeros(graph.n_nodes, dtype=np.complex128)
    if not graph.n_nodes:
        return positions
    random, bar = np.random.default_rng(seed), Progress(progress)
    nodes, components = zip(*_components(graph), strict=True)
    own_aspect = main_aspect(np.array(list(map(len, nodes))), aspect)
    shapes, done = list[Array](), 0

    def report(share: float) -> None:
        bar.show("Laying out", (done + share * component.n_nodes) / graph.n_nodes)

    try:
        for component in components:
            report(0)
            shapes.append(_shape(component, random, own_aspect, report))
            done += component.n_nodes
    finally:
        bar.close(completed=done == graph.n_nodes)
    positions[np.concatenate(nodes)] = np.concatenate(packed(shapes, aspect))
    return _in_points(positions, aspect)


def _in_points(positions: Array, aspect: float) -> Array:
    """Centre a drawing, and scale it to the page, so that other programs show it in proportion."""
    low, high = (complex(end(positions.real), end(positions.imag)) for end in (np.min, np.max))
    width = max((high - low).real, (high - low).imag * aspect)
    return (positions - (low + high) / 2) * (_PAGE_WIDTH / (width or 1))


def _shape(
    graph: StrengthGraph, random: np.random.Generator, aspect: float, report: Report
) -> Array:
    """Lay out a connected graph by the method that suits it."""
    n, n_links = graph.n_nodes, len(graph.pairs)
    if n <= 2:
        return np.arange(n, dtype=np.complex128)
    suits_stress = n <= _SMALL or _is_flat(graph)
    if not _can_spread(graph, suits_stress):
        if suits_stress:
            return stress_layout(graph, random, report)
        return tree_layout(graph.backbone, random, report)

    if not suits_stress or (n > _SMALL and n_links < n):
        start = uncrossed_layout(graph.backbone, random.normal(size=2 * n).view(np.complex128))
        return spread(graph, start, aspect, report)

    stressed = stress_layout(graph, random, lambda share: report(share / 2))
    is_uncrossed, crossings = not _crossings(graph.backbone, stressed), _crossings(graph, stressed)
    is_plane_mesh = not crossings and n_links > _MESH_LINKS_PER_NODE * n
    if is_plane_mesh or (is_uncrossed and n < _FEWEST_SPREAD):
        return stressed
    start = stressed if is_uncrossed and n <= _SMALL else uncrossed_layout(graph.backbone, stressed)
    spread_out = spread(graph, start, aspect, lambda share: report((1 + share) / 2))
    # In a mesh, the links outside the backbone matter as much, unless clusters must stay apart.
    is_worse = _crossings(graph, spread_out) > 2 * crossings + min(n, _SAMPLE) // 20
    return stressed if is_worse and not graph.joins_clusters.any() else spread_out


def _can_spread(graph: StrengthGraph, suits_stress: bool) -> bool:
    """Rule out chains and rings, links of set lengths, and whatever is too large or too dense."""
    most_neighbours = graph.backbone.degree.max()
    if graph.degree.max() <= 2 or "span" in graph.pairs.attributes:
        return False
    is_dense = len(graph.pairs) > _MOST_LINKS_PER_NODE * graph.n_nodes
    if suits_stress and is_dense and not graph.joins_clusters.any():
        return False
    return graph.n_nodes <= _MOST_SPREAD and most_neighbours <= _LARGEST_SPREAD_HUB


def _crossings(graph: StrengthGraph, positions: Array) -> int:
    """Count the crossings among the links, or among an even sample of them."""
    step = 1 + len(graph.pairs) // _SAMPLE
    starts, ends = positions[graph.pairs.source[::step]], positions[graph.pairs.target[::step]]
    return count_crossings(starts, ends)


def _is_flat(component: StrengthGraph) -> bool:
    steps = csgraph.dijkstra(component.matrix(), indices=component.degree.argmax())
    return bool(np.median(steps) >= _FLAT_RADIUS * np.sqrt(component.n_nodes))


def _components(graph: StrengthGraph) -> Iterator[tuple[Ints, StrengthGraph]]:
    """Yield the nodes of each component, and the component with its nodes numbered from 0."""
    count, label = csgraph.connected_components(graph.matrix(), directed=False)
    pairs, number = graph.pairs, np.empty(graph.n_nodes, dtype=np.int64)
    for nodes, own in zip(_groups(label, count), _groups(label[pairs.source], count), strict=True):
        number[nodes] = np.arange(len(nodes))
        values = {name: column[nodes] for name, column in graph.node_values.items()}
        yield nodes, StrengthGraph(len(nodes), renumbered(pairs.take(own), number), None, values)


def _groups(group: Array, count: int) -> list[Ints]:
    sizes = np.bincount(group, minlength=count)
    return np.split(np.argsort(group, kind="stable"), np.cumsum(sizes)[:-1])
