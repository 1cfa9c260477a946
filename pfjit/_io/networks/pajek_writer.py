"""Writes a Pajek network in the form that most readers take: ASCII, with CRLF line ends."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import BinaryIO

from pfjit._io.core import attributes, notes
from pfjit._io.core.output import items, link_lines, warn_of_attributes, write_lines
from pfjit._io.networks import pajek_attributes, pajek_coordinates, pajek_extras
from pfjit._io.networks.pajek import RELATION, RELATION_NAME
from pfjit._io.networks.pajek_extras import LINK_KEYS, VERTEX_KEYS, quoted
from pfjit._network import Network


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node and link, with all node attributes and those that a link has a key for."""
    for lines in (notes.of_meaning(network, "% "), _vertices(network), _links(network)):
        write_lines(lines, stream, "\r\n")


def _vertices(network: Network) -> Iterator[str]:
    columns = network.node_attributes
    axes, first_mode = pajek_coordinates.of_nodes(columns), _first_mode(network)
    drawn = pajek_attributes.drawing_keys(columns)
    tails, held = pajek_extras.written({**columns, **drawn}, VERTEX_KEYS, network.n_nodes)
    held += [*axes, "mode"] if first_mode else axes
    noted = {name: values for name, values in columns.items() if name in drawn or name not in held}

    yield from pajek_coordinates.comments(axes)
    yield from pajek_attributes.comments(network.labels, noted)
    yield f"*Vertices {network.n_nodes}" + (f" {first_mode}" if first_mode else "")
    rows = zip(
        network.labels, tails, *map(items, pajek_coordinates.scaled(axes).values()), strict=True
    )
    for node, (label, tail, *place) in enumerate(rows, 1):
        known = map(repr, filter(math.isfinite, place))
        yield " ".join([str(node), quoted(str(label)), *known]) + tail


def _links(network: Network) -> Iterator[str]:
    columns = network.link_attributes
    tails, held = pajek_extras.written(columns, LINK_KEYS, network.n_links)
    relations = _relations(network)
    held += [RELATION, RELATION_NAME] if relations else []
    warn_of_attributes("a Pajek file", "link", [name for name in columns if name not in held])

    keyword = "*Arcs" if network.directed else "*Edges"
    lines = map(str.__add__, link_lines(network.source, network.target, network.weight), tails)
    if not relations:
        yield keyword
        yield from lines
        return
    for relation, rows in groupby(zip(relations, lines, strict=True), key=lambda row: row[0]):
        yield keyword + relation
        yield from (line for _, line in rows)


def _relations(network: Network) -> list[str]:
    """Return what follows the keyword of each link's section, if links have relations."""
    columns = network.link_attributes
    if RELATION not in columns:
        return []
    numbers = attributes.column_of(columns[RELATION]).texts
    if not all(number is None or number.isdecimal() for number in numbers):
        return []
    names = (
        attributes.column_of(columns[RELATION_NAME]).texts
        if RELATION_NAME in columns
        else [None] * len(numbers)
    )
    return [
        "" if number is None else f" :{number}" + ("" if name is None else f" {quoted(name)}")
        for number, name in zip(numbers, names, strict=True)
    ]


def _first_mode(network: Network) -> int:
    """Return how many nodes have mode 1, if they come first and all links lead to mode 2."""
    mode = network.node_attributes.get("mode")
    if mode is None or mode.dtype.kind not in "iuf":
        return 0
    count = int((mode == 1).sum())
    crossing = (network.source < count) != (network.target < count)
    return count if count < len(mode) and (mode[count:] == 2).all() and crossing.all() else 0
