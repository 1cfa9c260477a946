"""Networks to and from NetworkX graphs."""

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx

from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._network import checks
from pfjit._network.checks import Similarity
from pfjit._network.converters.edges import Edges
from pfjit._network.converters.graph_weights import pop_weights
from pfjit._network.link_list import LinkList
from pfjit._network.meaning import Columns
from pfjit._network.nodes import Nodes

# The graph attribute that carries `Network.similarity` there and back.
_SIMILARITY = "pfjit_similarity"


def from_graph(graph: nx.Graph, weight: str | None) -> Edges:
    """Return the links of a graph, with all its attributes."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
    number = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    columns = _columns([record for _, _, record in edges])

    weights = None
    if edges:
        weights = pop_weights(columns, weight, "from_networkx", lambda link: edges[link][:2])

    attributes = dict(graph.graph)
    return Edges(
        [number[tail] for tail, _, _ in edges],
        [number[head] for _, head, _ in edges],
        weights,
        labels=number,
        directed=graph.is_directed(),
        similarity=attributes.pop(_SIMILARITY, None),
        node_attributes=_columns([record for _, record in graph.nodes(data=True)]),
        link_attributes=columns,
        attributes=attributes,
        columns=Columns(weight=None if weights is None else weight),
    )


def to_graph(
    nodes: Nodes, links: LinkList, similarity: Similarity | None, attributes: Mapping[str, Any]
) -> nx.Graph:
    """Return a graph of the simplest class that holds every link."""
    if links.has_parallels():
        graph = nx.MultiDiGraph() if links.directed else nx.MultiGraph()
    else:
        graph = nx.DiGraph() if links.directed else nx.Graph()
    graph.graph.update(attributes)
    if similarity is not None:
        graph.graph[_SIMILARITY] = similarity

    keys: Sequence[Any] = nodes.all_labels
    own: dict[str, Sequence[Any]] = {}
    if len(set(keys)) < len(keys) or None in keys:  # NetworkX has no node None.
        keys, own = range(nodes.count), {"label": keys}
    graph.add_nodes_from(zip(keys, _records(own, nodes.attributes, nodes.count), strict=True))

    records = _records({"weight": links.weight.tolist()}, links.attributes, len(links))
    edges = zip(links.source.tolist(), links.target.tolist(), records, strict=True)
    graph.add_edges_from((keys[tail], keys[head], record) for tail, head, record in edges)
    return graph


def _columns(records: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [record.get(name) for record in records] for name in names}


def _records(
    own: Mapping[str, Sequence[Any]], attributes: Mapping[str, Array], count: int
) -> list[dict[str, Any]]:
    columns = dict(own)
    for name, values in attributes.items():
        columns[checks.unused_name(name, columns)] = values.tolist()
    return [
        {name: values[row] for name, values in columns.items() if values[row] is not None}
        for row in range(count)
    ]
