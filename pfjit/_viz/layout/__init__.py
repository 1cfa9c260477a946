"""Places the nodes of a graph. A position is a complex number, x + iy.

Each component is laid out alone, with links about one unit long, and the components are then
packed. A component that is small, or flat like a mesh or a road map, is laid out by stress. Any
other would be a hairball that way, so only its backbone shapes it.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.sparse import csgraph

from pfjit._arrays import Array, Ints
from pfjit._parallel.progress import Progress
from pfjit._viz.graph import StrengthGraph, renumbered
from pfjit._viz.layout.component_packing import packed
from pfjit._viz.layout.stress import stress_layout
from pfjit._viz.layout.tree import tree_layout

_ASPECT, _PAGE_WIDTH = 1.25, 720
_SMALL = 150
# In a flat graph, half the nodes lie beyond about this many times sqrt(n) links from any one.
_FLAT_RADIUS = 0.25


def lay_out(
    graph: StrengthGraph, seed: int, aspect: float = _ASPECT, progress: bool | None = None
) -> Array:
    """Return a position for each node, in a picture about `aspect` times as wide as it is high."""
    positions = np.zeros(graph.n_nodes, dtype=np.complex128)
    if not graph.n_nodes:
        return positions
    random, bar = np.random.default_rng(seed), Progress(progress)
    nodes, components = zip(*_components(graph), strict=True)
    shapes, done = list[Array](), 0

    def report(share: float) -> None:
        bar.show("Laying out", (done + share * component.n_nodes) / graph.n_nodes)

    try:
        for component in components:
            report(0)
            shapes.append(_shape(component, random, report))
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
    component: StrengthGraph, random: np.random.Generator, report: Callable[[float], None]
) -> Array:
    if component.n_nodes <= 2:
        return np.arange(component.n_nodes, dtype=np.complex128)
    if component.n_nodes <= _SMALL or _is_flat(component):
        return stress_layout(component, random, report)
    return tree_layout(component.backbone, random, report)


def _is_flat(component: StrengthGraph) -> bool:
    steps = csgraph.dijkstra(component.matrix(), indices=component.degree.argmax())
    return bool(np.median(steps) >= _FLAT_RADIUS * np.sqrt(component.n_nodes))


def _components(graph: StrengthGraph) -> Iterator[tuple[Ints, StrengthGraph]]:
    """Yield the nodes of each component, and the component with its nodes numbered from 0."""
    count, label = csgraph.connected_components(graph.matrix(), directed=False)
    pairs, number = graph.pairs, np.empty(graph.n_nodes, dtype=np.int64)
    for nodes, own in zip(_groups(label, count), _groups(label[pairs.source], count), strict=True):
        number[nodes] = np.arange(len(nodes))
        yield nodes, StrengthGraph(len(nodes), renumbered(pairs.take(own), number))


def _groups(group: Array, count: int) -> list[Ints]:
    sizes = np.bincount(group, minlength=count)
    return np.split(np.argsort(group, kind="stable"), np.cumsum(sizes)[:-1])
