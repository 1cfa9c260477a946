"""Writes CSV and TSV, in UTF-8: edge lists, labelled matrices, and tables of results."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Any, BinaryIO

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array
from pfjit._errors import counted, warn
from pfjit._io.core import notes
from pfjit._io.core.output import (
    CURE,
    closest_links,
    items,
    number_text,
    warn_of_attributes,
    write_lines,
)
from pfjit._io.tables.cell_values import as_cell
from pfjit._io.tables.matrix import is_triangle
from pfjit._network import Network
from pfjit._network.checks import unused_name
from pfjit._network.inference.column_roles import DIRECTIONS
from pfjit._network.meaning import MEANING_COLUMN, WORDS


def write_table(
    header: Iterable[object],
    rows: Iterable[Iterable[object]],
    stream: BinaryIO,
    delimiter: str = ",",
) -> None:
    """Write rows under a header. Floats are exact, None and NaN are empty, and text stays text."""
    write_lines((delimiter.join(map(_cell, row)) for row in chain([header], rows)), stream)


def write_csv(network: Network, stream: BinaryIO, delimiter: str = ",") -> None:
    """Write one row for each link."""
    linked = linked_nodes(network)
    warn_of_attributes("an edge list", "node", network.node_attributes)
    labels = _as_cells(distinct_labels(network, linked))
    write_lines(map(delimiter.join, edge_rows(network, labels, _cell, with_meaning=True)), stream)


def write_matrix(
    network: Network, stream: BinaryIO, delimiter: str = ",", is_proximity: bool = False
) -> None:
    """Write a square with labels on top and at the side, and an empty cell for no link."""
    _check_matrix_size(network)
    warn_of_attributes("a matrix", "node", network.node_attributes)
    if is_proximity and network.similarity:
        warn(
            "other programs take this table for distances, but it holds similarities; "
            "a .prx file tells them so"
        )
    labels = _as_cells(distinct_labels(network, range(network.n_nodes), may_repeat=True))
    write_lines(map(delimiter.join, matrix_rows(network, labels, _cell, is_proximity)), stream)


def edge_rows(
    network: Network,
    labels: Mapping[int, str],
    cell: Callable[[Any], Any],
    with_meaning: bool = False,
) -> Iterator[Sequence[Any]]:
    """Return the header and each link's row. `cell` is applied to all but the labels.

    A workbook has another place for what the weights mean, so it needs no column for that.
    """
    columns: dict[str, Iterator[Any]] = {
        "source": map(labels.__getitem__, items(network.source)),
        "target": map(labels.__getitem__, items(network.target)),
        "weight": map(cell, items(network.weight)),
    }
    columns |= {name: map(cell, items(values)) for name, values in link_attributes(network).items()}
    for name, word in constant_columns(network, with_meaning).items():
        columns[name] = repeat(cell(word), network.n_links)
    return chain([list(map(cell, columns))], zip(*columns.values(), strict=True))


def link_attributes(network: Network) -> dict[str, Array]:
    """Return the attributes under names that a reader will not take for the table's own."""
    columns: dict[str, Array] = {}
    for name, values in network.link_attributes.items():
        name = str(name)
        if name.lower() == "type" and (
            network.directed
            or not len(values)
            or any(str(value).strip().lower() in DIRECTIONS for value in values)
        ):
            name += "_"  # Or it would be read as the links' direction.
        if name == MEANING_COLUMN and (
            network.similarity is not None or not set(map(str, values)).isdisjoint(WORDS.values())
        ):
            name += "_"  # Or it would be read as the meaning of the weights.
        columns[unused_name(name or "_", ["source", "target", "weight", *columns])] = values
    return columns


def constant_columns(network: Network, with_meaning: bool = True) -> dict[str, str]:
    """Return the last columns, which say that links are directed and what their weights mean."""
    columns = {"type": "directed"} if network.directed else {}
    if network.similarity is not None and with_meaning:
        columns[MEANING_COLUMN] = WORDS[network.similarity]
    return columns


def linked_nodes(network: Network) -> list[int]:
    """Return the nodes that an edge list can hold, and warn of the others."""
    linked = np.zeros(network.n_nodes, bool)
    linked[network.source] = linked[network.target] = True
    if not linked.all():
        count = counted(int((~linked).sum()), "isolated node")
        example = network.labels[linked.argmin()]
        warn(f"an edge list leaves out {count}, such as {example!r}; {CURE}")
    return np.flatnonzero(linked).tolist()


def matrix_rows(
    network: Network, labels: Mapping[int, str], cell: Callable[[Any], Any], is_proximity: bool
) -> Iterator[Sequence[Any]]:
    """Return the rows of a matrix as `edge_rows` does, and warn of what links lose in it."""
    _check_matrix_size(network)
    values = network.to_matrix(math.nan)
    warn_of_attributes("a matrix", "link", network.link_attributes)
    closest_links("a matrix", network)
    if not is_proximity and (network.weight == 0).any():
        warn("some links weigh 0; read the matrix with zeros='link', or they are lost")
    if network.directed and (
        is_triangle(~np.isnan(values)) or np.allclose(values, values.T, 1e-9, 0, equal_nan=True)
    ):
        warn("this matrix does not show that its links are directed; read it with directed=True")

    rows = ([labels[node], *map(cell, row.tolist())] for node, row in enumerate(values))
    # A table of proximities holds distances unless it says otherwise.
    is_usual = network.similarity is None or (is_proximity and not network.similarity)
    corner = "" if is_usual else cell(notes.of_meaning(network)[0])
    return chain([[corner, *labels.values()]], rows)


def _check_matrix_size(network: Network) -> None:
    n = network.n_nodes
    _memory.require(24 * n * n, f"writing {n:,} nodes as a matrix", "write them as an edge list")


def _cell(value: object) -> str:
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else number_text(float(value))
    return "" if value is None else as_cell(str(value))


def distinct_labels(
    network: Network, nodes: Iterable[int], may_repeat: bool = False, may_be_empty: bool = False
) -> dict[int, str]:
    """Return each node's label. One that would not identify its node gets the node's number."""
    labels = {node: str(network.labels[node]) for node in nodes}
    uses = Counter(labels.values())
    unclear = [
        node
        for node, label in labels.items()
        if not (label or may_be_empty) or (uses[label] > 1 and not may_repeat)
    ]
    for node in unclear:
        labels[node] = unused_name(f"{labels[node]} ({node + 1})".lstrip(), uses)
        uses[labels[node]] = 1
    if unclear:
        kinds = "repeated" if may_be_empty else "repeated or empty"
        warn(
            f"a table cannot hold {kinds} labels, so it renames "
            f"{counted(len(unclear), 'node')}, as in {labels[unclear[0]]!r}; {CURE}"
        )
    return labels


def _as_cells(labels: Mapping[int, str]) -> dict[int, str]:
    return {node: as_cell(label) for node, label in labels.items()}
