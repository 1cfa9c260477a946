"""Converts NetworkX and igraph graphs. Reading one imports neither library."""

import math
from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import InputError, warn
from pfjit._network.checks import Similarity, is_instance, unused_name
from pfjit._network.converters.edges import Edges
from pfjit._network.link_list import LinkList
from pfjit._network.meaning import Columns
from pfjit._network.nodes import Nodes

# The graph attribute that carries `Network.similarity` there and back.
_SIMILARITY = "pfjit_similarity"
# igraph's own attribute, the one that its from_networkx makes, and the one that GML files have.
_LABEL_ATTRIBUTES = ("name", "_nx_name", "label")
# Numbers that only tell links apart, as Gephi, NetworkX and igraph store them.
_IDENTIFIERS = ("id", "edge_id", "edgeid", "key", "networkx_key", "_nx_multiedge_key")


def from_networkx(graph: Any, weight: str | None) -> Edges:
    """Return the links of a NetworkX graph, with all its attributes."""
    if not is_instance(graph, "networkx", "Graph"):
        raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
    number = {node: position for position, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    tails, heads = [number[tail] for tail, _, _ in links], [number[head] for _, head, _ in links]
    node_columns = _columns([record for _, record in graph.nodes(data=True)])
    edges = Edges(tails, heads, None, number, graph.is_directed(), node_attributes=node_columns)
    columns = _columns([record for _, _, record in links])
    return _completed(edges, columns, dict(graph.graph), weight, "from_networkx")


def from_igraph(graph: Any, weight: str | None) -> Edges:
    """Return the links of an igraph graph, with all its attributes."""
    if not is_instance(graph, "igraph", "Graph"):
        raise InputError(f"expected an igraph graph, not {type(graph).__name__}")
    node_columns, labels = _igraph_columns(graph.vs), None
    if named_by := next((name for name in _LABEL_ATTRIBUTES if name in node_columns), None):
        names = node_columns.pop(named_by)
        labels = [node if name is None else name for node, name in enumerate(names)]
    tails, heads = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2).T
    edges = Edges(tails, heads, None, labels, graph.is_directed(), graph.vcount(), node_columns)
    attributes = {name: graph[name] for name in graph.attributes()}
    return _completed(edges, _igraph_columns(graph.es), attributes, weight, "from_igraph")


def to_networkx(
    nodes: Nodes, links: LinkList, similarity: Similarity | None, attributes: Mapping[str, Any]
) -> Any:
    """Return a graph of the simplest class that holds every link."""
    import networkx as nx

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
        columns[unused_name(name, columns)] = values.tolist()
    return [
        {name: values[row] for name, values in columns.items() if values[row] is not None}
        for row in range(count)
    ]


def _igraph_columns(sequence: Any) -> dict[str, list[Any]]:
    """Return the attributes that some vertex or edge of a sequence has."""
    columns = {name: sequence[name] for name in sequence.attributes()}
    return {
        name: values
        for name, values in columns.items()
        if any(value is not None for value in values)
    }


def _completed(
    edges: Edges, columns: dict[str, Any], attributes: dict[str, Any], weight: str | None, via: str
) -> Edges:
    """Add the link and graph attributes. `via` names the method of `Network`, for messages."""
    similarity = attributes.pop(_SIMILARITY, None)
    edges = edges._replace(similarity=similarity, link_attributes=columns, attributes=attributes)
    if weight is None or not len(edges.source):
        return edges
    call = f"Network.{via}(graph, weight={{!r}})".format
    if (weights := columns.pop(weight, None)) is None:
        if weight != "weight":
            raise InputError(f"no edge has the attribute {weight!r}; they have {list(columns)}")
        _warn_of_unused_numbers(columns, call)
        return edges
    if (gap := next((k for k, value in enumerate(weights) if value is None), None)) is not None:
        labels = list(edges.labels or range(edges.n_nodes or 0))
        raise InputError(
            f"the edge {(labels[edges.source[gap]], labels[edges.target[gap]])!r} has no "
            f"{weight!r}, though others do; give it one, or ignore weights with {call(None)}"
        )
    return edges._replace(weight=weights, columns=Columns(weight=weight))


def _warn_of_unused_numbers(
    columns: dict[str, list[Any]], call: Callable[[str | None], str]
) -> None:
    numeric = [
        name
        for name, values in columns.items()
        if str(name).lower() not in _IDENTIFIERS and _are_amounts(values)
    ]
    if not numeric:
        return
    complete = [name for name in numeric if not any(map(_is_gap, columns[name]))]
    chosen = (complete or numeric)[0]
    step = "" if complete else f"give every edge a finite {chosen!r} and "
    warn(
        f"no edge has the attribute 'weight', so every link weighs 1, though there are numbers in "
        f"{', '.join(map(repr, numeric))}; {step}use {call(chosen)}, or else {call(None)}"
    )


def _are_amounts(values: list[Any]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    are_numbers = all(issubclass(kind, Real | Decimal | timedelta) for kind in kinds)
    return are_numbers and bool(kinds - {bool})


def _is_gap(value: object) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))
