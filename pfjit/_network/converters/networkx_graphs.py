"""Networks to and from NetworkX graphs."""

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx

from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._network import checks
from pfjit._network.converters.graph_weights import pop_weights
from pfjit._network.meaning import Columns
from pfjit._network.network import Network

# The graph attribute that carries `Network.similarity` there and back.
_SIMILARITY = "pfjit_similarity"


def from_graph(graph: nx.Graph, weight: str | None) -> Network:
    """Return the network in a graph, with parallel links not yet folded."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
    number = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    columns = _columns([record for _, _, record in edges])

    weights = None
    if edges:
        weights = pop_weights(columns, weight, "from_networkx", lambda link: edges[link][:2])

    attributes = dict(graph.graph)
    network = Network.from_edges(
        [number[tail] for tail, _, _ in edges],
        [number[head] for _, head, _ in edges],
        weights,
        labels=number,
        directed=graph.is_directed(),
        merge="keep",
        similarity=attributes.pop(_SIMILARITY, None),
        node_attributes=_columns([record for _, record in graph.nodes(data=True)]),
        link_attributes=columns,
        attributes=attributes,
    )
    return network._read_from(Columns(weight=None if weights is None else weight))


def to_graph(network: Network) -> nx.Graph:
    """Return a graph of the simplest class that holds every link."""
    if network._link_list.has_parallels():
        graph = nx.MultiDiGraph() if network.directed else nx.MultiGraph()
    else:
        graph = nx.DiGraph() if network.directed else nx.Graph()
    graph.graph.update(network.attributes)
    if network.similarity is not None:
        graph.graph[_SIMILARITY] = network.similarity

    nodes: Sequence[Any] = network.labels
    own: dict[str, Sequence[Any]] = {}
    if len(set(nodes)) < len(nodes) or None in nodes:  # NetworkX has no node None.
        nodes, own = range(network.n_nodes), {"label": network.labels}
    node_records = _records(own, network.node_attributes, network.n_nodes)
    graph.add_nodes_from(zip(nodes, node_records, strict=True))

    records = _records(
        {"weight": network.weight.tolist()}, network.link_attributes, network.n_links
    )
    links = zip(network.source.tolist(), network.target.tolist(), records, strict=True)
    graph.add_edges_from((nodes[tail], nodes[head], record) for tail, head, record in links)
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
