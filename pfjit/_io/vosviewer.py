"""Reads and writes VOSviewer's network file, and the map file that describes its items."""

import re
from dataclasses import replace
from typing import BinaryIO

from pfjit._arrays import Array
from pfjit._errors import warn
from pfjit._io import attributes, links, node_table, numbers, table, table_matrix
from pfjit._io.options import Options
from pfjit._io.output import items, number_text, warn_of_attributes, write_lines
from pfjit._io.source import Source
from pfjit._io.table_cells import distinct_texts, is_wary
from pfjit._io.table_writer import write_table
from pfjit._network import Network

_MAP_COLUMNS = re.compile(
    r"sublabel|description|url|x|y|cluster|(normalized )?weight(<.+>)?|score(<.+>)?"
)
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
    """Return the links, which are similarities. Those of a repeated pair add up."""
    rows, cut_options = table.cut(source.text, replace(options, header=False))
    if options.layout == "matrix" or (options.layout is None and rows.widths[0] > 3):
        network = table_matrix.read(rows, replace(cut_options, directed=False))
    else:
        fault = (
            "expected 'ID ID STRENGTH', not {}; correct it, and give the network file, not the map"
        )
        rows.refuse((rows.widths < 2) | (rows.widths > 3), fault)
        ids, nodes = distinct_texts(rows.columns(0, 1))
        rows.refuse(rows.column(0).are_empty() | rows.column(1).are_empty(), fault)
        weight = numbers.weights_or_ones(rows.column(2), options.decimal, is_wary(cut_options))
        network = links.network_of(links.alike(nodes[0::2], nodes[1::2], weight, False), ids)
    if items_file := options.nodes or find_map(source):
        network = node_table.with_nodes(
            network, *table.cut_nodes(items_file.text, options), is_map=True
        )
    return network._arranged(merge=options.merge or "sum", similarity=True)


def write(network: Network, stream: BinaryIO) -> None:
    """Write the network file."""
    warn_of_attributes("a VOSviewer file", "link", network.link_attributes)
    if network.directed:
        warn("a VOSviewer file has no direction, so opposite arcs will add up")
    elif network._link_list.has_parallels():
        warn("parallel links will add up when a VOSviewer file is read")
    if network.similarity is False:
        warn("VOSviewer takes weights for strengths, but these are distances")
    elif network.similarity in ("linear", "log"):
        warn(f"a VOSviewer file cannot say similarity={network.similarity!r}; give that on reading")
    if (network.weight < 0).any():
        warn("VOSviewer refuses negative strengths, which this network has")
    ids, _ = _ids(network)
    ends = (map(ids.__getitem__, items(end)) for end in (network.source, network.target))
    rows = zip(*ends, map(number_text, items(network.weight)), strict=True)
    write_lines(map("\t".join, rows), stream)


def write_map(network: Network, stream: BinaryIO) -> None:
    """Write the map file. A numeric attribute that VOSviewer does not know becomes a score."""
    ids, others = _ids(network)
    columns, left_out = {}, []
    for name, values in others.items():
        if _MAP_COLUMNS.fullmatch(str(name)):
            columns[name] = values
        elif (
            attributes.column_of(values).kind in ("long", "double")
            and f"score<{name}>" not in others
        ):
            columns[f"score<{name}>"] = values
        else:
            left_out.append(name)
    warn_of_attributes("a VOSviewer map", "node", left_out)
    node_table.warn_of_empty_labels("a VOSviewer map", network)
    rows = zip(ids, map(str, network.labels), *map(items, columns.values()), strict=True)
    write_table(["id", "label", *columns], rows, stream, "\t")


def _ids(network: Network) -> tuple[list[str], dict[str, Array]]:
    ids, others = attributes.own_ids(network, re.compile("[1-9][0-9]*").fullmatch)
    return ids or numbers.numbered_labels(network.n_nodes), others
