"""Reads and writes VOSviewer's JSON, which holds the items and the links in one file."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

from pfjit._io.core import attributes, notes
from pfjit._io.core.attributes import Column
from pfjit._io.core.options import Options
from pfjit._io.core.output import items, write_lines
from pfjit._io.core.text import Text
from pfjit._io.networks import json_text, keyed_items, vosviewer, vosviewer_items, vosviewer_map
from pfjit._network import Network

# What a map file calls "score<age>" is here the entry "age" of an item's "scores".
_GROUPS = {"weight": "weights", "score": "scores"}


def holds(top: Any) -> bool:
    """Tell whether the value in a JSON file is VOSviewer's."""
    network = top.get("network") if isinstance(top, dict) else None
    return isinstance(network, dict) and "items" in network


def network_of(text: Text, top: Any, options: Options) -> Network:
    """Return the network, with the attributes that its map file would give it."""
    nodes = json_text.listed(text, top["network"]["items"], "items")
    edges = json_text.listed(text, top["network"].get("links", []), "links")
    for number, node in enumerate(nodes, 1):
        node.setdefault("id", number)
        for word, group in _GROUPS.items():
            if isinstance(node.get(group), dict):
                node.update({f"{word}<{name}>": value for name, value in node.pop(group).items()})
    if options.weight is None:
        options = replace(options, weight="strength")
        for edge in edges:
            edge.setdefault("strength", options.default_weight or 1)
    ids = list(map(keyed_items.as_text, keyed_items.take(text, nodes, ["id"], "item")))
    keys = options.source or "source_id", options.target or "target_id"
    ends = keyed_items.nodes_at(text, keyed_items.take(text, edges, keys, "link"), ids)
    info = top["info"] if isinstance(top.get("info"), dict) else {}
    properties = {"name": info["title"]} if info.get("title") else {}
    network = keyed_items.network_of(text, options, nodes, ids, edges, ends, False, properties)
    return vosviewer.finished(network, str(info.get("description", "")), options)


def write(network: Network, stream: BinaryIO) -> None:
    """Write the items and links. The description says what the weights mean, if not strengths."""
    vosviewer.warn_of_links(network)
    write_lines(_lines(network), stream)


def _lines(network: Network) -> Iterator[str]:
    ids, others = vosviewer_items.ids(network), vosviewer_items.columns(network)
    nodes: dict[str, list[str | None]] = {"id": list(ids)}
    nodes["label"] = json_text.values(Column("string", list(map(str, network.labels))))
    groups: dict[str, dict[str, list[str | None]]] = {}
    for name, values in others.items():
        written = json_text.values(attributes.column_of(values))
        if found := re.fullmatch("(weight|score)<(.+)>", name):
            groups.setdefault(_GROUPS[found[1]], {})[found[2]] = written
        else:
            nodes[name] = written
    nodes |= {name: list(json_text.objects(group)) for name, group in groups.items()}
    edges: dict[str, list[str | None]] = {
        "source_id": [ids[node] for node in items(network.source)],
        "target_id": [ids[node] for node in items(network.target)],
        "strength": json_text.values(attributes.column_of(network.weight)),
    }
    names, colours = vosviewer_map.of_clusters(network.node_attributes, others.get("cluster"))
    title = network.attributes.get("name")
    info = {
        "title": title if isinstance(title, str) else None,
        "description": None if network.similarity is True else notes.statement(network),
    }
    texts = {key: json_text.values(Column("string", [text])) for key, text in info.items()}

    yield '{"network": {\n"items": ['
    yield from json_text.with_commas(json_text.objects(nodes))
    yield '],\n"links": ['
    yield from json_text.with_commas(json_text.objects(edges))
    yield f'],\n"clusters": {_of_each_cluster("label", names)}}}' if names else "]}"
    if colours:
        schemes = f'{{"cluster_colors": {_of_each_cluster("color", colours)}}}'
        yield f', "config": {{"color_schemes": {schemes}}}'
    yield f', "info": {next(json_text.objects(texts))}}}' if any(info.values()) else "}"


def _of_each_cluster(key: str, values: dict[int, str]) -> str:
    return json.dumps([{"cluster": cluster, key: value} for cluster, value in values.items()])
