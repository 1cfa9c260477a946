"""Reads and writes node-link JSON (.json), as NetworkX and D3 have it."""

from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np

from pfjit._arrays import Ints
from pfjit._errors import warn
from pfjit._io.core import attributes
from pfjit._io.core.attributes import Column
from pfjit._io.core.options import Options
from pfjit._io.core.output import write_lines
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text
from pfjit._io.networks import json_text, keyed_items, vosviewer_json
from pfjit._io.networks.keyed_items import Record
from pfjit._network import Network

_END_KEYS = (("source", "target"), ("from", "to"))
_ID_KEYS = ("id", "key", "name", "label")


def read(source: Source, options: Options) -> Network:
    """Return the nodes and links. VOSviewer's JSON has the same extension, and is read too."""
    text = source.xml
    top = json_text.parse(text)
    if vosviewer_json.holds(top):
        return vosviewer_json.network_of(text, top, options)
    if isinstance(top, list) and top and all(isinstance(item, dict) for item in top):
        top = {"links": top}
    lists = [key for key in ("links", "edges") if isinstance(top, dict) and key in top]
    if not lists:
        raise text.error(
            "this JSON has no list named 'links' or 'edges'; "
            "save the network as node-link JSON, GraphML or CSV"
        )
    if len(lists) > 1 and top["links"] != top["edges"]:
        raise text.error("this JSON has both 'links' and 'edges'; remove one of them")

    edges = _flattened(json_text.listed(text, top[lists[0]], lists[0]))
    if top.get("multigraph"):
        for edge in edges:
            edge.pop("key", None)  # It only tells NetworkX's parallel links apart.
    ends = _take_ends(text, edges, options)
    given = top.get("nodes") or list(dict.fromkeys(map(keyed_items.as_text, ends)))
    if isinstance(given, list):
        given = [node if isinstance(node, dict) else {"id": node} for node in given]
    nodes = _flattened(json_text.listed(text, given, "nodes"))
    ids, numbers = _identify(text, nodes, ends)
    properties = top["graph"] if isinstance(top.get("graph"), dict) else {}
    return keyed_items.network_of(
        text, options, nodes, ids, edges, numbers, _is_directed(top), properties
    )


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node and link with its attributes, as `networkx.node_link_graph` takes them."""
    write_lines(_lines(network), stream)


def _flattened(found: list[Record]) -> list[Record]:
    """Bring up the values that Gephi and Cytoscape keep one level down."""
    for record in found:
        for key in ("attributes", "data"):
            if isinstance(record.get(key), dict):
                record.update(record.pop(key) | record)
    return found


def _is_directed(top: Record) -> bool:
    settings = top.get("options")  # As in Gephi's export.
    if isinstance(settings, dict) and settings.get("type") == "directed":
        return True
    return str(top.get("directed")).lower() in ("true", "1")


def _take_ends(text: Text, edges: list[Record], options: Options) -> list[Any]:
    if not edges:
        return []
    usual = next((pair for pair in _END_KEYS if edges[0].keys() & set(pair)), _END_KEYS[0])
    keys = options.source or usual[0], options.target or usual[1]
    if keys[0] == keys[1] or not edges[0].keys() >= set(keys):
        raise text.error(
            f"a link needs two ends, but the first has the keys {list(edges[0])[:14]}; "
            "name two of them with source='...' and target='...'"
        )
    ends = keyed_items.take(text, edges, keys, "link")
    # D3's simulation puts the nodes themselves in place of the ends.
    return [end.get("id", end.get("index")) if isinstance(end, dict) else end for end in ends]


def _identify(text: Text, nodes: list[Record], ends: list[Any]) -> tuple[list[str], Ints]:
    """Return the ids, and the node at each end, which is given by its id or else its position."""
    if all(node.get("index") == place for place, node in enumerate(nodes)):
        for node in nodes:
            del node["index"]
    are_positions = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    keys = _ID_KEYS[:2] if are_positions else _ID_KEYS
    key = next((key for key in keys if any(key in node for node in nodes)), None)
    if key is None:
        ids = list(map(str, range(len(nodes))))
        return ids, keyed_items.nodes_at(text, ends, ids)

    given = keyed_items.take(text, nodes, [key], "node")
    ids = list(map(keyed_items.as_text, given))
    if are_positions and not set(map(str, ends)) <= set(ids):
        if any(name.isdecimal() for name in ids):
            warn(
                f"{text.name}: some ends of links are no node's {key}, so all are read as "
                "positions in the list of nodes; if they are not, add the missing nodes"
            )
        return ids, np.array(ends, np.int64)
    return ids, keyed_items.nodes_at(text, ends, ids)


def _lines(network: Network) -> Iterator[str]:
    labels = list(map(str, network.labels))
    names, others = attributes.node_ids(network, bool)
    ids = Column("string", list(names)) if names else attributes.column_of(np.arange(len(labels)))
    properties = attributes.graph_columns(network)
    nodes = {
        "id": ids,
        "label": Column("string", list(labels)),
        **attributes.columns_of(others, ["id", "label", "index"]),
    }
    edges = keyed_items.link_columns(network, ids)

    def objects(columns: dict[str, Column]) -> Iterator[str]:
        return json_text.objects({k: json_text.values(v) for k, v in columns.items()})

    yield f'{{"directed": {str(network.directed).lower()},'
    yield f'"multigraph": {str(network._link_list.has_parallels()).lower()},'
    yield f'"graph": {next(objects(properties), "{}")},'
    yield '"nodes": ['
    yield from json_text.with_commas(objects(nodes))
    yield '],\n"edges": ['
    yield from json_text.with_commas(objects(edges))
    yield "]}"
