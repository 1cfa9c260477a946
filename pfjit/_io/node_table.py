"""A table of nodes that goes with a table of links: a VOSviewer map, or a list as Gephi has."""

import numpy as np

from pfjit._errors import warn
from pfjit._io import links, numbers, weights
from pfjit._io.cells import Rows
from pfjit._io.options import Options
from pfjit._io.table_cells import attribute, texts
from pfjit._io.text import shown
from pfjit._network import Network
from pfjit._network.checks import unused_name

_KEYS = ("id", "label", "name", "node")
_LOWER_CASE = ("x", "y", "z")


def with_nodes(network: Network, rows: Rows, options: Options, by_label: bool = True) -> Network:
    """Give a network whose labels are ids the table's nodes, in its order, with all they have.

    Without a column of ids, links name nodes by label if `by_label`, and else by row number.
    """
    header = next(
        (row for row in range(len(rows[:30])) if _key_column(texts(rows.row(row))) is not None), 0
    )
    names, body = texts(rows.row(header)), rows[header + 1 :]
    body.refuse(body.widths > len(names), "{} has more cells than the header; name each column")
    plain = list(map(weights.plain, names))
    key = _key_column(names) or 0
    if by_label or "id" in plain:
        ids = [name.strip() for name in texts(body.column(key))]
    else:
        ids, key = numbers.numbered_labels(len(body)), -1
    places: dict[str, int] = {}
    for row, name in enumerate(ids):
        if not name or places.setdefault(name, row) != row:
            raise body.error(row, "{} has no id of its own; give each node one")
    if (
        unknown := next(
            (str(label) for label in network.labels if str(label).strip() not in places), None
        )
    ) is not None:
        raise rows.text.error(
            f"the links have the node {shown(unknown)}, which is not here; add it"
        )

    labels, columns = ids, {}
    label = plain.index("label") if "label" in plain else key
    if label != key:
        labels = [a or b for a, b in zip(texts(body.column(label)), ids, strict=True)]
        if ids != numbers.numbered_labels(len(ids)) and ids != labels:
            columns["id"] = attribute(body.column(key), options)
    for column, name in enumerate(names):
        if column not in (key, label) and (name or column):  # R and pandas number rows first.
            name = name.lower() if name.lower() in _LOWER_CASE else name or f"column{column + 1}"
            columns[unused_name(name, columns)] = attribute(body.column(column), options)

    nodes = np.array([places[str(label).strip()] for label in network.labels], np.int64)
    listed = links.alike(
        nodes[network.source], nodes[network.target], network.weight, network.directed
    )
    return links.network_of(
        listed._replace(attributes=network.link_attributes),
        labels,
        directed_if_empty=network.directed,
        similarity=network.similarity,
        node_attributes=columns,
    )


def warn_of_empty_labels(holder: str, network: Network) -> None:
    """Say that a node with an empty label will be known by its id."""
    if "" in network.labels:
        warn(f"{holder} cannot hold an empty label; such a node is read back under its id")


def _key_column(names: list[str]) -> int | None:
    plain = list(map(weights.plain, names))
    return next((plain.index(key) for key in _KEYS if key in plain), None)
