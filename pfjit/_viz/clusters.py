"""The clusters of a picture: which values are clusters, and each one's members, name and colour."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from numbers import Real
from typing import Any, Self

import numpy as np
from scipy.sparse import csgraph

from pfjit._analysis.communities import communities
from pfjit._arrays import Floats, Ints
from pfjit._network import Network
from pfjit._viz.columns import Column, node_column
from pfjit._viz.fonts import label_text, one_line
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.palette import PALE, contrasting_colours

_CLUSTER_TITLE = re.compile(
    r"(^|[\W_])(cluster|community|partition|module|component|modularity.class)"
    r"[\W_]?(id|number|label|name)?$",
    re.IGNORECASE,
)
# The largest clusters count as neighbours up to this many links apart, and the rest if linked.
_NEAR_STEPS, _MOST_SEARCHED = 3, 50


@dataclass(frozen=True)
class Clusters:
    """Clusters from the largest down. `of_node` has each node's place among them, or -1."""

    of_node: Ints
    values: list[Hashable]
    names: list[str]
    colours: Floats
    are_named: bool = False

    @classmethod
    def of(cls, net: Network, graph: StrengthGraph, column: Column) -> Self:
        """Group nodes by a column. An attribute such as ``cluster_name`` names the groups."""
        sizes = Counter(column.present)
        values = sorted(sizes, key=lambda value: (-sizes[value], category_order(value)))
        place = {value: index for index, value in enumerate(values)}
        of_node = np.array([place.get(value, -1) for value in column.values], dtype=np.int64)
        given: dict[Hashable, str] = {}
        if (attribute := f"{column.title}_name") in net.node_attributes:
            names = node_column(net, "color", attribute, {}).values
            pairs = zip(column.values, names, strict=True)
            given = {value: one_line(name) for value, name in pairs if name is not None}
        texts = [given.get(value) or _text(value) for value in values]
        colours = contrasting_colours(_earlier_neighbours(graph, of_node, len(values)))
        return cls(of_node, values, texts, colours, are_named=any(given.values()))

    @property
    def node_colours(self) -> Floats:
        """The colour of each node, which is pale outside all clusters."""
        return np.vstack([self.colours, PALE])[self.of_node]


def holds_clusters(column: Column, graph: StrengthGraph, by_title_only: bool) -> bool:
    """Tell whether values are clusters: by their title, or else by how they divide the network."""
    kinds = set(column.present)
    numbers = {float(kind) for kind in kinds if isinstance(kind, Real)}
    if not kinds or not all(number.is_integer() for number in numbers):
        return False
    if (is_titled := bool(_CLUSTER_TITLE.search(column.title))) or by_title_only:
        return is_titled
    if numbers and (min(numbers) not in (-1, 0, 1) or max(numbers) >= 2 * len(numbers)):
        return False
    pairs, values = graph.backbone.links, np.fromiter(column.values, object)
    return bool(2 * (values[pairs.source] == values[pairs.target]).sum() > len(pairs))


def drawn_communities(graph: StrengthGraph, seed: int) -> Ints:
    """Return the community of each node, in the network of the links that are drawn."""
    return communities(graph.as_network(), seed=seed)


def community_names(net: Network, graph: StrengthGraph, seed: int) -> list[str | None]:
    """Name each node's community after its main node. An isolated node has none."""
    found, nodes = drawn_communities(graph, seed), graph.main_nodes()
    names, uses = list[str | None](), Counter[str]()
    for node in nodes[np.unique(found[nodes], return_index=True)[1]]:
        name = label_text(net.labels[node])
        uses[name] += 1
        numbered = name if uses[name] == 1 else f"{name} ({uses[name]})"
        names.append(numbered if graph.degree[node] else None)
    return [names[community] for community in found]


def category_order(value: Hashable) -> tuple[int, Any]:
    """Return a key that sorts numbers before text."""
    return (0, value) if isinstance(value, Real) else (1, str(value))


def _text(value: Hashable) -> str:
    return one_line(int(value) if isinstance(value, float) else value)


def _earlier_neighbours(graph: StrengthGraph, of_node: Ints, count: int) -> list[list[int]]:
    """For each cluster, list the larger ones that lie near it along the backbone."""
    links, matrix = graph.backbone.links, graph.backbone.matrix()
    pairs = set(zip(of_node[links.source].tolist(), of_node[links.target].tolist(), strict=True))
    for cluster in range(min(count, _MOST_SEARCHED)):
        members = np.flatnonzero(of_node == cluster)
        steps = csgraph.dijkstra(matrix, indices=members, min_only=True, limit=_NEAR_STEPS)
        pairs.update((cluster, other) for other in of_node[np.isfinite(steps)].tolist())
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for larger, smaller in map(sorted, pairs):
        if 0 <= larger < smaller:
            neighbours[smaller].append(larger)
    return neighbours
