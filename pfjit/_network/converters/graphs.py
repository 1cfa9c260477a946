"""Converts NetworkX and igraph graphs. Reading one imports neither library."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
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
    """Return the links of a graph, with all its attributes."""
    if not is_instance(graph, "networkx", "Graph"):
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


def from_igraph(graph: Any, weight: str | None) -> Edges:
    """Return the links of a graph, with all its attributes."""
    if not is_instance(graph, "igraph", "Graph"):
        raise InputError(f"expected an igraph graph, not {type(graph).__name__}")
    node_columns, link_columns = _igraph_columns(graph.vs), _igraph_columns(graph.es)
    named_by = next((name for name in _LABEL_ATTRIBUTES if name in node_columns), None)
    labels = None
    if named_by is not None:
        names = node_columns.pop(named_by)
        labels = [node if name is None else name for node, name in enumerate(names)]
    edges = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2)

    def ends(link: int) -> tuple[Any, Any]:
        tail, head = edges[link].tolist()
        return (labels[tail], labels[head]) if labels else (tail, head)

    weights = pop_weights(link_columns, weight, "from_igraph", ends) if len(edges) else None
    attributes = {name: graph[name] for name in graph.attributes()}
    return Edges(
        edges[:, 0],
        edges[:, 1],
        weights,
        n_nodes=graph.vcount(),
        labels=labels,
        directed=graph.is_directed(),
        similarity=attributes.pop("pfjit_similarity", None),
        node_attributes=node_columns,
        link_attributes=link_columns,
        attributes=attributes,
        columns=Columns(weight=None if weights is None else weight),
    )


def _igraph_columns(sequence: Any) -> dict[str, list[Any]]:
    """Return the attributes that some vertex or edge of a sequence has."""
    columns = {name: sequence[name] for name in sequence.attributes()}
    return {
        name: values
        for name, values in columns.items()
        if any(value is not None for value in values)
    }


def pop_weights(
    columns: dict[str, list[Any]],
    weight: str | None,
    constructor: str,
    ends: Callable[[int], tuple[Hashable, Hashable]],
) -> list[Any] | None:
    """Take the attribute `weight` out of `columns`. Return None if every link weighs 1.

    For messages, `constructor` names the method of `Network` that reads such a graph, and `ends`
    returns the labels at the ends of a link.
    """
    if weight is None:
        return None
    call = f"Network.{constructor}(graph, weight={{!r}})".format
    weights = columns.pop(weight, None)
    if weights is None:
        if weight != "weight":
            raise InputError(f"no edge has the attribute {weight!r}; they have {list(columns)}")
        _warn_of_unused_numbers(columns, call)
    elif (gap := next((k for k, value in enumerate(weights) if value is None), None)) is not None:
        raise InputError(
            f"the edge {ends(gap)!r} has no {weight!r}, though others do; "
            f"give it one, or ignore weights with {call(None)}"
        )
    return weights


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
