"""Networks from igraph graphs. Only a graph's own methods are called, so igraph is not imported."""

from typing import Any

import numpy as np

from pfjit._errors import InputError
from pfjit._network.converters.edges import Edges
from pfjit._network.converters.frames import is_instance
from pfjit._network.converters.graph_weights import pop_weights
from pfjit._network.meaning import Columns

# igraph's own attribute, the one that its from_networkx makes, and the one that GML files have.
_LABEL_ATTRIBUTES = ("name", "_nx_name", "label")


def from_graph(graph: Any, weight: str | None) -> Edges:
    """Return the links of a graph, with all its attributes."""
    if not is_instance(graph, "igraph", "Graph"):
        raise InputError(f"expected an igraph graph, not {type(graph).__name__}")
    node_columns, link_columns = _columns(graph.vs), _columns(graph.es)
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


def _columns(sequence: Any) -> dict[str, list[Any]]:
    """Return the attributes that some vertex or edge of a sequence has."""
    columns = {name: sequence[name] for name in sequence.attributes()}
    return {
        name: values
        for name, values in columns.items()
        if any(value is not None for value in values)
    }
