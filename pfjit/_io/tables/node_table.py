"""A table of nodes that goes with a table of links: a VOSviewer map, or a list as Gephi has."""

import re
from dataclasses import replace

import numpy as np

from pfjit._arrays import Ints
from pfjit._errors import counted, warn
from pfjit._io.core import links, numbers
from pfjit._io.core.cells import Cells, Rows
from pfjit._io.core.options import Options
from pfjit._io.core.text import shown
from pfjit._io.tables.cell_values import appearance, attribute, in_full, texts
from pfjit._io.tables.header_row import MAX_TITLE_ROWS
from pfjit._network import Network
from pfjit._network.checks import unused_name
from pfjit._network.inference.column_roles import plain

_KEYS = ("id", "label", "name", "node")
_AXES = ("x", "y", "z")


def with_nodes(network: Network, rows: Rows, options: Options, is_map: bool = False) -> Network:
    """Give a network whose labels are ids the table's nodes, in its order, with all they have.

    A map must list every node, and without a column of ids its rows are numbered. In other tables
    the labels then serve as ids, and nodes that only the links have are added at the end.
    """
    tops = (
        row
        for row in range(len(rows[:MAX_TITLE_ROWS]))
        if _key_column(texts(rows.row(row))) is not None
    )
    header = next(tops, 0)
    names, body = texts(rows.row(header)), rows[header + 1 :]
    body.refuse(body.widths > len(names), "{} has more cells than the header; name each column")
    plain_names = list(map(plain, names))
    if is_map and "id" not in plain_names:
        key, ids = -1, numbers.numbered_labels(len(body))
    else:
        key = _key_column(names) or 0
        ids = [name.strip() for name in texts(body.column(key))]

    nodes, unlisted = _places(body, ids, list(map(str, network.labels)))
    if unlisted and is_map:
        raise rows.text.error(
            f"the links have the node {shown(unlisted[0])}, which is not here; add it"
        )
    if unlisted:
        count = counted(len(unlisted), "node")
        warn(f"{rows.text.name} lacks {count} of the links, such as {shown(unlisted[0])}")

    def cells(column: int) -> Cells:
        listed, blank = body.column(column), np.zeros(len(unlisted), np.uint32)
        return replace(listed, starts=np.r_[listed.starts, blank], ends=np.r_[listed.ends, blank])

    labels = ids = ids + unlisted
    columns = {}
    label = plain_names.index("label") if "label" in plain_names else key
    if label != key:
        labels = [given or name for given, name in zip(texts(cells(label)), ids, strict=True)]
        if ids not in (labels, numbers.numbered_labels(len(ids))):
            columns["id"] = attribute(cells(key), options)
    for column, name in enumerate(names):
        if column not in (key, label) and (name or column):  # R and pandas number rows first.
            name = name.lower() if name.lower() in _AXES else name or f"column{column + 1}"
            columns[unused_name(name, columns)] = attribute(cells(column), options)

    ends = nodes[network.source], nodes[network.target]
    listed = links.alike(*ends, network.weight, network.directed)
    return links.network_of(
        listed._replace(attributes=network.link_attributes),
        labels,
        directed_if_empty=network.directed,
        similarity=network.similarity,
        node_attributes=columns,
    )._read_from(network._columns)


def warn_of_empty_labels(container: str, network: Network) -> None:
    """Say that a node with an empty label will be known by its id."""
    if "" in network.labels:
        warn(f"{container} cannot hold an empty label; such a node is read back under its id")


def _key_column(names: list[str]) -> int | None:
    plain_names = list(map(plain, names))
    return next((plain_names.index(key) for key in _KEYS if key in plain_names), None)


def _places(body: Rows, ids: list[str], wanted: list[str]) -> tuple[Ints, list[str]]:
    """Return the row of each wanted id, and the ids that have none and so follow the last row."""
    places: dict[str, int] = {}
    for row, name in enumerate(ids):
        if not name or places.setdefault(name, row) != row:
            raise body.error(row, "{} has no id of its own; give each node one")
    unlisted: list[str] = []
    if strays := [name for name in dict.fromkeys(wanted) if name not in places]:
        lookalikes = {_loosely(name): row for row, name in enumerate(ids)}
        for name in strays:
            places[name] = lookalikes.get(_loosely(name), len(ids) + len(unlisted))
            if places[name] >= len(ids):
                unlisted.append(name)
    return np.array([places[name] for name in wanted], np.int64), unlisted


def _loosely(name: str) -> str:
    """Return a form that an id keeps when it is saved again, as 7.0 for 7 too."""
    name = in_full(name)
    return re.sub(r"\A([0-9]+)\.0+\Z", r"\1", appearance(name))
