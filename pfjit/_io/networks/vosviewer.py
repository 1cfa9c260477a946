"""Reads and writes VOSviewer's network file, and the map file that describes its items."""

import re
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from pfjit._errors import warn
from pfjit._io.core import links, notes, numbers
from pfjit._io.core.options import Options
from pfjit._io.core.output import items, number_text, warn_of_attributes, write_lines
from pfjit._io.core.source import Source
from pfjit._io.networks import vosviewer_items, vosviewer_map
from pfjit._io.tables import matrix, node_table, reader
from pfjit._io.tables.cell_values import TOTAL, distinct_texts, point_may_group
from pfjit._io.tables.writer import write_table
from pfjit._network import Network

# A map has no place for a comment, so the name of a score says what the weights mean.
_NOTE = re.compile(r"score<(weights: [a-z, ]+)>")
_MAP_HEADER = re.compile(rb'(?i)(?:\A|[\t,;\r\n])[" ]*(id|label)[" ]*[\t,;\r\n]')


def map_name(file_name: str) -> str:
    """Return the name of the map file that goes with a network file."""
    if found := re.fullmatch(
        r"(.*)(?:network|(?<![a-z])net(?![a-z])(?!\Z))(.*)", file_name, re.IGNORECASE
    ):
        word = "Map" if file_name[len(found[1])] == "N" else "map"
        return found[1] + word + found[2]
    return f"{file_name.rpartition('.')[0] or file_name}_map.txt"


def find_map(source: Source) -> Source | None:
    """Return the map file beside a network file, if there is one."""
    found = source.beside(map_name(source.file_name))
    return found if found and _MAP_HEADER.search(found.text.data, 0, 2**12) else None


def read(source: Source, options: Options) -> Network:
    """Return the links, with the items of the map if there is one."""
    rows, cut_options = reader.cut(source.text, replace(options, header=False))
    if options.layout == "matrix" or (options.layout is None and rows.widths[0] > 3):
        network = matrix.read(rows, replace(cut_options, directed=False))
    else:
        fault = (
            "expected 'ID ID STRENGTH', not {}; correct it, and give the network file, not the map"
        )
        rows.refuse((rows.widths < 2) | (rows.widths > 3), fault)
        ids, nodes = distinct_texts(rows.columns(0, 1))
        rows.refuse(rows.column(0).are_empty() | rows.column(1).are_empty(), fault)
        weight = numbers.weights_or_ones(
            rows.column(2), options.decimal, point_may_group(cut_options)
        )
        network = links.network_of(links.alike(nodes[0::2], nodes[1::2], weight, False), ids)
    if items_file := options.nodes or find_map(source):
        network = node_table.with_nodes(
            network, *reader.cut_nodes(items_file.text, options), is_map=True
        )
    _warn_of_total(source.name, items_file, network)
    stated = (found[1] for found in map(_NOTE.fullmatch, network.node_attributes) if found)
    return finished(network, next(stated, ""), options)


def finished(network: Network, note: str, options: Options) -> Network:
    """Return what was read. Unless a note says otherwise, weights are strengths, which add up."""
    columns = vosviewer_items.with_original_clusters(network.node_attributes)
    columns = vosviewer_map.as_attributes(columns)
    meaning = notes.meaning(note)
    if meaning is None and not notes.is_unstated(note):
        meaning = True if network.similarity is None else network.similarity
    else:
        columns.pop(f"score<{note}>", None)
    nodes = replace(network._nodes, attributes=columns)
    network = Network(nodes, network._links, meaning, network.attributes, _columns=network._columns)
    return network._arranged(merge=options.merge or ("sum" if meaning is True else "keep"))


def write(network: Network, stream: BinaryIO) -> None:
    """Write the network file."""
    warn_of_links(network)
    ids = vosviewer_items.ids(network)
    ends = (map(ids.__getitem__, items(end)) for end in (network.source, network.target))
    rows = zip(*ends, map(number_text, items(network.weight)), strict=True)
    write_lines(map("\t".join, rows), stream)


def write_map(network: Network, stream: BinaryIO) -> None:
    """Write the map file."""
    columns = vosviewer_items.columns(network)
    if network.similarity is not True:
        columns[f"score<{notes.statement(network)}>"] = np.zeros(network.n_nodes)
    node_table.warn_of_empty_labels("a VOSviewer map", network)
    ids, labels = vosviewer_items.ids(network), map(str, network.labels)
    rows = zip(ids, labels, *map(items, columns.values()), strict=True)
    write_table(["id", "label", *columns], rows, stream, "\t")


def warn_of_links(network: Network) -> None:
    """Say what VOSviewer will lose or misread of the links."""
    warn_of_attributes("a VOSviewer file", "link", network.link_attributes)
    if network.directed:
        warn("a VOSviewer file has no direction, so opposite arcs will add up in VOSviewer")
    elif network._link_list.has_parallels():
        warn("parallel links will add up in VOSviewer")
    if network.similarity is False:
        warn("VOSviewer takes weights for strengths, but these are distances")
    if (network.weight < 0).any():
        warn("VOSviewer refuses negative strengths, which this network has")


def _warn_of_total(name: str, items_file: Source | None, network: Network) -> None:
    """Point out a row of totals. An item with links may well be the word "total"."""
    ids = network.node_attributes.get("id", network.labels)
    for node, names in enumerate(zip(network.labels, ids, strict=True)):
        word = next(filter(TOTAL.fullmatch, map(str, names)), None)
        if word and not (items_file and (node in network.source or node in network.target)):
            warn(
                f"{items_file.name if items_file else name}: {word!r} looks like a total, "
                "but is read as an item; if it is none, remove its row"
            )
            return
