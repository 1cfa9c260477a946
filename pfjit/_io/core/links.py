"""The last steps of readers: from checked arrays and matrices to a network."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints, read_only
from pfjit._io.core.options import Options
from pfjit._network import Network, checks
from pfjit._network.checks import Similarity
from pfjit._network.link_list import LinkList
from pfjit._network.mixed_links import as_arcs
from pfjit._network.network import Nodes
from pfjit._parallel import Runner

Columns = dict[str, Array]

# More links than this are worth a second thread.
_MANY_LINKS = 2**19


class Links(NamedTuple):
    """Links whose nodes are in range and whose weights are finite."""

    source: Ints
    target: Ints
    weight: Floats
    one_way: Bools
    attributes: Mapping[str, Array] = {}


def alike(source: Ints, target: Ints, weight: Floats | None, one_way: bool) -> Links:
    """Return links that are all one-way or all two-way. Without weights, each weighs 1."""
    count = len(source)
    return Links(
        source, target, np.ones(count) if weight is None else weight, np.full(count, one_way)
    )


def joined(parts: Sequence[Links]) -> Links:
    """Return several lists as one. A link has None for an attribute that its list lacks."""
    parts = [part for part in parts if len(part.source)]
    if len(parts) < 2:
        return (
            parts[0] if parts else alike(np.empty(0, np.int64), np.empty(0, np.int64), None, False)
        )
    attributes = {
        name: np.concatenate(
            [part.attributes.get(name, np.full(len(part.source), None)) for part in parts]
        )
        for name in dict.fromkeys(name for part in parts for name in part.attributes)
    }
    source, target, weight, one_way = (
        np.concatenate([part[k] for part in parts]) for k in range(4)
    )
    return Links(source, target, weight, one_way, attributes)


def of_matrix(values: Floats, two_mode: bool, options: Options) -> Links:
    """Return the links of a square matrix, or of one from a first mode of nodes to a second."""
    if two_mode:
        source, target = np.nonzero(~np.isnan(values) & ((values != 0) | (options.zeros == "link")))
        return alike(source, target + len(values), values[source, target], False)
    square = Network.from_matrix(values, directed=options.directed, zeros=options.zeros)
    return alike(square.source, square.target, square.weight, square.directed)


def triangle(
    values: Floats, n_nodes: int, lower: bool, diagonal: bool, mirrored: bool = True
) -> Floats:
    """Return the matrix of which one half is given, row by row. The other is its mirror or NaN."""
    half = np.tri(n_nodes, k=diagonal - 1, dtype=bool)
    half = half if lower else half.T
    matrix = np.full((n_nodes, n_nodes), np.nan)
    matrix[half] = values
    if mirrored:
        matrix.T[half] = values
    return matrix


def modes(n_nodes: int, first_mode: int) -> Columns:
    """Return the node attribute of a two-mode network, or none if `first_mode` is 0."""
    return {"mode": np.where(np.arange(n_nodes) < first_mode, 1, 2)} if first_mode else {}


def network_of(
    links: Links,
    labels: Sequence[str],
    *,
    directed_if_empty: bool = False,
    similarity: Similarity | None = None,
    node_attributes: Columns | None = None,
    attributes: Mapping[str, Any] | None = None,
) -> Network:
    """Return a network that is directed if any link is; a two-way link is then two arcs."""
    source, target, weight, one_way, columns = links
    directed = bool(one_way.any()) if len(one_way) else directed_if_empty
    if directed and not one_way.all():
        source, target, copies = as_arcs(source, target, one_way)
        weight = weight[copies]
        columns = {name: values[copies] for name, values in columns.items()}
    # The arrays are checked already, and nobody else holds them, so only strided ones are copied.
    with Runner(progress=False) as runner:
        are_few = len(source) <= _MANY_LINKS
        ends = runner.call_each(np.ascontiguousarray, [[source], [target]], quick=are_few)
    source, target = map(read_only, ends)
    checked = checks.attributes(columns, len(source), "link")
    listed = LinkList(source, target, read_only(weight), directed, checked)
    nodes = Nodes(
        len(labels), tuple(labels), checks.attributes(node_attributes, len(labels), "node")
    )
    return Network(nodes, listed, similarity, attributes)
