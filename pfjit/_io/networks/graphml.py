"""Reads and writes GraphML (.graphml)."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, BinaryIO

from pfjit._errors import warn
from pfjit._io.core import attributes, notes, weights
from pfjit._io.core.attributes import Column, Kind
from pfjit._io.core.options import Options
from pfjit._io.core.output import items, number_text, write_lines
from pfjit._io.core.source import Source
from pfjit._io.networks.xml_elements import DECLARATION, Element, Escaper, elements
from pfjit._io.networks.xml_network import (
    AttributeTable,
    NetworkBuilder,
    kind_of,
    parsed,
    written_ids,
)
from pfjit._network import Network

# GraphML wants an XML name token for an id. These characters are such in every edition of XML.
_NAME_TOKEN = re.compile(
    "[-.:_0-9A-Za-zÀ-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΆΈ-ΊΌΎ-ΡΣ-ώЁ-ЌЎ-яё-ќўџぁ-ゔァ-ヺー一-龥가-힣]+"
)


def read(source: Source, options: Options) -> Network:
    """Return the first graph, with the graphs inside its nodes flattened into it."""
    text = source.xml
    graph, keys = NetworkBuilder(text), dict[str, tuple[str, Kind]]()
    top, properties, is_drawn = None, dict[str, Any](), False
    for element in elements(text, "graphml", ("key", "graph", "node", "edge", "hyperedge")):
        if top is not None:
            if element.tag != "key":
                place = text.place(element.offset)
                warn(f"{place}: this is in another graph; only the first is read")
                break
        elif element.tag == "key":
            _declare(element, keys, graph)
        elif element.tag == "node":
            graph.add_node(element)
            is_drawn |= _read_data(element, keys, graph.nodes)
        elif element.tag == "edge":
            stated = element.attributes.get("directed", "").lower()
            graph.add_link(
                element, stated in ("true", "1") if stated else _is_directed(element.parent)
            )
            is_drawn |= _read_data(element, keys, graph.links)
        elif element.tag == "hyperedge":
            raise text.error("a hyperedge is no link between two nodes; remove it", element.offset)
        elif element.parent and element.parent.parent is None:
            top, properties = element, _properties(element, keys)
    if top is None:
        raise text.error("there is no <graph>; check the file")
    if is_drawn:
        warn(f"{text.name}: of the drawing, only labels and positions are read")

    names = {name: name for name in graph.links.used()}
    weight = weights.named(
        text, names, options.weight if graph.links.offsets else None
    ) or weights.only_numeric(
        text, names, lambda name: graph.links.kinds[name] in ("long", "double"), graph.links.sample
    )
    # igraph keeps its labels under "name".
    wanted = ("label", "name") if graph.has_serial_ids() else ("label",)
    labels = (name for word in wanted for name in graph.nodes.used() if name.lower() == word)
    meaning = notes.meaning(str(properties.pop(notes.PROPERTY, "")))
    return graph.network(
        next(labels, None), graph.weights(weight, options), _is_directed(top), meaning, properties
    )


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node and link with its attributes, and the network's own attributes."""
    with Escaper() as escape:
        write_lines(_lines(network, escape), stream)


def _is_directed(graph: Element | None) -> bool:
    return graph is not None and graph.attributes.get("edgedefault", "").lower() == "directed"


def _declare(element: Element, keys: dict[str, tuple[str, Kind]], graph: NetworkBuilder) -> None:
    key, stated = element.require("id", graph.text), element.attributes
    name, kind = keys[key] = stated.get("attr.name") or key, kind_of(stated.get("attr.type", ""))
    defaults = (child.text for child in element.children if child.tag == "default")
    default = next(filter(str.strip, defaults), None)
    for owner, table in (("node", graph.nodes), ("edge", graph.links)):
        if stated.get("for", "all") in (owner, "all"):
            table.declare(name, kind, default)


def _read_data(element: Element, keys: dict[str, tuple[str, Kind]], table: AttributeTable) -> bool:
    """Read the values of a node or link. Tell whether any is a drawing, as yEd's are."""
    is_drawn = False
    for data in (child for child in element.children if child.tag == "data"):
        key = data.require("key", table.text)
        name, kind = keys.get(key, (key, "string"))
        if not data.children:
            table.put(name, data.text, kind)
            continue
        is_drawn = True
        for part in reversed(list(data.descendants())):  # Of several labels, the first counts.
            if part.tag in ("NodeLabel", "EdgeLabel") and part.text.strip():
                table.put("label", part.text.strip())
            elif part.tag == "Geometry":
                for axis in "xy":
                    table.put(axis, part.attributes.get(axis, ""), "double")
    return is_drawn


def _properties(graph: Element, keys: dict[str, tuple[str, Kind]]) -> dict[str, Any]:
    properties = {}
    for data in graph.children:
        if data.tag == "data" and not data.children and data.attributes.get("key") in keys:
            name, kind = keys[data.attributes["key"]]
            properties[name] = data.text
            with suppress(KeyError, ValueError):
                properties[name] = parsed(data.text, kind)
    return properties


def _lines(network: Network, escape: Escaper) -> Iterator[str]:
    ids, others = written_ids(network, _NAME_TOKEN.fullmatch)
    properties = attributes.graph_columns(network)
    labels = Column("string", list(map(str, network.labels)))
    nodes = {"label": labels} | attributes.columns_of(others, ["label"])
    weight = Column("double", list(map(number_text, items(network.weight))))
    links = {"weight": weight} | attributes.columns_of(network.link_attributes, ["weight"])

    yield DECLARATION
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for owner, columns in (("graph", properties), ("node", nodes), ("edge", links)):
        for k, (name, (kind, _)) in enumerate(columns.items()):
            declared = f'attr.name="{escape(name)}" attr.type="{kind}"'
            yield f'<key id="{owner[0]}{k}" for="{owner}" {declared}/>'
    yield f'<graph edgedefault="{"directed" if network.directed else "undirected"}">'
    yield from _data("g", properties.values(), escape)
    for name, data in zip(ids, _data("n", nodes.values(), escape), strict=True):
        yield f'<node id="{name}">{data}</node>'
    rows = zip(
        items(network.source),
        items(network.target),
        _data("e", links.values(), escape),
        strict=True,
    )
    for source, target, data in rows:
        yield f'<edge source="{ids[source]}" target="{ids[target]}">{data}</edge>'
    yield "</graph>\n</graphml>"


def _data(prefix: str, columns: Iterable[Column], escape: Escaper) -> Iterator[str]:
    """Yield the <data> elements of each row."""
    for row in zip(*(column.texts for column in columns), strict=True):
        yield "".join(
            f'<data key="{prefix}{k}">{escape(text)}</data>'
            for k, text in enumerate(row)
            if text is not None
        )
